using Fleet.Planning.Flight.Sorties;

namespace Fleet.Formats.Results;

/// <summary>An instant of a whole flight.</summary>
/// <param name="DistanceM">How far the UAV has flown over the ground since the phase began.</param>
/// <param name="TimeS">On the mission's clock, which is 0 when the work begins.</param>
internal sealed record MomentEntry(SortiePhase Phase, double DistanceM, double TimeS, double XM, double YM)
{
    public static MomentEntry? Of(SortieMoment? moment) => moment is { Point: var point }
        ? new MomentEntry(moment.Phase, moment.IntoPhaseM, point.TimeS, point.Place.XM, point.Place.YM)
        : null;

    /// <summary>Says where it is, as in "250 m into the work, at 31 s". Both figures are rounded down.</summary>
    public string Describe() => Phase switch
    {
        SortiePhase.TakeOff => "during the take-off",
        SortiePhase.Work => $"{Math.Floor(DistanceM):N0} m into the work, at {Math.Floor(TimeS):N0} s",
        SortiePhase.Return => $"{Math.Floor(DistanceM):N0} m into the way back, at {Math.Floor(TimeS):N0} s",
        _ => "during the landing",
    };
}
