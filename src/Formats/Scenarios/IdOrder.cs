using Fleet.Formats.Binding;

namespace Fleet.Formats.Scenarios;

/// <summary>
/// Puts a file's items in order of id, with c2 before c10. Draws and ties follow an item's place in its list, so without this,
/// sorting a spreadsheet would change the result.
/// </summary>
internal static class IdOrder
{
    /// <summary>
    /// Returns the items in order of id. If any has no id they keep their order, because such items are numbered by their rows.
    /// </summary>
    public static T[] Sorted<T>(T[] items)
        where T : Document
    {
        var idProperty = Field.Of(typeof(T)).GetValueOrDefault("id")?.Property;
        var ids = Array.ConvertAll(items, item => idProperty?.GetValue(item) as string);
        if (ids.Any(string.IsNullOrWhiteSpace) || IsSorted(ids))
        {
            return items;
        }

        var comparer = Comparer<string?>.Create(Compare);
        return [.. items.Index().OrderBy(entry => ids[entry.Index], comparer).Select(entry => entry.Item)];
    }

    private static bool IsSorted(string?[] ids) => ids.Zip(ids.Skip(1), Compare).All(order => order <= 0);

    // Compares character by character, except that of two runs of digits the shorter comes first.
    private static int Compare(string? first, string? second)
    {
        var left = first.AsSpan();
        var right = second.AsSpan();
        while (!left.IsEmpty && !right.IsEmpty)
        {
            var leftDigits = LeadingDigits(left);
            var rightDigits = LeadingDigits(right);
            var areBothNumbers = leftDigits > 0 && rightDigits > 0;
            if (areBothNumbers && leftDigits != rightDigits)
            {
                return leftDigits - rightDigits;
            }

            var length = areBothNumbers ? leftDigits : 1;
            var order = left[..length].SequenceCompareTo(right[..length]);
            if (order != 0)
            {
                return order;
            }

            left = left[length..];
            right = right[length..];
        }

        return left.Length - right.Length;
    }

    private static int LeadingDigits(ReadOnlySpan<char> text)
    {
        var firstNonDigit = text.IndexOfAnyExceptInRange('0', '9');
        return firstNonDigit >= 0 ? firstNonDigit : text.Length;
    }
}
