using System.Net;
using System.Text.Json.Nodes;

namespace Fleet.LoadTest;

/// <summary>What the service answered to a request.</summary>
/// <param name="Status">The HTTP status code, or <see cref="NoAnswer"/>.</param>
/// <param name="Body">The JSON object in the answer. It is empty if the answer holds none.</param>
internal sealed record Reply(int Status, JsonObject Body)
{
    public const int NoAnswer = 0;

    public bool IsSuccess => Status is >= 200 and < 300;

    /// <summary>Whether there was no answer or a server error, so that the request may or may not have taken effect.</summary>
    public bool IsUnanswered => Status is NoAnswer or >= 500;

    public bool IsBusy => Status == (int)HttpStatusCode.TooManyRequests;

    public bool IsNotFound => Status == (int)HttpStatusCode.NotFound;

    /// <summary>The status and the cause of a failure, for the user to read.</summary>
    public string Reason
    {
        get
        {
            var status = Status == NoAnswer ? "no answer" : $"{Status}";
            return $"{status}: {Body["detail"] ?? "no cause given"}";
        }
    }
}
