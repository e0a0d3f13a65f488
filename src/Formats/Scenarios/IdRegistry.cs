using Fleet.Formats.Input;

namespace Fleet.Formats.Scenarios;

/// <summary>Gives things their ids, and refuses an id that is used twice.</summary>
internal sealed class IdRegistry
{
    private readonly Dictionary<string, Location> _firstUseById = [];

    /// <summary>Returns an item's id and marks it as used. Throws if it is used already.</summary>
    /// <param name="id">The id that the user gave. Without one, the id is the prefix and the item's number, from 1.</param>
    /// <param name="index">The item's index in its list, from 0.</param>
    public string Claim(string? id, string prefix, int index, Location at)
    {
        var claimed = string.IsNullOrWhiteSpace(id) ? $"{prefix}{index + 1}" : id;
        if (!_firstUseById.TryAdd(claimed, at))
        {
            throw at.Expected(
                "an id of its own", $"the duplicate {Wording.Quote(claimed)}, first used at {_firstUseById[claimed]}");
        }

        return claimed;
    }
}
