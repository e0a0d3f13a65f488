using System.Text.Json.Nodes;
using Fleet.Formats.Input;
using Fleet.Formats.Schema;

namespace Fleet.Formats.Binding;

/// <summary>A field that can be written in several JSON shapes, such as an array or an object, and reads itself.</summary>
internal interface IShapedField
{
    /// <summary>Fills this instance from the field's JSON value, or throws an <see cref="InputException"/>.</summary>
    void Read(JsonNode node, Location at);

    /// <summary>Describes the shapes that <see cref="Read"/> takes, as a JSON Schema.</summary>
    /// <param name="owner">A blank instance of the document that has the field.</param>
    JsonObject Schema(SchemaWriter writer, Document owner);
}
