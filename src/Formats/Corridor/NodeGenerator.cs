using Fleet.Formats.Binding;
using Fleet.Formats.Input;
using Fleet.Planning.Corridor;
using Fleet.Planning.Missions;

namespace Fleet.Formats.Corridor;

/// <summary>Nodes drawn as in the papers' experiments: see <see cref="PaperSetting"/>.</summary>
internal sealed class NodeGenerator : Document
{
    [Between(0, Limits.Nodes)]
    public required int Count { get; set; }

    /// <summary>How far the range reaches to either side of the node, as for a listed node.</summary>
    [Between(0.001, 1e6)]
    public Spread? RangeM { get; set; }

    [Between(0, CorridorDocument.MaxDurationS)]
    public Spread? UploadS { get; set; }

    /// <summary>Gives each node a compute time, and a deadline this long after the earliest that it could meet.</summary>
    [Between(0, CorridorDocument.MaxDurationS)]
    public Spread? SlackS { get; set; }

    /// <summary>With <see cref="SlackS"/>: the compute time, in place of a share of the upload time.</summary>
    [Between(0, CorridorDocument.MaxDurationS)]
    public Spread? ComputeS { get; set; }

    /// <summary>With <see cref="SlackS"/>: nodes divide the corridor evenly, and overlap by this share of a part.</summary>
    [Between(0, 1)]
    public Spread? OverlapShare { get; set; }

    /// <summary>Where altitude is planned: the distance from each node to the next.</summary>
    [Between(0, 1e6)]
    public Spread? SpacingM { get; set; }

    /// <summary>Where altitude is planned: how high above a node it can be heard.</summary>
    [Between(0.001, CorridorDocument.MaxAltitudeM)]
    public Spread? CeilingM { get; set; }

    /// <summary>Where altitude is planned: the mean ratio of a node's widest range to its upload time.</summary>
    [Between(0.001, 1e6)]
    public double? RangePerUploadMps { get; set; }

    /// <summary>Throws for a field that the chosen setting has no use for, which would otherwise be ignored silently.</summary>
    /// <param name="hasLength">Whether the scenario gives the corridor a length or a route.</param>
    internal void CheckFields(bool plansAltitude, bool hasLength)
    {
        if (SlackS is null && (ComputeS is not null || OverlapShare is not null))
        {
            throw At.Expected("slackS beside computeS or overlapShare", "none");
        }

        if (OverlapShare is not null && RangeM is not null)
        {
            throw At.Expected("rangeM or overlapShare", "both");
        }

        if (OverlapShare is not null && !hasLength)
        {
            throw At.Expected("lengthM or route for overlapShare to divide", "neither");
        }

        if (UploadS is not null && RangePerUploadMps is not null)
        {
            throw At.Expected("uploadS or rangePerUploadMps", "both");
        }

        if (!plansAltitude && (SpacingM is not null || CeilingM is not null || RangePerUploadMps is not null))
        {
            throw At.Expected("\"altitude\" in the scenario for spacingM, ceilingM or rangePerUploadMps", "none");
        }

        if (plansAltitude && (RangeM is not null || SlackS is not null))
        {
            throw At.Expected("no rangeM or slackS where altitude is planned", RangeM is null ? "slackS" : "rangeM");
        }
    }
}
