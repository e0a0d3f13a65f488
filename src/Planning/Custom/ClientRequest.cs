using Fleet.Planning.Offload;

namespace Fleet.Planning;

/// <summary>A client's call for service, as one server hears it at the start of a slot.</summary>
/// <remarks>Fleet makes these. In the <c>default</c> value, which stands for no client, every member is 0.</remarks>
public readonly struct ClientRequest
{
    private readonly OffloadRequest _request;

    internal ClientRequest(OffloadRequest request) => _request = request;

    /// <summary>
    /// The client's number, which is the same for every server and slot. The scenario's clients are numbered from 0, and those
    /// that join from outside follow them.
    /// </summary>
    public int Client => _request.Client;

    /// <summary>Its place, in metres east of the scenario's origin. It is finite, and may be negative.</summary>
    public double XM => _request.Place.XM;

    /// <summary>Its place, in metres north of the scenario's origin. It is finite, and may be negative.</summary>
    public double YM => _request.Place.YM;

    /// <summary>Its last known velocity east, in metres a second. It is negative westward, and 0 while none is known.</summary>
    public double VxMps => _request.VxMps;

    /// <summary>Its last known velocity north, in metres a second. It is negative southward, and 0 while none is known.</summary>
    public double VyMps => _request.VyMps;

    /// <summary>
    /// The bytes that its link to this server carries in a whole slot. It is above 0, and need not be whole. In
    /// <see cref="OffloadSlot.Requests"/> it is also above what the client's own processor does in a slot. For one of
    /// <see cref="UavOutlook.Targets"/> that is out of range, it is what the link would carry if range were no limit.
    /// </summary>
    public double LinkBytes => _request.LinkBytes;

    /// <inheritdoc cref="ClientTask.ResidualBytes"/>
    public double ResidualBytes => _request.ResidualBytes;

    /// <inheritdoc cref="ClientTask.NeedBytes"/>
    public double NeedBytes => _request.NeedBytes;

    internal static ClientRequest[] Of(ReadOnlySpan<OffloadRequest> requests)
    {
        var wrapped = new ClientRequest[requests.Length];
        for (var rank = 0; rank < wrapped.Length; rank++)
        {
            wrapped[rank] = new ClientRequest(requests[rank]);
        }

        return wrapped;
    }
}
