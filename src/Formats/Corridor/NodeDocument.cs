using Fleet.Formats.Binding;
using Fleet.Formats.Geography;
using Fleet.Formats.Input;

namespace Fleet.Formats.Corridor;

/// <summary>
/// A listed ground node. Its range is a stretch of the corridor, or else a radius or a path-loss limit around its place.
/// </summary>
internal sealed class NodeDocument : PlaceDocument
{
    [AlsoCalled("nodeId", "sensorId", "siteId", "stationId", "deviceId", "identifier", "node", "sensor", "name")]
    public string? Id { get; set; }

    [Between(0, CorridorDocument.MaxDurationS), AlsoCalled("upload", "uploadTimeS")]
    public required double UploadS { get; set; }

    [Between(0, CorridorDocument.MaxDurationS), AlsoCalled("compute", "computeTimeS")]
    public double? ComputeS { get; set; }

    /// <summary>When the upload and the computing must be done, counted from take-off.</summary>
    [Between(0, 1e9), AlsoCalled("deadline")]
    public double? DeadlineS { get; set; }

    /// <summary>With <see cref="EndM"/>: the stretch of the route from which the node is in range.</summary>
    [Between(-Limits.Metres, Limits.Metres)]
    public double? StartM { get; set; }

    [Between(-Limits.Metres, Limits.Metres)]
    public double? EndM { get; set; }

    /// <summary>The node's place as a distance along the route.</summary>
    [Between(-Limits.Metres, Limits.Metres), AlsoCalled("chainageM")]
    public double? PositionM { get; set; }

    /// <summary>How far the node is to the left of the route at <see cref="PositionM"/>.</summary>
    [Between(-Limits.Metres, Limits.Metres)]
    public double? OffsetM { get; set; }

    /// <summary>The radius of its range, measured over the ground.</summary>
    [Between(0, Limits.Metres), AlsoCalled("range", "radiusM", "radius")]
    public double? RangeM { get; set; }

    /// <summary>The greatest loss at which the link works. Only a scenario that plans its altitude takes it.</summary>
    [Between(0, 300)]
    public double? MaxPathLossDb { get; set; }

    /// <summary>Whether the node gives any coordinate, in metres or in degrees.</summary>
    internal bool HasPlace => XM is not null || YM is not null || Lat is not null || Lon is not null;

    internal override bool NeedsPlace => false;

    private bool HasStretch => StartM is not null || EndM is not null;

    /// <summary>Throws unless the node has one range, the place that the range needs, and fields that suit the flight.</summary>
    internal void CheckFields(bool plansAltitude)
    {
        CheckRange();
        CheckPlace();
        CheckSuitsFlight(plansAltitude);
    }

    private void CheckRange()
    {
        var rangeCount = (HasStretch ? 1 : 0) + (RangeM is null ? 0 : 1) + (MaxPathLossDb is null ? 0 : 1);
        if (rangeCount != 1)
        {
            throw At.Expected(
                "one range: startM and endM, rangeM or maxPathLossDb",
                rangeCount == 0 ? "none. For a file, \"defaults\" can give it" : "several");
        }

        if (HasStretch && (StartM is null || EndM is null))
        {
            throw At.Expected("startM at or before endM", "only one of the two");
        }

        if (HasStretch && StartM > EndM)
        {
            throw At.Expected("startM at or before endM", $"{StartM} and {EndM}");
        }
    }

    private void CheckPlace()
    {
        var placeCount = (HasPlace ? 1 : 0) + (PositionM is null ? 0 : 1);
        if (!HasStretch && placeCount != 1)
        {
            throw At.Expected("one place: lat and lon, xM and yM, or positionM", placeCount == 0 ? "none" : "several");
        }

        if (OffsetM is not null && PositionM is null)
        {
            throw At.Expected("positionM beside offsetM", "none");
        }
    }

    private void CheckSuitsFlight(bool plansAltitude)
    {
        if (!plansAltitude && MaxPathLossDb is not null)
        {
            throw At.Expected("\"altitude\" in the scenario, since maxPathLossDb gives a range that depends on it", "none");
        }

        if (plansAltitude && MaxPathLossDb is null)
        {
            throw At.Expected(
                "maxPathLossDb, since altitude is planned",
                "a fixed range. For a level flight, give altitudeM in place of altitude");
        }

        if (plansAltitude && (ComputeS is not null || DeadlineS is not null))
        {
            throw At.Expected("no computeS or deadlineS where altitude is planned", "one");
        }
    }
}
