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
    private Airframe? _airframe;

    public static AirframeChoice Of(Airframe airframe) => new() { _airframe = airframe };

    public void Read(JsonNode node, Location at)
    {
        if (node.GetValueKind() != JsonValueKind.String)
        {
            _document = JsonBinder.Bind<AirframeDocument>(node, at);
            return;
        }

        var name = JsonBinder.TextOf(node, at);
        _document = new AirframeDocument { At = at, File = name };
        _airframe = name.EndsWith(".json", StringComparison.OrdinalIgnoreCase) ? null
            : Airframe.BuiltIn.FirstOrDefault(airframe => airframe.Name == name)
            ?? throw at.Error(Wording.Unknown("airframe", name, [.. Airframe.BuiltIn.Select(airframe => airframe.Name)]));
    }

    public JsonObject Schema(SchemaWriter writer, Document owner) => writer.Shared("AirframeChoice", () => new JsonObject
    {
        ["anyOf"] = new JsonArray(
            new JsonObject { ["enum"] = new JsonArray([.. Airframe.BuiltIn.Select(airframe => (JsonNode)airframe.Name)]) },
            new JsonObject { ["type"] = "string", ["pattern"] = @"\.[jJ][sS][oO][nN]$" },
            writer.Of(typeof(AirframeDocument))),
    });

    public Airframe Resolve(ScenarioContext context) => _airframe ??= _document.Resolve(context);
}
