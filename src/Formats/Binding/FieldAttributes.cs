namespace Fleet.Formats.Binding;

/// <summary>The range of a number, both limits included.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal class BetweenAttribute(double min, double max) : Attribute
{
    public double Min { get; } = min;

    public double Max { get; } = max;

    /// <summary>The range in words, to follow "a number" in a message.</summary>
    public virtual string Description => $"from {Min:#,0.#########} to {Max:#,0.#########}";

    public virtual bool Allows(double value) => value >= Min && value <= Max;

    /// <summary>Returns the likely cause of a value outside the range, to follow the value in a message, or "".</summary>
    public virtual string Hint(double value) => "";
}

/// <summary>The range of a number that must be above 0. The upper limit is included.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class PositiveAttribute(double max) : BetweenAttribute(0, max)
{
    public override string Description => $"above 0 and at most {Max:#,0.#########}";

    public override bool Allows(double value) => value > 0 && value <= Max;
}

/// <summary>Other headers that a field's column usually has, the likeliest first. Case and punctuation do not count.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class AlsoCalledAttribute(params string[] headers) : Attribute
{
    public string[] Headers { get; } = headers;
}

/// <summary>
/// Hides the fields that a document inherits from a base type and that type's ancestors. A generator uses it to have all the
/// fields of an item but its id and place.
/// </summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class WithoutAttribute(Type baseType) : Attribute
{
    public Type BaseType { get; } = baseType;
}
