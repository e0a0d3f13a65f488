using Fleet.Formats.Binding;
using Fleet.Formats.Input;
using Fleet.Planning.Geometry;

namespace Fleet.Formats.Geography;

/// <summary>Checks positions as map files give them, with the longitude first.</summary>
internal static class Degrees
{
    /// <summary>The advice for a file in a map projection.</summary>
    public const string ReprojectAdvice = "Save the file in WGS 84 (EPSG:4326)";

    /// <summary>Returns the place, or throws with the likely cause if a coordinate is out of range.</summary>
    public static LatLon Checked(double lon, double lat, Location at) => (Math.Abs(lon), Math.Abs(lat)) switch
    {
        ( <= 180, <= 90) => new LatLon(lat, lon),
        ( <= 90, <= 180) => throw at.Expected(
            "the longitude first and then the latitude", $"{lon}, {lat}, which look swapped. Exchange them in the file"),
        ( <= 360, <= 360) => throw at.Expected("a longitude from -180 to 180 and a latitude from -90 to 90", $"{lon}, {lat}"),
        _ => throw at.Expected(
            "a longitude and a latitude", $"{lon}, {lat}, which look like projected coordinates. {ReprojectAdvice}"),
    };
}

/// <summary>The range of a latitude or a longitude.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class DegreesAttribute(double limit) : BetweenAttribute(-limit, limit)
{
    public override string Hint(double value) => Math.Abs(value) switch
    {
        <= 180 => ". Latitude and longitude look swapped. Exchange them, or for a file map them with \"columns\"",
        <= 360 => "",
        _ => ", which looks like a projected coordinate, or has lost its decimal mark. Give degrees in WGS 84, or xM and yM",
    };
}
