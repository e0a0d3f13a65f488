using System.Text.Json;
using System.Text.Json.Nodes;
using Fleet.Formats.Binding;
using Fleet.Formats.Input;
using Fleet.Formats.Schema;
using Fleet.Planning.Flight;

namespace Fleet.Formats.Scenarios;

/// <summary>An airframe's name, a power curve written out, or a file that holds one.</summary>
internal sealed class AirframeChoice : IShapedField
{
    private AirframeDocument _document = new();

    // Null until the document is resolved, unless the airframe is a built-in one.
    private Airframe? _airframe;

    /// <summary>Makes a choice that is already resolved, as the default of a field.</summary>
    public static AirframeChoice Of(Airframe airframe) => new() { _airframe = airframe };

    public void Read(JsonNode node, Location at)
    {
        if (node.GetValueKind() != JsonValueKind.String)
        {
            _document = JsonBinder.Bind<AirframeDocument>(node, at);
            return;
        }

        var name = JsonBinder.TextOf(node, at);
        if (name.EndsWith(".json", StringComparison.OrdinalIgnoreCase))
        {
            _document = new AirframeDocument { At = at, File = name };
            return;
        }

        _airframe = Airframe.BuiltIn.FirstOrDefault(airframe => airframe.Name == name)
            ?? throw at.Error(Wording.Unknown("airframe", name, BuiltInNames()));
    }

    public JsonObject Schema(SchemaWriter writer, Document owner) => writer.Reference("AirframeChoice", () =>
    {
        var builtInName = new JsonObject { ["enum"] = new JsonArray([.. BuiltInNames()]) };
        var fileName = new JsonObject { ["type"] = "string", ["pattern"] = @"\.[jJ][sS][oO][nN]$" };
        var writtenOut = writer.Of(typeof(AirframeDocument));
        return new JsonObject { ["anyOf"] = new JsonArray(builtInName, fileName, writtenOut) };
    });

    /// <summary>Returns the airframe. The first call checks a user's curve, and reads its file if it has one.</summary>
    public Airframe Resolve(ScenarioContext context)
    {
        _airframe ??= _document.Resolve(context);
        return _airframe;
    }

    private static string[] BuiltInNames() => [.. Airframe.BuiltIn.Select(airframe => airframe.Name)];
}
