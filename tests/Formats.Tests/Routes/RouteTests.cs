using System.Text;
using Fleet.Formats.Geography;
using Fleet.Formats.Input;
using Fleet.Formats.Routes;
using Fleet.Formats.Scenarios;
using Fleet.Planning.Geometry;

namespace Fleet.Formats.Tests.Routes;

public class RouteTests
{
    // On the equator of WGS 84.
    private const double EastMPerDegree = 111_319.4908;
    private const double NorthMPerDegree = 110_574.2758;

    [Theory]
    [InlineData("""{ "type": "LineString", "coordinates": [[0, 0], [0.01, 0, 12], [0.01, 0], [0.01, 0.02]] }""")]
    [InlineData("""
        { "type": "MultiLineString",
          "coordinates": [[[0.01, 0], [0.01, 0.02]], [[0.01, 0], [0, 0]], [[0.01, 0], [0.01, 0.02]], []] }
        """)]
    [InlineData("Name;Longitude;Latitude\r\na;0;0\r\nb;0,01;0\r\nc;0,01;0,02\r\n")]
    [InlineData("""
        <gpx><wpt lat="5" lon="5"/>
        <rte><rtept lat="0" lon="0"/><rtept lat="0" lon="0.01"/><rtept lat="0.02" lon="0.01"/></rte></gpx>
        """)]
    [InlineData("""
        <gpx><rte><rtept lat="0" lon="0"/><rtept lat="0.02" lon="0.01"/></rte>
        <trk><trkseg><trkpt lat="0" lon="0"/><trkpt lat="0" lon="0.01"/></trkseg>
        <trkseg><trkpt lat="0" lon="0.01"/><trkpt lat="0.02" lon="0.01"/></trkseg></trk></gpx>
        """)]
    [InlineData("""
        <kml xmlns="http://www.opengis.net/kml/2.2" xmlns:gx="http://www.google.com/kml/ext/2.2"><Document>
        <Placemark><LineString><coordinates> 0,0,0
          0.01, 0 </coordinates></LineString></Placemark><Placemark><Point><coordinates>5,5</coordinates></Point></Placemark>
        <Placemark><gx:Track><gx:coord>0.01 0 3</gx:coord><gx:coord>0.01 0.02 3</gx:coord></gx:Track></Placemark>
        </Document></kml>
        """)]
    public void Every_format_gives_the_same_route(string file)
    {
        var (route, scenarioPlane) = Read(file);

        Assert.Equal((0.01 * EastMPerDegree) + (0.02 * NorthMPerDegree), route.LengthM, 0.001);
        Assert.Equal(0, Geodesic.DistanceM(default, scenarioPlane.Plane.ToLatLon(route.At(0))), 0.001);
    }

    // Flinders Peak to Buninyong, the usual check of Vincenty's formula, and arcs of the equator and of a meridian.
    [Theory]
    [InlineData("lat,lon\n-37.95103342,144.42486789\n-37.65282114,143.92649554", 54_972.271)]
    [InlineData("lat,lon\n0,179\n0,-179", 2 * EastMPerDegree)]
    [InlineData("lat,lon\n0,20\n2,20", 221_149.453)]
    public void Lengths_are_geodesic(string file, double lengthM) =>
        Assert.Equal(lengthM, Read(file).Route.LengthM, lengthM * 1e-6);

