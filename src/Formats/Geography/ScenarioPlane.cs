using Fleet.Formats.Input;
using Fleet.Formats.Scenarios;
using Fleet.Planning.Geometry;

namespace Fleet.Formats.Geography;

/// <summary>Brings a scenario's places, in metres or in degrees, onto one plane.</summary>
internal sealed class ScenarioPlane
{
    /// <param name="origin">Where the scenario puts (0, 0). Without it, that is the middle of the places in degrees.</param>
    /// <param name="morePlaces">Places in degrees that are not entries, such as where a trace starts.</param>
    public ScenarioPlane(OriginDocument? origin, IReadOnlyCollection<PlaceDocument> entries, IEnumerable<LatLon> morePlaces,
        ScenarioContext context)
    {
        LatLon[] degrees = [.. entries.Select(entry => entry.Degrees()).OfType<LatLon>(), .. morePlaces];
        if (origin is not null)
        {
            Plane = new LocalPlane(new LatLon(origin.Lat, origin.Lon));
        }
        else if (degrees.Length > 0)
        {
            Plane = LocalPlane.CentredOn(degrees);
            IsCentredOnPlaces = true;
        }

        if (IsCentredOnPlaces && entries.FirstOrDefault(entry => entry.Degrees() is null) is { } inMetres)
        {
            context.Warn(
                $"{inMetres.At}: xM and yM count from lat {Plane!.Origin.Lat:F6}, lon {Plane.Origin.Lon:F6}, the middle of "
                + "the places in degrees. Set \"origin\" to choose that point.");
        }
    }

    /// <summary>The projection from degrees, or null where nothing ties the scenario to the Earth.</summary>
    public LocalPlane? Plane { get; }

    /// <summary>Whether the origin was worked out from the places, rather than given.</summary>
    public bool IsCentredOnPlaces { get; }

    /// <summary>Returns an entry's place on the plane, whether it was given in metres or in degrees.</summary>
    public Point PointOf(PlaceDocument entry) =>
        entry.Degrees() is { } degrees ? PointOf(degrees, entry.At) : new Point(entry.XM!.Value, entry.YM!.Value);

    /// <summary>Projects a place onto the plane, which must exist. Throws if the place is too far from the origin.</summary>
    public Point PointOf(LatLon place, Location at)
    {
        if (Plane!.ChordM(place) <= Limits.PlaneRadiusM)
        {
            return Plane.ToPoint(place);
        }

        throw at.Expected(
            $"a place within {Limits.PlaneRadiusM / 1000} km of lat {Plane.Origin.Lat:0.####}, lon {Plane.Origin.Lon:0.####}, "
            + "the scenario's origin",
            $"lat {place.Lat}, lon {place.Lon}. Check that no latitude and longitude are swapped");
    }
}
