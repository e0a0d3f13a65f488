using Fleet.Formats.Binding;

namespace Fleet.Formats.Scenarios;

/// <summary>
/// Puts a file's items in order of id, with c2 before c10. Draws and ties follow an item's place in its list, so without this,
/// sorting a spreadsheet would change the result.
/// </summary>
internal static class IdOrder
{
    /// <summary>Items without an id are numbered by their rows, so a list that has any keeps its order.</summary>
    public static T[] Sorted<T>(T[] items)
        where T : Document
    {
        var id = Field.Of(typeof(T)).GetValueOrDefault("id")?.Property;
        var ids = Array.ConvertAll(items, item => id?.GetValue(item) as string);
        return ids.Any(string.IsNullOrWhiteSpace) || ids.Zip(ids.Skip(1), Compare).All(order => order <= 0)
            ? items
            : [.. items.Index().OrderBy(item => ids[item.Index], Comparer<string?>.Create(Compare)).Select(item => item.Item)];
    }

    private static int Compare(string? first, string? second)
    {
        ReadOnlySpan<char> left = first, right = second;
        while (!left.IsEmpty && !right.IsEmpty)
        {
            var (leftDigits, rightDigits) = (Digits(left), Digits(right));
            var length = leftDigits > 0 && rightDigits > 0 ? leftDigits : 1;
            var order = leftDigits > 0 && rightDigits > 0 && leftDigits != rightDigits
                ? leftDigits - rightDigits
                : left[..length].SequenceCompareTo(right[..length]);
            if (order != 0)
            {
                return order;
            }

            left = left[length..];
            right = right[length..];
        }

        return left.Length - right.Length;
    }

    private static int Digits(ReadOnlySpan<char> text) =>
        text.IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? end : text.Length;
}
