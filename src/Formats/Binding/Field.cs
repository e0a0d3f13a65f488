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
    // Whole numbers pass through a double.
    private const double LargestExactInteger = 9007199254740991;

    private static readonly ConcurrentDictionary<Type, OrderedDictionary<string, Field>> ByDocument = new();

    public PropertyInfo Property => property;

    public BetweenAttribute? Range { get; } = property.GetCustomAttribute<BetweenAttribute>();

    public string Name { get; } = FieldNaming.Policy.ConvertName(property.Name);

    public Type Type { get; } = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;

    public bool IsRequired { get; } = property.IsDefined(typeof(RequiredMemberAttribute));

    public string[] Headers => [Name, .. property.GetCustomAttribute<AlsoCalledAttribute>()?.Headers ?? []];

    public bool IsNumber => IsWhole || Type == typeof(double) || Type == typeof(Spread);

    public string Expectation =>
        IsNumber ? $"{(IsWhole ? "a whole number" : "a number")}{(Range is null ? "" : $" {Range.Phrase}")}"
        : Type == typeof(string) ? "text"
        : Type == typeof(bool) ? "true or false"
        : Type.IsEnum ? Wording.OneOf(Choices.Keys)
        : Type.IsArray ? "an array"
        : "a value";

    /// <summary>An enumeration's values under their kebab-case names.</summary>
    public Dictionary<string, object> Choices =>
        Enum.GetValues(Type).Cast<object>().ToDictionary(value => JsonNamingPolicy.KebabCaseLower.ConvertName($"{value}"));

    public bool IsWhole => Type == typeof(int) || Type == typeof(long);

    /// <summary>A document's fields by name, those of its base types first.</summary>
    public static OrderedDictionary<string, Field> Of(Type document) => ByDocument.GetOrAdd(document, type => new(
        type.GetProperties()
            .Where(property => property.CanWrite
                && !property.DeclaringType!.IsAssignableFrom(type.GetCustomAttribute<WithoutAttribute>()?.BaseType))
            .OrderBy(property => Ancestors(property.DeclaringType)).ThenBy(property => property.MetadataToken)
            .Select(property => new Field(property)).Select(field => KeyValuePair.Create(field.Name, field))));

    public void Set(Document document, object? value) => property.SetValue(document, value);

    public double Checked(double number, Location at) =>
        Math.Abs(number) <= (IsWhole ? LargestExactInteger : double.MaxValue) && (!IsWhole || double.IsInteger(number))
            && Range?.Allows(number) != false
            ? number
            : throw at.Expected(Expectation, $"{number}{Range?.Hint(number)}");

    public object FromNumber(double number, Location at)
    {
        number = Checked(number, at);
        return Type == typeof(int) ? checked((int)number)
            : Type == typeof(long) ? (long)number
            : Type == typeof(Spread) ? new Spread(number, number)
            : (object)number;
    }

    public object FromText(string text, Location at) =>
        Type == typeof(string) ? text
        : Type == typeof(bool) ? text.ToLowerInvariant() switch
        {
            "true" or "yes" or "1" => true,
            "false" or "no" or "0" => false,
            _ => throw at.Expected(Expectation, Wording.Quote(text)),
        }
        : Type.IsEnum ? Choices.GetValueOrDefault(text) ?? throw at.Error(Wording.Unknown("value", text, Choices.Keys))
        : Type.IsAssignableTo(typeof(IShapedField)) ? JsonBinder.BindField(this, JsonValue.Create(text), at)
        : throw at.Expected(Expectation, Wording.Quote(text));

    private static int Ancestors(Type? type) => type is null ? 0 : 1 + Ancestors(type.BaseType);
}
