using Fleet.Planning.Offload;

namespace Fleet.Planning;

/// <summary>A client's call for service, as one server hears it.</summary>
public readonly struct ClientRequest
{
    private readonly OffloadRequest _request;

    internal ClientRequest(OffloadRequest request) => _request = request;

    /// <summary>The client's number, which is the same for every server.</summary>
    public int Client => _request.Client;

    /// <summary>Its place, in metres east.</summary>
    public double XM => _request.Place.XM;

    /// <summary>Its place, in metres north.</summary>
    public double YM => _request.Place.YM;

    /// <summary>Its last known velocity, east.</summary>
    public double VxMps => _request.VxMps;

    /// <summary>Its last known velocity, north.</summary>
    public double VyMps => _request.VyMps;

    /// <summary>What its link to this server carries in a whole slot.</summary>
    public double LinkBytes => _request.LinkBytes;

    /// <inheritdoc cref="ClientTask.ResidualBytes"/>
    public double ResidualBytes => _request.ResidualBytes;

    /// <inheritdoc cref="ClientTask.NeedBytes"/>
    public double NeedBytes => _request.NeedBytes;

    internal static ClientRequest[] Of(ReadOnlySpan<OffloadRequest> requests) =>
        Array.ConvertAll(requests.ToArray(), request => new ClientRequest(request));
}
