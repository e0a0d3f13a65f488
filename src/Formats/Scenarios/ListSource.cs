using System.Text.Json.Nodes;
using Fleet.Formats.Binding;
using Fleet.Formats.Geography;
using Fleet.Formats.Input;
using Fleet.Formats.Tables;

namespace Fleet.Formats.Scenarios;

/// <summary>
/// Says how to get a list that is not written out: by generating it, or by reading a file. Derive from it to give one list more
/// alternatives.
/// </summary>
internal class ListSource<TItem, TGenerator> : TableDocument
    where TItem : Document
    where TGenerator : Document
{
    private InputFile? _openedFile;

    public TGenerator? Generate { get; set; }

    public string? File { get; set; }

    public Defaults<TItem>? Defaults { get; set; }

    internal override IEnumerable<ColumnSpec> KnownColumns => RowBinder.ColumnsOf<TItem>();

    /// <summary>The fields that can each give the list, and whether the scenario has them. It must have exactly one.</summary>
    internal virtual IEnumerable<(string Name, bool Given)> Alternatives =>
        [("generate", Generate is not null), ("file", File is not null)];

    /// <summary>Returns the list's file. It is the same object each time, so that its encoding is detected once.</summary>
    internal InputFile Open(ScenarioContext context)
    {
        _openedFile ??= context.Open(File!, At.Field("file"));
        if (_openedFile.Syntax == FileSyntax.Xml)
        {
            Columns.RequireNone("the file is XML");
        }

        return _openedFile;
    }

    /// <summary>Returns the scenario's defaults for the file, or an empty set of them if it gives none.</summary>
    internal Defaults<TItem> DefaultsOrNone()
    {
        if (Defaults is null)
        {
            Defaults = new Defaults<TItem>();
            Defaults.Read(new JsonObject(), At);
        }

        return Defaults;
    }

    /// <summary>Streams the file's items in the file's order.</summary>
    /// <param name="limit">A table that plainly has more rows is refused at once. The caller must still count the items.</param>
    internal IEnumerable<TItem> ReadItems(ScenarioContext context, int limit)
    {
        var file = Open(context);
        var defaults = DefaultsOrNone();
        switch (file.Syntax)
        {
            case FileSyntax.Table:
                var table = new Table(file, this);
                table.RequireAtMost(limit);
                table.WarnOfUnits(context.Warn);
                return RowBinder.Bind(table, defaults.Values, defaults.GivenFields).Select(row => row.Item);
            case FileSyntax.Json:
                return FeatureBinder.Bind(file, this, defaults.Values, defaults.GivenFields);
            default:
                throw file.Location.Expected("GeoJSON, or a table such as CSV", "XML");
        }
    }
}
