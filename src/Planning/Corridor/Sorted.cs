namespace Fleet.Planning.Corridor;

/// <summary>Searches spans that are in order, and puts spans in order.</summary>
internal static class Sorted
{
    /// <summary>Returns the index of the first item whose key is at least a value, or the count if none is.</summary>
    public static int FirstAtLeast<T>(ReadOnlySpan<T> items, double value, Func<T, double> key) =>
        ~items.BinarySearch(new Before<T>(value, key));

    /// <summary>Sorts, in linear time if the items are in order already, as they usually are.</summary>
    public static void Ensure<T>(Span<T> items, Comparison<T> order)
    {
        for (var item = 1; item < items.Length; item++)
        {
            if (order(items[item - 1], items[item]) > 0)
            {
                items.Sort(order);
                return;
            }
        }
    }

    // This never compares as equal, so that the search ends before a run of equal keys instead of somewhere inside it.
    private readonly struct Before<T>(double value, Func<T, double> key) : IComparable<T>
    {
        public int CompareTo(T? other) => value <= key(other!) ? -1 : 1;
    }
}
