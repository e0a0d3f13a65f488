namespace Fleet.Contracts;

/// <summary>What the holder of a key may do.</summary>
internal enum Role
{
    /// <summary>Sends a mission's inputs, and reads its status and events.</summary>
    Device,
    Viewer,
    Operator,

    /// <summary>May do anything, in every fleet.</summary>
    Admin,
}

/// <summary>What a key allows. The secret itself is never stored.</summary>
/// <param name="Fleet">The id of the fleet that the key is limited to. It is null only for the admin.</param>
[GenerateSerializer, Immutable, Alias("access-key")]
internal sealed record AccessKey(
    [property: Id(0)] string Id,
    [property: Id(1)] Role Role,
    [property: Id(2)] string? Fleet,
    [property: Id(3)] string Name);
