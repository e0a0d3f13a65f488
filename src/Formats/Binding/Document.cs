using System.Text.Json.Nodes;
using Fleet.Formats.Input;
using Fleet.Formats.Schema;

namespace Fleet.Formats.Binding;

/// <summary>
/// An object in a scenario, or a row of a table. Its public properties are the fields that users may write, under their
/// camelCase names. An initial value is the field's default, and attributes give its range.
/// </summary>
internal abstract class Document
{
    /// <summary>Where it was written.</summary>
    internal Location At { get; set; }

    internal Document Copy() => (Document)MemberwiseClone();

    /// <summary>All that a field of text or numbers may be, where its type does not say. The schema lists these.</summary>
    internal virtual IEnumerable<JsonNode>? ValuesOf(string property) => null;
}

/// <summary>A field that can be written in several shapes, and tells them apart itself.</summary>
internal interface IShapedField
{
    void Read(JsonNode node, Location at);

    /// <summary>The shapes that <see cref="Read"/> takes, as a JSON Schema.</summary>
    JsonObject Schema(SchemaWriter writer, Document owner);
}

/// <summary>The range of a number, limits included.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal class BetweenAttribute(double min, double max) : Attribute
{
    public double Min { get; } = min;

    public double Max { get; } = max;

    public virtual string Phrase => $"from {Min:#,0.#########} to {Max:#,0.#########}";

    public virtual bool Allows(double value) => value >= Min && value <= Max;

    /// <summary>What a value outside the range probably is, to follow it in a message.</summary>
    public virtual string Hint(double value) => "";
}

/// <summary>The range of a number that must be above 0.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class PositiveAttribute(double max) : BetweenAttribute(0, max)
{
    public override string Phrase => $"above 0 and at most {Max:#,0.#########}";

    public override bool Allows(double value) => value > 0 && value <= Max;
}

/// <summary>Other headers that a field's column usually has, the likeliest first. Case and punctuation do not count.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class AlsoCalledAttribute(params string[] headers) : Attribute
{
    public string[] Headers { get; } = headers;
}

/// <summary>Hides the fields of a base type, as a generator has all the fields of an item but its name and place.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class WithoutAttribute(Type baseType) : Attribute
{
    public Type BaseType { get; } = baseType;
}
