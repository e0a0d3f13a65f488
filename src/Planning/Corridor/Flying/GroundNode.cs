namespace Fleet.Planning.Corridor.Flying;

/// <summary>
/// A node beside the corridor. It holds its data, counted in seconds of upload, and sends it only to a UAV in range.
/// </summary>
/// <param name="mission">With this node as its only one.</param>
/// <param name="index">The node's index in the whole mission.</param>
internal sealed class GroundNode(CorridorMission mission, int index, NodeState? saved)
{
    // Plans use ranges to their very ends.
    private const double RoundingM = 1e-3, RoundingDb = 1e-4;

    private readonly CorridorNode _node = mission.Nodes.Single();

    public NodeState State { get; private set; } = saved ?? new NodeState(mission.Nodes.Single().UploadS);

    public Announcement Announce() => Announcement.AllOf(mission).Single() with { NodeIndex = index };

    /// <returns>For how long it sent.</returns>
    public double Upload(NodeContact contact)
    {
        var sentS = Reaches(contact.From) && Reaches(contact.To) ? Math.Min(contact.UploadS, State.LeftS) : 0;
        State = new NodeState(State.LeftS - sentS);
        return sentS;
    }

    /// <summary>Takes back what the UAV turns out not to have received.</summary>
    public NodeState Rewind(LostUpload shortfall) => State = new NodeState(_node.UploadS - shortfall.ReceivedS);

    private bool Reaches(FlightState uav)
    {
        if (_node.Site is not { } site)
        {
            return uav.PositionM >= _node.StartM - RoundingM && uav.PositionM <= _node.EndM + RoundingM;
        }

        var groundM = double.Hypot(Math.Max(0, Math.Abs(uav.PositionM - site.PositionM) - RoundingM), site.OffsetM);
        return mission.Radio.PathLossDb(uav.AltitudeM, groundM) <= site.MaxPathLossDb + RoundingDb;
    }
}

[GenerateSerializer, Immutable, Alias("node-state")]
internal sealed record NodeState([property: Id(0)] double LeftS);

/// <summary>The UAV listens to <c>Nodes[NodeIndex]</c> while it flies from one state to another.</summary>
/// <param name="IsLast">Whether the plan has nothing more for this node.</param>
[GenerateSerializer, Immutable, Alias("node-contact")]
internal sealed record NodeContact(
    [property: Id(0)] int NodeIndex,
    [property: Id(1)] double UploadS,
    [property: Id(2)] FlightState From,
    [property: Id(3)] FlightState To,
    [property: Id(4)] bool IsLast);

/// <summary>The UAV was not where the plan had it, so it lost part of what a node sent, and holds only the rest.</summary>
[GenerateSerializer, Immutable, Alias("shortfall")]
internal sealed record LostUpload(
    [property: Id(0)] int NodeIndex, [property: Id(1)] double ReceivedS, [property: Id(2)] double LostS);
