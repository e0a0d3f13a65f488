using Fleet.Planning.Airspace;
using Fleet.Planning.Fleets;
using Fleet.Planning.Geometry;

namespace Fleet.Planning.Missions;

/// <summary>A checked scenario with its files read and its places in metres: all that a run depends on.</summary>
[GenerateSerializer, Immutable, Alias("mission")]
internal abstract record Mission
{
    /// <summary>The name of the mission's kind, as a scenario gives it.</summary>
    public abstract string Kind { get; }

    [Id(0)]
    public string Name { get; init; } = "";

    [Id(1)]
    public required string Policy { get; init; }

    [Id(2)]
    public long Seed { get; init; }

    [Id(3)]
    public required double SlotS { get; init; }

    [Id(4)]
    public MissionClock Clock { get; init; }

    /// <summary>Where on Earth the point (0, 0) lies, if the scenario says.</summary>
    [Id(5)]
    public LatLon? Origin { get; init; }

    /// <summary>Roughly the memory that running the mission takes, in units of one simulated client: about 100 bytes.</summary>
    public abstract long Load { get; }

    /// <summary>A name for each UAV that the mission needs. A fleet assigns the UAV with that id, if it has one.</summary>
    public virtual string[] UavNames => [""];

    /// <summary>The airspace that the mission must have to itself among a fleet's missions, or null if it needs none.</summary>
    public virtual FlightLevels? Levels => null;

    /// <summary>The mission without its bulky data, such as clients, which is needed only to run it.</summary>
    public virtual Mission Outline() => this;

    /// <summary>Whether a fleet's UAV could fly as the one at the given index of <see cref="UavNames"/>.</summary>
    public virtual bool Suits(FleetUav uav, int uavIndex) => true;

    /// <summary>The mission with a fleet's airframes, batteries and homes in place of the scenario's.</summary>
    public abstract Mission FlownBy(UavAssignment assignment);
}

/// <summary>How a mission's slots are paced.</summary>
internal enum MissionClock
{
    /// <summary>Each slot starts when the last one ends.</summary>
    Fast,

    /// <summary>Each slot starts at its own time on the wall clock.</summary>
    Realtime,
}

/// <summary>What a mission achieved.</summary>
[GenerateSerializer, Immutable, Alias("mission-result")]
internal abstract record MissionResult
{
    /// <summary>A hash of what happened, and of nothing that varies between equal runs.</summary>
    [Id(0)]
    public required string Digest { get; init; }

    /// <summary>Null unless the mission ran in the grains.</summary>
    [Id(1)]
    public SlotTimes? SlotMs { get; init; }
}

/// <summary>How long slots took on the wall clock, in milliseconds, without any wait for the next.</summary>
[GenerateSerializer, Immutable, Alias("slot-times")]
internal sealed record SlotTimes([property: Id(0)] double P50, [property: Id(1)] double P99, [property: Id(2)] double Max);
