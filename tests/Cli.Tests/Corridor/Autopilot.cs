using System.Globalization;
using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace Fleet.Cli.Tests.Corridor;

/// <summary>Where a UAV is, in metres from lat 0, lon 30.</summary>
internal readonly record struct Fix(double XM, double YM, double AltitudeM);

/// <summary>
/// Reads an exported file and flies it, with none of the product's code. Like the real ones, it flies no slower than
/// 1 m/s, drops the fractions of a hold, and ignores holds in a fixed wing.
/// </summary>
internal static class Autopilot
{
    public const double TickS = 0.005;
    public const double EastMPerDegree = 111_319.4908, NorthMPerDegree = 110_574.2758;

    private const double ClimbMps = 3;

    /// <summary>One fix for each tick.</summary>
    public static List<Fix> Fly(string path, bool isFixedWing)
    {
        var (fixes, timeS, at) = (new List<Fix>(), 0.0, (Fix?)null);
        foreach (var step in StepsOf(path))
        {
            var to = new Fix((step.Lon - 30) * EastMPerDegree, step.Lat * NorthMPerDegree, step.AltitudeM);
            var from = at ?? to;
            var moveS = Math.Max(
                double.Hypot(to.XM - from.XM, to.YM - from.YM) / Math.Max(1, step.SpeedMps),
                    Math.Abs(to.AltitudeM - from.AltitudeM) / ClimbMps);
            var endS = timeS + moveS + (isFixedWing ? 0 : Math.Floor(step.HoldS));
            while (fixes.Count * TickS < endS)
            {
                var share = moveS > 0 ? Math.Min(1, ((fixes.Count * TickS) - timeS) / moveS) : 1;
                fixes.Add(new Fix(double.Lerp(from.XM, to.XM, share), double.Lerp(from.YM, to.YM, share),
                    double.Lerp(from.AltitudeM, to.AltitudeM, share)));
            }

            (timeS, at) = (endS, to);
        }

        return fixes;
    }

    private static IEnumerable<Step> StepsOf(string path) => Path.GetExtension(path) switch
    {
        ".plan" => FromItems(JsonNode.Parse(File.ReadAllText(path))["mission"]["items"].AsArray()
            .Select(item =>
                item["params"].AsArray().Select(value => (double?)value ?? 0).Prepend((int)item["command"]).ToArray())),
        ".waypoints" => FromItems(File.ReadLines(path).Skip(2).Select(line => Numbers(line, '\t')[3..])),
        ".csv" => File.ReadLines(path).Skip(1).Select(line => Numbers(line, ','))
            .Select(row => new Step(row[1], row[2], row[3], row[4], row[5])),
        ".geojson" => JsonNode.Parse(File.ReadAllText(path))["features"].AsArray()
            .Select(feature => (Place: feature["geometry"]["coordinates"], Facts: feature["properties"]))
            .Where(feature => (string)feature.Facts["role"] == "waypoint")
            .Select(feature => new Step(
                (double)feature.Place[1], (double)feature.Place[0], (double)feature.Facts["altitudeM"],
                    (double)feature.Facts["speedMps"], (double)feature.Facts["holdS"])),
        _ => XDocument.Load(path).Descendants().Where(element => element.Name.LocalName == "ExtendedData")
            .Select(data => Numbers(string.Join(
                ',', data.Parent.Descendants().Where(e => e.Name.LocalName is "value" or "coordinates").Select(e => e.Value)),
                ','))
            .Select(row => new Step(row[3], row[2], row[4], row[0], row[1])),
    };

    // Each item is its command and then its seven parameters.
    private static IEnumerable<Step> FromItems(IEnumerable<double[]> items)
    {
        var speedMps = 1000.0;
        foreach (var item in items)
        {
            speedMps = item[0] == 178 ? item[2] : speedMps;
            if (item[0] is 16 or 22)
            {
                yield return new Step(item[5], item[6], item[7], speedMps, item[0] == 16 ? item[1] : 0);
            }
        }
    }

    private static double[] Numbers(string line, char separator) =>
        [.. line.Split(separator).Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];

    private sealed record Step(double Lat, double Lon, double AltitudeM, double SpeedMps, double HoldS);
}
