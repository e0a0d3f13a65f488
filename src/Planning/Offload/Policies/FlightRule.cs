using Fleet.Planning.Geometry;
using Fleet.Planning.Offload.Flying;

namespace Fleet.Planning.Offload.Policies;

/// <summary>How a policy steers its UAVs. Speed limits, separation and batteries are enforced outside it.</summary>
internal abstract class FlightRule(int lookaheadSlots)
{
    /// <summary>Whether clients should report the best targets for each UAV.</summary>
    public virtual bool NeedsTargets => false;

    /// <summary>The side of the squares in which clients should be counted, or null for no count.</summary>
    public virtual double? DemandSquareM => null;

    protected int LookaheadSlots => lookaheadSlots;

    public bool PlansAt(int slot) => slot % lookaheadSlots == 0;

    /// <summary>Shares places out among the UAVs, for a rule that decides that for all of them together.</summary>
    public virtual Point?[] Stations(IEnumerable<DemandCell> demand, UavState[] uavs) => new Point?[uavs.Length];

    /// <summary>One UAV's course until it next plans.</summary>
    public abstract Course Steer(Uav uav, Point place, OffloadRequest[] targets, Point? station);
}
