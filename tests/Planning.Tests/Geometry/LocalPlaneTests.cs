using Fleet.Planning.Geometry;

namespace Fleet.Planning.Tests.Geometry;

/// <summary>Checks the projection between degrees and metres.</summary>
public class LocalPlaneTests
{
    // The tabulated lengths of a degree on WGS 84.
    [Theory]
    [InlineData(0, 110_574, 111_320)]
    [InlineData(45, 111_132, 78_847)]
    [InlineData(-60, 111_412, 55_800)]
    public void A_hundredth_of_a_degree_has_its_known_length(double lat, double northMPerDegree, double eastMPerDegree)
    {
        var plane = new LocalPlane(new LatLon(lat, 20));

        Assert.Equal(northMPerDegree / 100, plane.ToPoint(new LatLon(lat + 0.01, 20)).YM, 0.02);
        Assert.Equal(eastMPerDegree / 100, plane.ToPoint(new LatLon(lat, 20.01)).XM, 0.02);
    }

    [Fact]
    public void Places_come_back_from_the_plane_across_the_date_line()
    {
        LatLon[] places = [new(-16.5, 179.6), new(-17.2, -179.7)];
        var plane = LocalPlane.CentredOn(places);

        Assert.Equal(179.95, plane.Origin.Lon, 1e-9);
        Assert.All(places, place =>
        {
            var roundTrip = plane.ToLatLon(plane.ToPoint(place));
            Assert.Equal(place.Lat, roundTrip.Lat, 1e-10);
            Assert.Equal(place.Lon, roundTrip.Lon, 1e-10);
        });
    }
}
