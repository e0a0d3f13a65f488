using System.Text.Json.Nodes;
using Fleet.Formats.Binding;
using Fleet.Formats.Input;
using Fleet.Formats.Schema;

namespace Fleet.Formats.Scenarios;

/// <summary>Values for the fields that a list's file lacks or leaves empty.</summary>
internal sealed class Defaults<TItem> : IShapedField
    where TItem : Document
{
    /// <summary>The item that each of the file's items starts as a copy of.</summary>
    public TItem Values { get; private set; } = null!;

    /// <summary>The names of the fields that the scenario gave a default.</summary>
    public HashSet<string> GivenFields { get; private set; } = [];

    public void Read(JsonNode node, Location at)
    {
        Values = JsonBinder.Bind<TItem>(node, at, partial: true);
        GivenFields = [.. node.AsObject().Where(field => field.Value is not null).Select(field => field.Key)];
    }

    public JsonObject Schema(SchemaWriter writer, Document owner) => writer.Of(typeof(TItem), partial: true);
}
