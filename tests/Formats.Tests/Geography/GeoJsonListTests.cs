using Fleet.Formats.Input;
using Fleet.Planning.Geometry;
using Fleet.Planning.Offload;

namespace Fleet.Formats.Tests.Geography;

public class GeoJsonListTests
{
    private const string Scenario = """
        {
          "kind": "offload",
          "clients": { "generate": { "count": 1 } },
          "baseStations": { "file": "data", "defaults": { "heightM": 35 } }
        }
        """;

    [Fact]
    public void Properties_fill_fields_under_the_names_that_columns_have()
    {
        var mission = Read(
            Feature("[8.5, 47.4, 410]", """{ "SITE_ID": 17, "Height": "12.5", "owner": { "any": [] }, "x": 2680000 }"""),
            """{ "type": "Feature", "geometry": { "type": "LineString", "coordinates": [[8, 47], [9, 48]] } }""",
            Feature("[8.501, 47.4]", """{ "heightM": null, "range": 80 }""", """ "id": "east", """));

        Assert.Equal([("17", 12.5, double.PositiveInfinity), ("east", 35, 80)],
            mission.BaseStations.Select(site => (site.Id, site.HeightM, site.RangeM)));
        var place = new LocalPlane(mission.Origin.Value).ToLatLon(mission.BaseStations[1].Place);
        Assert.Equal((47.4, 8.501), (Math.Round(place.Lat, 8), Math.Round(place.Lon, 8)));
    }

    [Theory]
    [InlineData("[2683000, 1248000]", "{}",
        "features[1]: expected a longitude and a latitude, but found 2683000, 1248000, which look like projected")]
    [InlineData("[43.1, -120.5]", "{}", "look swapped")]
    [InlineData("[8.5]", "{}", "features[1]: expected a position as two numbers")]
    [InlineData("[8.5, 47.4]", """{ "height": "tall" }""", "features[1].height: expected a number")]
    [InlineData("[8.5, 47.4]", """{ "height": -1 }""", "features[1].height: expected a number from 0")]
    [InlineData("[8.5, 47.4]", """{ "height": 1, "HEIGHT": 2 }""", "only one property for heightM")]
    public void A_bad_feature_is_named(string position, string properties, string message)
    {
        var goodFeature = Feature("[8.5, 47.4]", "{}");

        var refusal = Assert.Throws<InputException>(() => Read(goodFeature, Feature(position, properties)));

        Assert.Contains(message, refusal.Message);
    }

    [Theory]
    [InlineData(
        """{ "type": "Point", "coordinates": [10, 20], "crs": { "properties": { "name": "urn:ogc:def:crs:EPSG::32616" } } }""",
        "projected")]
    [InlineData("""{ "type": "Feature", "geometry": null }""", "no geometry")]
    [InlineData("""{ "type": "LineString", "coordinates": [[8, 47], [9, 48]] }""", "only lines")]
    [InlineData("""[{ "lat": 1, "lon": 2 }]""", "a GeoJSON object")]
    public void A_file_without_usable_points_is_refused(string file, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Testing.Scenarios.WithFile(Scenario, file)).Message);

    private static string Feature(string position, string properties, string moreMembers = "") => $$"""
        { "type": "Feature", {{moreMembers}}
          "geometry": { "type": "Point", "coordinates": {{position}} }, "properties": {{properties}} }
        """;

    private static OffloadMission Read(params string[] features)
    {
        var file = $$"""{ "type": "FeatureCollection", "features": [{{string.Join(',', features)}}] }""";
        return (OffloadMission)Testing.Scenarios.WithFile(Scenario, file).Mission;
    }
}
