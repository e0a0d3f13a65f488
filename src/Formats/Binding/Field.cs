using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using Fleet.Formats.Input;
using Fleet.Planning.Missions;

namespace Fleet.Formats.Binding;

/// <summary>One field of a <see cref="Document"/>: its name, its type and what values it takes.</summary>
internal sealed class Field(PropertyInfo property)
{
    // Whole numbers are parsed as doubles, which are exact up to 2^53 - 1.
    private const double MaxExactInteger = 9007199254740991;

    private static readonly ConcurrentDictionary<Type, OrderedDictionary<string, Field>> FieldsByDocumentType = new();

    public PropertyInfo Property => property;

    public BetweenAttribute? Range { get; } = property.GetCustomAttribute<BetweenAttribute>();

    /// <summary>The name that users write.</summary>
    public string Name { get; } = FieldNaming.Policy.ConvertName(property.Name);

    /// <summary>The property's type, with a nullable value type unwrapped.</summary>
    public Type Type { get; } = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;

    public bool IsRequired { get; } = property.IsDefined(typeof(RequiredMemberAttribute));

    /// <summary>The headers that the field's column may have, its own name first.</summary>
    public string[] Headers => [Name, .. property.GetCustomAttribute<AlsoCalledAttribute>()?.Headers ?? []];

    public bool IsWhole => Type == typeof(int) || Type == typeof(long);

    /// <summary>Whether the field takes a number. A <see cref="Spread"/> does, as a range with equal limits.</summary>
    public bool IsNumber => IsWhole || Type == typeof(double) || Type == typeof(Spread);

    /// <summary>What the field takes, in words that follow "expected" in a message.</summary>
    public string Expectation
    {
        get
        {
            if (IsNumber)
            {
                var noun = IsWhole ? "a whole number" : "a number";
                return Range is null ? noun : $"{noun} {Range.Description}";
            }

            return Type switch
            {
                _ when Type == typeof(string) => "text",
                _ when Type == typeof(bool) => "true or false",
                { IsEnum: true } => Wording.OneOf(Choices.Keys),
                { IsArray: true } => "an array",
                _ => "a value",
            };
        }
    }

    /// <summary>The values of an enum field, under their kebab-case names.</summary>
    public Dictionary<string, object> Choices =>
        Enum.GetValues(Type).Cast<object>().ToDictionary(value => JsonNamingPolicy.KebabCaseLower.ConvertName($"{value}"));

    /// <summary>Returns a document type's fields by name, in order of declaration, with those of its base types first.</summary>
    public static OrderedDictionary<string, Field> Of(Type document) => FieldsByDocumentType.GetOrAdd(document, FindFields);

    public void Set(Document document, object? value) => property.SetValue(document, value);

    /// <summary>Returns the number, or throws if it is not finite, not in range, or not whole where it must be.</summary>
    public double Checked(double number, Location at)
    {
        var fitsType = IsWhole ? double.IsInteger(number) && Math.Abs(number) <= MaxExactInteger : double.IsFinite(number);
        var isInRange = Range is null || Range.Allows(number);
        if (!fitsType || !isInRange)
        {
            throw at.Expected(Expectation, $"{number}{Range?.Hint(number)}");
        }

        return number;
    }

    /// <summary>Checks a number and converts it to the field's type.</summary>
    public object FromNumber(double number, Location at)
    {
        number = Checked(number, at);
        if (Type == typeof(int))
        {
            return checked((int)number);
        }

        if (Type == typeof(long))
        {
            return (long)number;
        }

        if (Type == typeof(Spread))
        {
            return new Spread(number, number);
        }

        return number;
    }

    /// <summary>Converts text, such as a table's cell, to the type of a field that is not a number.</summary>
    public object FromText(string text, Location at)
    {
        if (Type == typeof(string))
        {
            return text;
        }

        if (Type == typeof(bool))
        {
            return BooleanOf(text, at);
        }

        if (Type.IsEnum)
        {
            return Choices.GetValueOrDefault(text) ?? throw at.Error(Wording.Unknown("value", text, Choices.Keys));
        }

        if (Type.IsAssignableTo(typeof(IShapedField)))
        {
            return JsonBinder.BindField(this, JsonValue.Create(text), at);
        }

        throw at.Expected(Expectation, Wording.Quote(text));
    }

    private static OrderedDictionary<string, Field> FindFields(Type document)
    {
        var hiddenBase = document.GetCustomAttribute<WithoutAttribute>()?.BaseType;

        // Metadata tokens follow the order of declaration within one type.
        var fields = document.GetProperties()
            .Where(property => property.CanWrite && !property.DeclaringType!.IsAssignableFrom(hiddenBase))
            .OrderBy(property => InheritanceDepth(property.DeclaringType))
            .ThenBy(property => property.MetadataToken)
            .Select(property => new Field(property));
        return new OrderedDictionary<string, Field>(fields.Select(field => KeyValuePair.Create(field.Name, field)));
    }

    private static int InheritanceDepth(Type? type) => type is null ? 0 : 1 + InheritanceDepth(type.BaseType);

    private bool BooleanOf(string text, Location at) => text.ToLowerInvariant() switch
    {
        "true" or "yes" or "1" => true,
        "false" or "no" or "0" => false,
        _ => throw at.Expected(Expectation, Wording.Quote(text)),
    };
}
