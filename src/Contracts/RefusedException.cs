namespace Fleet.Contracts;

/// <summary>Why a request was refused.</summary>
internal enum Refusal
{
    /// <summary>The mission, fleet, UAV or key does not exist.</summary>
    NotFound,

    /// <summary>The request is wrong in itself.</summary>
    Invalid,

    /// <summary>The request does not fit the present state.</summary>
    Conflict,

    /// <summary>The request is more than the service would ever take.</summary>
    TooLarge,

    /// <summary>The service is full for now.</summary>
    Busy,

    /// <summary>The outcome is unknown, and the same request may be sent again.</summary>
    Unavailable,
}

/// <summary>A grain did not do what it was asked. The message is for the user.</summary>
[GenerateSerializer, Alias("refused")]
internal sealed class RefusedException(Refusal refusal, string message) : Exception(message)
{
    [Id(0)]
    public Refusal Refusal { get; } = refusal;

    /// <summary>Refuses as not found, in the same words whether the thing is missing or belongs to another fleet.</summary>
    public static RefusedException NoSuch(string thing) => new(Refusal.NotFound, $"There is no such {thing}.");
}
