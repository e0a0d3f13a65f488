using Fleet.Formats.Input;

namespace Fleet.Gateway.Resources;

/// <summary>Part of a list.</summary>
/// <param name="Next">Pass it as <c>cursor</c> to get the next part. The last part has none.</param>
internal sealed record Page<T>(T[] Items, string? Next);

/// <summary>The query parameters of every list.</summary>
internal readonly record struct Paging(int? Limit, string? Cursor)
{
    private const int DefaultLimit = 100;
    private const int MaxLimit = 1000;

    /// <param name="read">Takes the cursor, which is empty at first, and how many items to read.</param>
    public async Task<Page<TResource>> ReadAsync<T, TResource>(
        Func<string, int, Task<T[]>> read, Func<T, string> cursorOf, Func<T, TResource> show)
    {
        var limit = Limit ?? DefaultLimit;
        if (limit is < 1 or > MaxLimit)
        {
            throw new Location("limit").Expected($"1 to {MaxLimit}", $"{limit}");
        }

        var cursor = string.IsNullOrEmpty(Cursor) ? "" : Ids.Checked(Cursor, new Location("cursor"));

        // One more than is asked for shows whether there is a next page.
        var items = await read(cursor, limit + 1);
        var next = items.Length > limit ? cursorOf(items[limit - 1]) : null;
        return new Page<TResource>([.. items.Take(limit).Select(show)], next);
    }
}
