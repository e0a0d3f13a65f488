using Fleet.Formats.Tables;
using Fleet.Planning.Geometry;

namespace Fleet.Formats.Geography;

/// <summary>
/// Checks the columns that give a table's places. GIS programs write degrees under "X" and "Y", and read as metres those would
/// put everything on one spot.
/// </summary>
internal sealed class PlaceColumns
{
    private const int MillimetreDecimals = 3;

    private readonly Table _table;
    private readonly Column? _x;
    private readonly Column? _y;
    private Area? _extent;
    private bool _couldBeDegrees;
    private bool _isFinerThanMillimetres;

    /// <summary>Throws if the rows need a place, and the columns and the defaults together do not give one.</summary>
    public PlaceColumns(Table table, PlaceDocument defaults)
    {
        _table = table;
        _x = table.Find("xM");
        _y = table.Find("yM");

        // The unit is certain if the user mapped the column, if its header says metres, or if degrees have columns of their own.
        var isUnitUnstated = _x is { IsMapped: false } && HeaderKey.Of(_x.Header) != "xm";
        _couldBeDegrees = isUnitUnstated && _y is not null && table.Find("lat") is null;

        if (defaults.NeedsPlace)
        {
            RequirePlace(table, defaults);
        }
    }

    /// <summary>Notes one row's place, as evidence of the unit.</summary>
    public void Add(PlaceDocument row)
    {
        if (!_couldBeDegrees || row is not { XM: { } x, YM: { } y })
        {
            return;
        }

        var place = new Point(x, y);
        var extent = _extent is { } before ? Area.Around([before.Corner, before.FarCorner, place]) : new Area(place, 0, 0);
        _extent = extent;

        var isInDegreeRange = Math.Abs(x) <= 180 && Math.Abs(y) <= 90;
        var spansUnderOneMetre = Math.Max(extent.WidthM, extent.HeightM) < 1;
        _couldBeDegrees = isInDegreeRange && spansUnderOneMetre;
        _isFinerThanMillimetres |= Math.Round(x, MillimetreDecimals) != x || Math.Round(y, MillimetreDecimals) != y;
    }

    /// <summary>Throws if the places look like degrees under headers for metres. Call it after the last row.</summary>
    public void RequireMetres()
    {
        var hasSeveralPlaces = _extent is { WidthM: > 0 } or { HeightM: > 0 };
        if (_couldBeDegrees && _isFinerThanMillimetres && hasSeveralPlaces)
        {
            throw _table.Location.Error(
                $"{_x!.Header} and {_y!.Header} could be degrees, since as metres all places lie within 1 m. If they are, add "
                + $"{_table.Options.HowToSet($"columns.lon={_x.Index + 1}", $"columns.lat={_y.Index + 1}")}. "
                + "If they are metres, call them xM and yM.");
        }
    }

    private static void RequirePlace(Table table, PlaceDocument defaults)
    {
        var hasX = Has("xM", defaults.XM);
        var hasY = Has("yM", defaults.YM);
        var hasLat = Has("lat", defaults.Lat);
        var hasLon = Has("lon", defaults.Lon);
        if ((hasX && hasY) || (hasLat && hasLon))
        {
            return;
        }

        var missingField = (hasX, hasY, hasLat) switch
        {
            (true, _, _) => "yM",
            (_, true, _) => "xM",
            (_, _, true) => "lon",
            _ => "lat",
        };
        throw table.ColumnError("columns xM and yM, or lat and lon", missingField);

        bool Has(string field, double? defaultValue) => defaultValue is not null || table.Find(field) is not null;
    }
}
