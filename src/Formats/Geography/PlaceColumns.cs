using Fleet.Formats.Tables;
using Fleet.Planning.Geometry;

namespace Fleet.Formats.Geography;

/// <summary>
/// Checks the columns that give a table's places. GIS programs write degrees under "X" and "Y", and read as metres those would
/// put everything on one spot.
/// </summary>
internal sealed class PlaceColumns
{
    private readonly Table _table;
    private readonly Column? _x, _y;
    private Area? _extent;
    private bool _couldBeDegrees, _finerThanMillimetres;

    public PlaceColumns(Table table, PlaceDocument defaults)
    {
        (_table, _x, _y) = (table, table.Find("xM"), table.Find("yM"));
        _couldBeDegrees = _x is { IsMapped: false } && _y is not null && Header.Key(_x.Header) != "xm"
            && table.Find("lat") is null;
        var (hasX, hasY, hasLat, hasLon) =
            (Has("xM", defaults.XM), Has("yM", defaults.YM), Has("lat", defaults.Lat), Has("lon", defaults.Lon));
        if (defaults.NeedsPlace && !(hasX && hasY) && !(hasLat && hasLon))
        {
            throw table.Lacks("columns xM and yM, or lat and lon", hasX ? "yM" : hasY ? "xM" : hasLat ? "lon" : "lat");
        }

        bool Has(string field, double? given) => given is not null || table.Find(field) is not null;
    }

    public void Add(PlaceDocument row)
    {
        if (_couldBeDegrees && row is { XM: { } x, YM: { } y })
        {
            var place = new Point(x, y);
            _extent = _extent is { } extent ? Area.Around([extent.Corner, extent.FarCorner, place]) : new Area(place, 0, 0);
            _couldBeDegrees = Math.Abs(x) <= 180 && Math.Abs(y) <= 90
                && Math.Max(_extent.Value.WidthM, _extent.Value.HeightM) < 1;
            _finerThanMillimetres |= Math.Round(x, 3) != x || Math.Round(y, 3) != y;
        }
    }

    /// <summary>Call it after the last row.</summary>
    public void RequireMetres()
    {
        if (_couldBeDegrees && _finerThanMillimetres && _extent is { WidthM: > 0 } or { HeightM: > 0 })
        {
            throw _table.Location.Error(
                $"{_x!.Header} and {_y!.Header} could be degrees, since as metres all places lie within 1 m. If they are, add "
                + $"{_table.Options.Advice($"columns.lon={_x.Index + 1}", $"columns.lat={_y.Index + 1}")}. "
                + "If they are metres, call them xM and yM.");
        }
    }
}
