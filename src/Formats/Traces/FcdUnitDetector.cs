using Fleet.Formats.Input;
using Fleet.Planning.Geometry;

namespace Fleet.Formats.Traces;

/// <summary>Works out whether the x and y of a SUMO trace are metres or degrees, from the evidence in the file.</summary>
internal sealed class FcdUnitDetector
{
    // No trace that UAVs could serve spans more degrees than this.
    private const double MaxSpanDegrees = 5;

    // A degree is some 100 km, so against the reported speeds the two units are far apart. This lies between them.
    private const double ThresholdMPerUnit = 300;

    // Two decimals of a degree would be a kilometre, so a trace that has no more than two is in metres.
    private const int MetreDecimals = 2;

    // A whole trace within 10 cm would be no trace, so a smaller span is in degrees.
    private const double MinSpanM = 0.1;

    private static readonly Area Globe = new(new Point(-180, -90), 360, 180);

    private bool _isDeclaredInDegrees;
    private bool _isFinerThanCentimetres;

    // These two are in the file's own unit, whichever that is.
    private Area? _extent;
    private double _movedUnits;

    private double _drivenM;

    /// <summary>Notes that the file itself says it is in degrees.</summary>
    public void DeclareDegrees() => _isDeclaredInDegrees = true;

    public void AddPlace(Point place)
    {
        _isFinerThanCentimetres |=
            Math.Round(place.XM, MetreDecimals) != place.XM || Math.Round(place.YM, MetreDecimals) != place.YM;
        if (_extent is not { } extent)
        {
            _extent = new Area(place, 0, 0);
        }
        else if (!extent.Contains(place))
        {
            _extent = Area.Around([extent.Corner, extent.FarCorner, place]);
        }
    }

    /// <summary>Notes one move of a vehicle, as its coordinates measure it and as its reported speed does.</summary>
    public void AddMove(double movedUnits, double drivenM)
    {
        _movedUnits += movedUnits;
        _drivenM += drivenM;
    }

    /// <summary>Decides the unit after the last sample. Throws if the trace could be in either.</summary>
    public bool LooksLikeDegrees(Location file)
    {
        if (_isDeclaredInDegrees)
        {
            return true;
        }

        if (_extent is not { } extent)
        {
            return false;
        }

        var span = Math.Max(extent.WidthM, extent.HeightM);
        if (!Globe.Contains(extent.Corner) || !Globe.Contains(extent.FarCorner) || span > MaxSpanDegrees)
        {
            return false;
        }

        if (_drivenM > 0 && _movedUnits > 0)
        {
            return _movedUnits < _drivenM / ThresholdMPerUnit;
        }

        if (!_isFinerThanCentimetres)
        {
            return false;
        }

        if (span is > 0 and < MinSpanM)
        {
            return true;
        }

        throw file.Error("x and y could be metres or degrees, and there are no speeds to show which. "
            + "Add \"coordinates\": \"metres\" or \"degrees\" beside \"file\" in the scenario.");
    }
}
