using System.Text.Json.Nodes;
using Fleet.Formats.Binding;
using Fleet.Formats.Geography;
using Fleet.Formats.Input;
using Fleet.Formats.Schema;
using Fleet.Formats.Tables;

namespace Fleet.Formats.Scenarios;

/// <summary>A list that is made up, or read from a file. Derive from it to give one list more ways.</summary>
internal class ListSource<TItem, TGenerator> : TableDocument
    where TItem : Document
    where TGenerator : Document
{
    private InputFile? _opened;

    public TGenerator? Generate { get; set; }

    public string? File { get; set; }

    public Defaults<TItem>? Defaults { get; set; }

    internal override IEnumerable<ColumnSpec> Known => RowBinder.ColumnsOf<TItem>();

    /// <summary>The ways of giving the list. A scenario must use exactly one.</summary>
    internal virtual IEnumerable<(string Name, bool Given)> Ways =>
        [("generate", Generate is not null), ("file", File is not null)];

    /// <summary>The same file each time, so that it is surveyed once.</summary>
    internal InputFile Open(ScenarioContext context)
    {
        _opened ??= context.Open(File!, At.Field("file"));
        if (_opened.Syntax == FileSyntax.Xml)
        {
            Columns.RequireNone("the file is XML");
        }

        return _opened;
    }

    internal Defaults<TItem> DefaultsOrNone()
    {
        if (Defaults is null)
        {
            (Defaults = new Defaults<TItem>()).Read(new JsonObject(), At);
        }

        return Defaults;
    }

    internal IEnumerable<TItem> ReadItems(ScenarioContext context, int limit)
    {
        var (file, defaults) = (Open(context), DefaultsOrNone());
        if (file.Syntax != FileSyntax.Table)
        {
            return file.Syntax == FileSyntax.Json
                ? FeatureBinder.Bind(file, this, defaults.Values, defaults.Names)
                : throw file.Location.Expected("GeoJSON, or a table such as CSV", "XML");
        }

        var table = new Table(file, this);
        table.RequireAtMost(limit);
        table.WarnOfUnits(context.Warn);
        return RowBinder.Bind(table, defaults.Values, defaults.Names).Select(row => row.Item);
    }
}

/// <summary>Values for the fields that a file lacks.</summary>
internal sealed class Defaults<TItem> : IShapedField
    where TItem : Document
{
    public TItem Values { get; private set; } = null!;

    public HashSet<string> Names { get; private set; } = [];

    public void Read(JsonNode node, Location at)
    {
        Values = JsonBinder.Bind<TItem>(node, at, partial: true);
        Names = [.. node.AsObject().Where(field => field.Value is not null).Select(field => field.Key)];
    }

    public JsonObject Schema(SchemaWriter writer, Document owner) => writer.Of(typeof(TItem), partial: true);
}

/// <summary>A list of things in a scenario: an array, or a source that says how to get them. Left out, it is empty.</summary>
internal class ListOf<TItem, TGenerator, TSource> : IShapedField
    where TItem : Document
    where TGenerator : Document
    where TSource : ListSource<TItem, TGenerator>
{
    private JsonArray _items = [];

    public Location At { get; private set; }

    /// <summary>Null for an array.</summary>
    public TSource? Source { get; private set; }

    public TGenerator? Generate => Source?.Generate;

    public void Read(JsonNode node, Location at)
    {
        At = at;
        if (node is JsonArray items)
        {
            _items = items;
            return;
        }

        Source = node is JsonObject
            ? JsonBinder.Bind<TSource>(node, at)
            : throw at.Expected("an array, {\"generate\": {\"count\": …}} or {\"file\": …}", JsonBinder.Describe(node, at));
        var given = Source.Ways.Where(way => way.Given).Select(way => way.Name).ToArray();
        if (given.Length != 1)
        {
            throw at.Expected($"one of {Wording.OneOf(Source.Ways.Select(way => way.Name))}",
                given.Length == 0 ? "none" : string.Join(" and ", given));
        }

        if (Source is { File: null, Defaults: not null })
        {
            throw at.Field("defaults").Error($"defaults fill in a file. Put these fields inside {given[0]}.");
        }

        if (Source.File is null)
        {
            Source.Columns.RequireNone("there is no file");
        }
    }

    public JsonObject Schema(SchemaWriter writer, Document owner)
    {
        var ways = Activator.CreateInstance<TSource>().Ways.Select(way => SchemaWriter.Given(way.Name));
        return new JsonObject
        {
            ["if"] = new JsonObject { ["type"] = "array" },
            ["then"] = new JsonObject { ["type"] = "array", ["items"] = writer.Of(typeof(TItem)) },
            ["else"] = new JsonObject
            {
                ["allOf"] = new JsonArray(writer.Of(typeof(TSource))),
                ["oneOf"] = new JsonArray([.. ways]),
            },
        };
    }

    /// <summary>The items of the array or the file. A generated list has none.</summary>
    public TItem[] Items(ScenarioContext context, int limit)
    {
        if (Source?.File is null)
        {
            return _items.Count <= limit
                ? [.. _items.Select((item, index) => JsonBinder.Bind<TItem>(item, At.Item(index)))]
                : throw At.Expected($"at most {limit:N0} items", $"{_items.Count:N0}");
        }

        TItem[] items = [.. Source.ReadItems(context, limit).Select(
            (item, index) => index < limit ? item : throw item.At.Expected($"at most {limit:N0} items", "more"))];
        return items.Length > 0
            ? IdOrder.Sorted(items)
            : throw Source.Open(context).Location.Expected("at least one row or feature", "none");
    }
}

internal sealed class ListOf<TItem, TGenerator> : ListOf<TItem, TGenerator, ListSource<TItem, TGenerator>>
    where TItem : Document
    where TGenerator : Document;
