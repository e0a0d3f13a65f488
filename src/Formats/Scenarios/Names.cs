using Fleet.Formats.Input;

namespace Fleet.Formats.Scenarios;

/// <summary>Gives things their ids, and refuses an id that is used twice.</summary>
internal sealed class Names
{
    private readonly Dictionary<string, Location> _taken = [];

    /// <param name="id">As the user gave it. Without one, the id is the prefix and the item's number, from 1.</param>
    public string Claim(string? id, string prefix, int index, Location at)
    {
        id = string.IsNullOrWhiteSpace(id) ? $"{prefix}{index + 1}" : id;
        return _taken.TryAdd(id, at)
            ? id
            : throw at.Expected("an id of its own", $"the duplicate {Wording.Quote(id)}, first used at {_taken[id]}");
    }
}
