using System.Text.Json.Nodes;
using Fleet.Formats.Binding;
using Fleet.Formats.Input;
using Fleet.Formats.Schema;

namespace Fleet.Formats.Scenarios;

/// <summary>A list of things in a scenario: an array, or a source that says how to get them. Left out, it is empty.</summary>
internal class ListOf<TItem, TGenerator, TSource> : IShapedField
    where TItem : Document
    where TGenerator : Document
    where TSource : ListSource<TItem, TGenerator>
{
    private JsonArray _array = [];

    public Location At { get; private set; }

    /// <summary>How to get the items, or null if they are written out as an array.</summary>
    public TSource? Source { get; private set; }

    /// <summary>The generator, or null unless the list is generated.</summary>
    public TGenerator? Generate => Source?.Generate;

    public void Read(JsonNode node, Location at)
    {
        At = at;
        switch (node)
        {
            case JsonArray array:
                _array = array;
                break;
            case JsonObject:
                Source = JsonBinder.Bind<TSource>(node, at);
                CheckSource(Source, at);
                break;
            default:
                throw at.Expected("an array, {\"generate\": {\"count\": …}} or {\"file\": …}", JsonBinder.Describe(node, at));
        }
    }

    public JsonObject Schema(SchemaWriter writer, Document owner)
    {
        var alternatives = Activator.CreateInstance<TSource>().Alternatives.Select(field => SchemaWriter.HasField(field.Name));
        return new JsonObject
        {
            ["if"] = new JsonObject { ["type"] = "array" },
            ["then"] = new JsonObject { ["type"] = "array", ["items"] = writer.Of(typeof(TItem)) },
            ["else"] = new JsonObject
            {
                ["allOf"] = new JsonArray(writer.Of(typeof(TSource))),
                ["oneOf"] = new JsonArray([.. alternatives]),
            },
        };
    }

    /// <summary>
    /// Returns the items of an array in its order, or those of a file in order of id. A generated list has none. Throws if there
    /// are more than the limit.
    /// </summary>
    public TItem[] Items(ScenarioContext context, int limit) =>
        Source?.File is null ? ItemsOfArray(limit) : ItemsOfFile(Source, context, limit);

    private static void CheckSource(TSource source, Location at)
    {
        string[] given = [.. source.Alternatives.Where(field => field.Given).Select(field => field.Name)];
        if (given.Length != 1)
        {
            var alternatives = Wording.OneOf(source.Alternatives.Select(field => field.Name));
            throw at.Expected($"one of {alternatives}", given.Length == 0 ? "none" : string.Join(" and ", given));
        }

        if (source.File is not null)
        {
            return;
        }

        if (source.Defaults is not null)
        {
            throw at.Field("defaults").Error($"defaults fill in a file. Put these fields inside {given[0]}.");
        }

        source.Columns.RequireNone("there is no file");
    }

    private static TItem[] ItemsOfFile(TSource source, ScenarioContext context, int limit)
    {
        var items = new List<TItem>();
        foreach (var item in source.ReadItems(context, limit))
        {
            if (items.Count >= limit)
            {
                throw item.At.Expected($"at most {limit:N0} items", "more");
            }

            items.Add(item);
        }

        if (items.Count == 0)
        {
            throw source.Open(context).Location.Expected("at least one row or feature", "none");
        }

        return IdOrder.Sorted(items.ToArray());
    }

    private TItem[] ItemsOfArray(int limit)
    {
        if (_array.Count > limit)
        {
            throw At.Expected($"at most {limit:N0} items", $"{_array.Count:N0}");
        }

        return [.. _array.Select((item, index) => JsonBinder.Bind<TItem>(item, At.Item(index)))];
    }
}

/// <summary>A list with the usual alternatives: an array, a generator or a file.</summary>
internal sealed class ListOf<TItem, TGenerator> : ListOf<TItem, TGenerator, ListSource<TItem, TGenerator>>
    where TItem : Document
    where TGenerator : Document;
