using Fleet.Planning.Geometry;
using Fleet.Planning.Offload.Clients;
using Fleet.Planning.Offload.Flying;

namespace Fleet.Planning.Offload.Policies;

/// <summary>How a policy steers its UAVs. Speed limits, separation and batteries are enforced outside it.</summary>
/// <param name="lookaheadSlots">How many slots pass between two plans.</param>
internal abstract class FlightRule(int lookaheadSlots)
{
    /// <summary>Whether clients should report the best targets for each UAV.</summary>
    public virtual bool NeedsTargets => false;

    /// <summary>Where the search for targets begins. It goes farther only if it finds none.</summary>
    public virtual TargetKind NearestTargets => TargetKind.InRange;

    /// <summary>A client this near to a UAV, as a share of its range, is no target for the others.</summary>
    public virtual double ReservedRangeShare => 0;

    /// <summary>The side of the squares in which clients should be counted, or null for no count.</summary>
    public virtual double? DemandSquareM => null;

    protected int LookaheadSlots => lookaheadSlots;

    /// <summary>Whether UAVs plan in a slot. In the others they keep their courses.</summary>
    public bool PlansAt(int slot) => slot % lookaheadSlots == 0;

    /// <summary>Targets are ranked by their link's bytes times this.</summary>
    public virtual double TargetWeight(ClientTask task) => task.ResidualBytes;

    /// <summary>The most that <see cref="TargetWeight"/> can be, in a block whose clients keep within these bounds.</summary>
    public virtual Ceilings TargetCeilings(double maxResidualBytes, double maxPriority) => Ceilings.Both(maxResidualBytes);

    /// <summary>Lets the rule replace each UAV's list of targets in the light of the others'. It runs in the mission.</summary>
    public virtual void ShareTargets(OffloadRequest[][] targets, Antenna[] servers)
    {
    }

    /// <summary>A place or null for each UAV, from a rule that places them all together. It runs in the mission.</summary>
    public virtual Point?[] AssignPlaces(IEnumerable<DemandCell> demand, UavState[] uavs) => new Point?[uavs.Length];

    /// <summary>One UAV's course until it next plans.</summary>
    public abstract Course Steer(Uav uav, UavBriefing briefing);
}
