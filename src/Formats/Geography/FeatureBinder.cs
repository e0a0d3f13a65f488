using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Fleet.Formats.Binding;
using Fleet.Formats.Input;
using Fleet.Formats.Tables;

namespace Fleet.Formats.Geography;

/// <summary>
/// Fills one document from each point of a GeoJSON file, as <see cref="RowBinder"/> does from each row of a table.
/// Lines are passed over, so that a route and its nodes can share a file.
/// </summary>
internal static class FeatureBinder
{
    /// <summary>Streams the documents. The geometry gives each its place, and the feature's properties give the rest.</summary>
    /// <param name="defaultedFields">The names of the fields that the defaults give.</param>
    public static IEnumerable<T> Bind<T>(InputFile file, TableDocument options, T defaults, ICollection<string> defaultedFields)
        where T : Document
    {
        var geometries = GeoJsonFile.Geometries(file).ToList();
        var sources = FieldSourcesOf(typeof(T), options, defaultedFields, geometries);
        if (geometries.Count > 0 && geometries.TrueForAll(geometry => geometry.IsLine))
        {
            throw file.Location.Expected("Point features", "only lines");
        }

        foreach (var geometry in geometries.Where(geometry => !geometry.IsLine))
        {
            var properties = PropertiesByKey(geometry);
            if (!geometry.IsPoint)
            {
                throw geometry.At.Expected("a Point", geometry.Type is null ? "no geometry" : $"a {geometry.Type}");
            }

            foreach (var position in geometry.Parts)
            {
                var document = (T)defaults.Copy();
                SetPlace(document, geometry, position);
                foreach (var source in sources)
                {
                    SetField(document, source, geometry, properties);
                }

                yield return document;
            }
        }
    }

    // Says for each field but those of the place where its value comes from. Throws for a mapping that cannot hold.
    private static List<FieldSource> FieldSourcesOf(
        Type document, TableDocument options, ICollection<string> defaultedFields, List<GeoJsonGeometry> geometries)
    {
        var mappings = options.Columns.PairWith(options.KnownColumns)
            .ToDictionary(column => column.Spec.Name, column => column.Mapped);
        var placeFields = Field.Of(typeof(PlaceDocument));
        var sources = new List<FieldSource>();
        foreach (var field in Field.Of(document).Values)
        {
            var mapped = mappings[field.Name];
            if (!placeFields.ContainsKey(field.Name))
            {
                sources.Add(new FieldSource(
                    field,
                    Keys: mapped is null ? Array.ConvertAll(field.Headers, HeaderKey.Of) : MappedKeys(mapped, geometries),
                    TakesFeatureId: field.Name == "id" && mapped is null,
                    NeedsValue: field.IsRequired && !defaultedFields.Contains(field.Name)));
            }
            else if (mapped is not null)
            {
                throw mapped.At.Error("in GeoJSON a place comes from the geometry, and cannot be mapped.");
            }
        }

        return sources;
    }

    // Returns the key of the property that the user named, or none if the user switched the field off.
    private static string[] MappedKeys(MappedColumn mapped, List<GeoJsonGeometry> geometries)
    {
        if (mapped.Index is not null)
        {
            throw mapped.At.Expected("the name of a property, since the file is GeoJSON", "a position");
        }

        if (mapped.Header is null)
        {
            return [];
        }

        var key = HeaderKey.Of(mapped.Header);
        if (!geometries.Exists(geometry => PropertiesByKey(geometry).Contains(key)))
        {
            throw mapped.At.Expected("a property that some feature has", Wording.Quote(mapped.Header));
        }

        return [key];
    }

    // Null and blank properties count as left out, like empty cells.
    private static ILookup<string, FeatureProperty> PropertiesByKey(GeoJsonGeometry geometry)
    {
        var properties = geometry.Feature?["properties"] as JsonObject ?? [];
        return properties
            .Where(property => property.Value is { } value && !IsBlank(value, geometry.At))
            .ToLookup(property => HeaderKey.Of(property.Key), property => new FeatureProperty(property.Key, property.Value!));
    }

    private static bool IsBlank(JsonNode value, Location at) =>
        value.GetValueKind() == JsonValueKind.String && string.IsNullOrWhiteSpace(JsonBinder.TextOf(value, at));

    private static void SetPlace(Document document, GeoJsonGeometry geometry, JsonNode? position)
    {
        if (document is not PlaceDocument place)
        {
            throw geometry.At.Expected("a table, since these items have no place", "GeoJSON");
        }

        var degrees = geometry.PlaceOf(position);
        place.At = geometry.At;
        place.Lat = degrees.Lat;
        place.Lon = degrees.Lon;

        // The defaults may have given a place in metres.
        place.XM = null;
        place.YM = null;
    }

    private static void SetField(
        Document document, FieldSource source, GeoJsonGeometry geometry, ILookup<string, FeatureProperty> properties)
    {
        var field = source.Field;
        if (FindProperty(source, geometry, properties) is { } property)
        {
            var at = geometry.At.Field(Wording.Printable(property.Name));
            field.Set(document, ValueOf(field, property.Value, at));
        }
        else if (source.NeedsValue)
        {
            throw geometry.At.Expected(
                $"a property {field.Name}, or {field.Name} among the scenario's defaults for this file", "none");
        }
    }

    // Returns the property that fills a field, or null if the feature has none. Throws if it has several of the same key.
    private static FeatureProperty? FindProperty(
        FieldSource source, GeoJsonGeometry geometry, ILookup<string, FeatureProperty> properties)
    {
        var key = Array.Find(source.Keys, properties.Contains);

        // A property called "id" comes first. Next comes the feature's own id if it is text, since that is meant as a name.
        // A number there is usually a row count, and comes last.
        if (source.TakesFeatureId && key != "id" && geometry.Feature?["id"] is { } featureId)
        {
            if (key is null || featureId.GetValueKind() == JsonValueKind.String)
            {
                return new FeatureProperty("id", featureId);
            }
        }

        if (key is null)
        {
            return null;
        }

        var matches = properties[key].ToArray();
        if (matches.Length > 1)
        {
            var names = matches.Select(match => Wording.Quote(match.Name));
            throw geometry.At.Expected($"only one property for {source.Field.Name}", string.Join(" and ", names));
        }

        return matches[0];
    }

    private static object ValueOf(Field field, JsonNode value, Location at)
    {
        // Files that began as tables often keep their numbers as text.
        if (field.IsNumber && value.GetValueKind() == JsonValueKind.String)
        {
            var text = JsonBinder.TextOf(value, at);
            if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
            {
                return field.FromNumber(number, at);
            }
        }

        return JsonBinder.BindField(field, value, at);
    }

    /// <summary>Where a field's value is sought in a feature.</summary>
    /// <param name="Keys">The keys of the properties that may hold it, the likeliest first.</param>
    /// <param name="TakesFeatureId">Whether the feature's own id may stand in for a property.</param>
    /// <param name="NeedsValue">Whether the field is required and has no default.</param>
    private sealed record FieldSource(Field Field, string[] Keys, bool TakesFeatureId, bool NeedsValue);

    /// <summary>A property of a feature, under the name that the file gives it.</summary>
    private readonly record struct FeatureProperty(string Name, JsonNode Value);
}
