using System.Text.Json.Nodes;
using Fleet.Formats.Input;

namespace Fleet.Formats.Binding;

/// <summary>
/// An object in a scenario, or a row of a table. Its public properties are the fields that users may write, under their
/// camelCase names. An initial value is the field's default, and attributes give its range.
/// </summary>
internal abstract class Document
{
    /// <summary>Where the user wrote this document, for error messages.</summary>
    internal Location At { get; set; }

    /// <summary>Returns a shallow copy.</summary>
    internal Document Copy() => (Document)MemberwiseClone();

    /// <summary>
    /// Returns the only values that a text or number property takes, for the schema to list. Returns null if the property's
    /// type and range already say what it takes.
    /// </summary>
    internal virtual IEnumerable<JsonNode>? AllowedValuesOf(string property) => null;
}
