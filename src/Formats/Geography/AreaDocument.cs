using Fleet.Formats.Binding;
using Fleet.Formats.Input;

namespace Fleet.Formats.Geography;

/// <summary>The size of the area that a mission covers. Each kind of mission has its own default.</summary>
internal sealed class AreaDocument : Document
{
    [Between(1, Limits.Metres)]
    public double? WidthM { get; set; }

    [Between(1, Limits.Metres)]
    public double? HeightM { get; set; }
}