    [Fact]
    public void Pieces_in_any_order_and_direction_give_the_direction_of_most_of_the_length()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 200; trial++)
        {
            var corners = RandomCornersGoingEast(random);
            var pieces = corners.Zip(corners.Skip(1), PieceInEitherDirection).ToArray();
            random.Shuffle(pieces);
            var netEastM = pieces.Sum(piece => piece.Points[1].XM - piece.Points[0].XM);

            var line = new Stitcher(pieces, joinM: 1, _ => "", default).Stitch().Distinct();

            Assert.Equal(netEastM > -0.01 ? corners : Enumerable.Reverse(corners), line);
        }

        LinePiece PieceInEitherDirection(Point a, Point b) => new(random.Next(2) == 0 ? [a, b] : [b, a], default);
    }

    [Fact]
    public void A_route_can_be_reversed_simplified_and_joined_across_a_gap()
    {
        const string Wobbly = "x,y\n0,0\n50,1\n100,0\n100,30";
        var withGap = Lines("[0, 0], [0.01, 0]", "[0.0101, 0], [0.02, 0]");

        Assert.Equal(new Point(100, 30), Read(Wobbly, route => route.Reverse = true).Route.At(0));
        Assert.Equal(130, Read(Wobbly, route => route.SimplifyM = 2).Route.LengthM);
        Assert.Equal(0.02 * EastMPerDegree, Read(withGap, route => route.JoinM = 12).Route.LengthM, 0.001);
    }

    [Fact]
    public void A_ring_starts_where_its_first_piece_does()
    {
        var (route, _) = Read(Lines("[0.01, 0], [0.01, 0.01], [0, 0]", "[0, 0], [0.01, 0]"));

        Assert.Equal(0, route.At(0).DistanceTo(route.At(route.LengthM)), 0.001);
        Assert.True(route.At(100).YM > route.At(0).YM + 99);
    }

    [Theory]
    [InlineData("[0.01, 0], [0.01, 0.01]", "fork at lat 0.000000, lon 0.010000 (features[0], features[1], features[2])")]
    [InlineData("[0.005, 0.01], [0.005, 0]", "fork at lat 0.000000, lon 0.005000 (features[2])")]
    [InlineData("[0.03, 0], [0.0201, 0]",
        "break of 11.13 m between lat 0.000000, lon 0.020000 (features[1]) and lat 0.000000, lon 0.020100 (features[2])")]
    public void A_fork_or_a_break_is_named_by_its_place(string third, string message)
    {
        var file = Lines("[0, 0], [0.01, 0]", "[0.01, 0], [0.02, 0]", third);

        Assert.Contains(message, Assert.Throws<InputException>(() => Read(file)).Message);
    }

    [Theory]
    [InlineData("""{ "type": "Point", "coordinates": [1, 2] }""", "no line")]
    [InlineData("lat,lon\n1,2\n1,2", "two different places")]
    [InlineData("""{ "type": "LineString", "coordinates": [[300000, 4770000], [300100, 4770000]] }""", "projected")]
    [InlineData(
        "<kml><LineString>\n<coordinates>1,2 3;4</coordinates></LineString></kml>", "line 2: expected longitude,latitude")]
    [InlineData("<html/>", "a <kml> or a <gpx>")]
    [InlineData("lat,lon,x,y\n1,2,,\n,,3,4", "line 3")]
    public void A_file_without_a_route_is_refused(string file, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(file)).Message);

    [Fact]
    public void Stretches_and_nearest_places_match_a_walk_along_a_tangled_line()
    {
        var random = new Random(2);
        for (var trial = 0; trial < 40; trial++)
        {
            var route = Route.Flat(Enumerable.Range(0, 12).Select(_ => new Point(random.Next(100), random.Next(100))));
            var site = new Point(random.Next(-20, 120), random.Next(-20, 120));
            var radiusM = 5.005 + random.Next(40);
            var walk = Enumerable.Range(0, 4001).Select(step => route.LengthM * step / 4000)
                .Select(alongM => (AlongM: alongM, AwayM: route.At(alongM).DistanceTo(site))).ToArray();

            var stretches = route.StretchesWithin(site, radiusM);

            Assert.All(walk, step => Assert.Equal(
                step.AwayM <= radiusM, stretches.Exists(part => part.StartM <= step.AlongM && step.AlongM <= part.EndM + 1e-9)));
            Assert.InRange(walk.Min(step => step.AwayM) - route.Nearest(site).AwayM, -1e-9, 0.2);
        }
    }

    [Fact]
    public void A_range_keeps_its_size_far_from_the_middle_of_a_long_route()
    {
        var (route, scenarioPlane) = Read("lat,lon\n0,0\n0,8");
        var site = scenarioPlane.Plane.ToPoint(new LatLon(300 / NorthMPerDegree, 0.1));

        var (startM, endM) = Assert.Single(route.StretchesWithin(site, 500));

        Assert.Equal((0.1 * EastMPerDegree) - 400, startM, 0.05);
        Assert.Equal((0.1 * EastMPerDegree) + 400, endM, 0.05);
    }

    // Some steps are shorter than the gap that may be joined.
    private static Point[] RandomCornersGoingEast(Random random)
    {
        var corners = new Point[random.Next(2, 12)];
        var xM = 0.0;
        for (var index = 0; index < corners.Length; index++)
        {
            xM += random.Next(2) == 0 ? 0.3 : 50 + random.NextDouble();
            corners[index] = new Point(xM, 0);
        }

        return corners;
    }

    // Makes a GeoJSON file with one feature for each list of positions.
    private static string Lines(params string[] lines)
    {
        var features = lines.Select(
            line => $$"""{ "type": "Feature", "geometry": { "type": "LineString", "coordinates": [{{line}}] } }""");
        return $$"""{ "type": "FeatureCollection", "features": [{{string.Join(',', features)}}] }""";
    }

    private static (Route Route, ScenarioPlane Plane) Read(string file, Action<RouteDocument> change = null)
    {
        var document = new RouteDocument { File = "route", At = new Location("scenario.json") };
        change?.Invoke(document);
        var context = new ScenarioContext((name, _) => InputFile.FromBytes(name, Encoding.UTF8.GetBytes(file)), _ => { });
        return RouteReader.Read(document, origin: null, context);
    }
}
