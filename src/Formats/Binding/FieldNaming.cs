using System.Text.Json;

namespace Fleet.Formats.Binding;

/// <summary>
/// Names a field after its property by lowering the first letter only. The stock camelCase policy would turn <c>XM</c> into
/// <c>xm</c>, and lose the unit.
/// </summary>
internal sealed class FieldNaming : JsonNamingPolicy
{
    public static FieldNaming Policy { get; } = new();

    public override string ConvertName(string name) => char.ToLowerInvariant(name[0]) + name[1..];
}
