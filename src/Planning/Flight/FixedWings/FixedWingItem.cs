using Fleet.Planning.Geometry;

namespace Fleet.Planning.Flight.FixedWings;

/// <summary>What a fixed wing's autopilot can be told to do at a place.</summary>
internal enum FixedWingAction
{
    /// <summary>Climb straight out toward the place, until the altitude is reached.</summary>
    TakeOff,
    Waypoint,

    /// <summary>Circle the place for some laps, and leave when heading for the next item.</summary>
    Loiter,

    /// <summary>Circle the place until the altitude is reached, and leave when heading for the next item.</summary>
    CircleToAltitude,
    Land,
}

/// <summary>One step of a fixed wing's mission, on the mission's plane.</summary>
/// <param name="AltitudeM">Above the take-off place.</param>
/// <param name="AirspeedMps">
/// On the way to the place, and around it. In a take-off and a landing it is an estimate, as the autopilot picks its own.
/// </param>
internal sealed record FixedWingItem(FixedWingAction Action, Point Place, double AltitudeM, double AirspeedMps)
{
    /// <summary>A circle's radius, or how near to a waypoint the turn toward the next item begins.</summary>
    public double RadiusM { get; init; }

    /// <summary>Whether a circle is flown anticlockwise.</summary>
    public bool TurnsLeft { get; init; }

    public int Laps { get; init; }

    /// <summary>How far along the corridor it is. Null for an item that is flown to before the work or after it.</summary>
    public double? AlongM { get; init; }

    /// <summary>Whether the landing begins with it. An autopilot that gives up the mission may go straight here.</summary>
    public bool StartsLanding { get; init; }

    /// <summary>The time of <see cref="Laps"/> in calm air, in whole seconds.</summary>
    public double LoiterS => Math.Ceiling(Laps * Math.Tau * RadiusM / AirspeedMps);
}
