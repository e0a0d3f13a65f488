namespace Fleet.Planning.Corridor.Flying;

/// <summary>
/// A node beside the corridor. It holds its data, counted in seconds of upload, and sends it only to a UAV in range.
/// </summary>
/// <param name="mission">A copy of the mission that has this node as its only one.</param>
/// <param name="index">The node's index in the whole mission.</param>
/// <param name="saved">The <see cref="State"/> at a checkpoint, or null for a node that has sent nothing.</param>
internal sealed class GroundNode(CorridorMission mission, int index, NodeState? saved)
{
    // Plans use ranges to their very ends, so the test for being in range must forgive rounding.
    private const double RoundingM = 1e-3;
    private const double RoundingDb = 1e-4;

    private readonly CorridorNode _node = mission.Nodes.Single();

    public NodeState State { get; private set; } = saved ?? new NodeState(mission.Nodes.Single().UploadS);

    /// <summary>Returns the place where the UAV first hears this node.</summary>
    public Announcement Announce() => Announcement.AllOf(mission).Single() with { NodeIndex = index };

    /// <summary>Sends what the contact has time for, if the UAV is in range at both its ends.</summary>
    /// <returns>The seconds of upload that were sent.</returns>
    public double Upload(NodeContact contact)
    {
        var isInRange = Reaches(contact.From) && Reaches(contact.To);
        var sentS = isInRange ? Math.Min(contact.UploadS, State.LeftS) : 0;
        State = new NodeState(State.LeftS - sentS);
        return sentS;
    }

    /// <summary>Takes back what the UAV turns out not to have received, and returns the new state.</summary>
    public NodeState Rewind(LostUpload lost)
    {
        State = new NodeState(_node.UploadS - lost.ReceivedS);
        return State;
    }

    private bool Reaches(FlightState uav)
    {
        if (_node.Site is not { } site)
        {
            return uav.PositionM >= _node.StartM - RoundingM && uav.PositionM <= _node.EndM + RoundingM;
        }

        var alongM = Math.Max(0, Math.Abs(uav.PositionM - site.PositionM) - RoundingM);
        var groundM = double.Hypot(alongM, site.OffsetM);
        return mission.Radio.PathLossDb(uav.AltitudeM, groundM) <= site.MaxPathLossDb + RoundingDb;
    }
}

/// <summary>What a <see cref="GroundNode"/> must remember: the seconds of upload that it has yet to send.</summary>
[GenerateSerializer, Immutable, Alias("node-state")]
internal sealed record NodeState([property: Id(0)] double LeftS);

/// <summary>A time in which the UAV listens to <c>Nodes[NodeIndex]</c>, while it flies from one state to another.</summary>
/// <param name="IsLast">Whether the plan takes no further upload from this node.</param>
[GenerateSerializer, Immutable, Alias("node-contact")]
internal sealed record NodeContact(
    [property: Id(0)] int NodeIndex,
    [property: Id(1)] double UploadS,
    [property: Id(2)] FlightState From,
    [property: Id(3)] FlightState To,
    [property: Id(4)] bool IsLast);

/// <summary>Part of what a node sent did not arrive, because the UAV was not where its plan had it.</summary>
/// <param name="ReceivedS">The seconds of upload that the UAV holds from this node in all.</param>
/// <param name="LostS">The seconds of upload that the node must send again.</param>
[GenerateSerializer, Immutable, Alias("shortfall")]
internal sealed record LostUpload(
    [property: Id(0)] int NodeIndex,
    [property: Id(1)] double ReceivedS,
    [property: Id(2)] double LostS);
