using Fleet.Formats.Binding;

namespace Fleet.Formats.Geography;

/// <summary>The place on the Earth where a scenario's xM and yM are 0.</summary>
internal sealed class OriginDocument : Document
{
    [Degrees(90)]
    public required double Lat { get; set; }

    [Degrees(180)]
    public required double Lon { get; set; }
}
