using System.Text;
using Fleet.Formats.Input;

namespace Fleet.Formats.Tests.Tables;

public class AmbiguityTests
{
    // Each file is refused with its cause, and with the setting that the message offers it reads as the plain one does.
    [Theory]
    [InlineData("base stations", "x;y\n1,234;2\n", "line 2: x: \"1,234\" could be a decimal or thousands",
        "decimalMark=comma", "x,y\n1.234,2\n")]
    [InlineData("base stations", "x;y\n1.234;2\n2.5;9\n3,5;30\n", "line 2: x: \"1.234\" could be a decimal or thousands",
        "decimalMark=point", "x,y\n1.234,2\n2.5,9\n3.5,30\n")]
    [InlineData("trace", "time,x,y\n01/02/2026 23:59:59,0,0\n02/02/2026 00:00:00,9,9\n",
        "line 2: time: \"01/02/2026 23:59:59\" could have the day or the month first. Add \"dateOrder\": \"day-first\" beside",
        "dateOrder=day-first", "time,x,y\n0,0,0\n1,9,9\n")]
    [InlineData("trace", "time,x,y\n2/1/2026 11:59:59 PM,0,0\n2/2/2026 12:00:00 AM,9,9\n", "day or the month first",
        "dateOrder=month-first", "time,x,y\n0,0,0\n1,9,9\n")]
    [InlineData("base stations", "lat,lon\n144.9,-37.8\n", "144.9. Latitude and longitude look swapped",
        """columns={"lat": "lon", "lon": "lat"}""", "lat,lon\n-37.8,144.9\n")]
    [InlineData("base stations", "X,Y\n8.50012,50.1\n8.5013,50.1011\n", "add \"columns\": {\"lon\": 1, \"lat\": 2} beside",
        """columns={"lon": 1, "lat": 2}""", "lon,lat\n8.50012,50.1\n8.5013,50.1011\n")]
    [InlineData("base stations", "lat,lon\n5200000,410000\n", "looks like a projected coordinate",
        """columns={"yM": "lat", "xM": "lon"}""", "y,x\n5200000,410000\n")]
    [InlineData(
        "clients", "id,x,y,time\na,1,2,morning\n", "line 2: time: expected seconds", "columns.timeS=false", "id,x,y\na,1,2\n")]
    [InlineData("base stations", "T,t,y\n1,2,3\n", "expected columns xM and yM, or lat and lon", "columns.xM=t", "x,y\n2,3\n")]
    public void What_could_be_read_in_two_ways_is_refused_until_settled(
        string reader, string text, string message, string setting, string plain)
    {
        var sample = Samples.Tables[reader];

        Assert.Contains(message, Assert.Throws<InputException>(() => sample.Outcome(Encoding.UTF8.GetBytes(text))).Message);
        Assert.Equal(sample.Outcome(Encoding.UTF8.GetBytes(plain)), sample.Outcome(Encoding.UTF8.GetBytes(text), setting));
    }

    [Theory]
    [InlineData("base stations", "x;y\n1.234;2,5\n0.5;7\n", "x,y\n1.234,2.5\n0.5,7\n")]
    [InlineData("base stations", "x,y\n1.234,\"2,5\"\n", "x,y\n1234,2.5\n")]
    [InlineData("trace", "time;x;y\n13.02.2026 9:00;0;0\n13.02.2026 09:00:01,0;9;9\n", "time,x,y\n0,0,0\n1,9,9\n")]
    [InlineData("trace", "time;x;y\n2026-03-01;0;0\n2026-03-01t01:00:00,5+0100;9;9\n", "time,x,y\n0,0,0\n0.5,9,9\n")]
    public void What_the_table_itself_settles_needs_no_setting(string reader, string text, string plain)
    {
        var sample = Samples.Tables[reader];

        Assert.Equal(sample.Outcome(Encoding.UTF8.GetBytes(plain)), sample.Outcome(Encoding.UTF8.GetBytes(text)));
    }

    [Theory]
    [InlineData("nodes", "id,startM,endM,uploadS\na,1,2,3\nb,9,4,3\n", "data: line 3: expected startM at or before endM")]
    [InlineData("nodes", "id,startM,endM,uploadS\na,1,2,-3\n", "data: line 2: uploadS: expected a number from 0")]
    [InlineData("devices", "id,x,y,dataKB\na,1,2,NaN\n", "data: line 2: dataKB: expected a number")]
    [InlineData("devices", "id,x,y\né,1,2\nb,1,2\ne\u0301,3,4\n", "data: line 4: expected an id of its own")]
    [InlineData("trace", "time,x,y,taskMB\n0,1,2,-1\n", "data: line 2: taskMB: expected a number from 0")]
    [InlineData("trace", "time,x,y\n23:59:59,0,0\n00:00:01,9,9\n", "both sides of midnight")]
    [InlineData("clients", "id,x,y\na,1,2\nb,3,4\nTotal,4,6\n",
        "data: line 4: expected an item, but found what looks like a row of totals")]
    [InlineData("clients", "id x y note\na 1 2 new\n3 4 5\n", "data: line 3: expected 4 cells")]
    [InlineData("clients", "x,y\n1,2\n", "clients.columns: unknown field \"lom\". Did you mean \"lon\"?", "columns.lom=1")]
    [InlineData(
        "clients", "x,y\n1,2\n", "data: line 1: expected a column \"East\", as clients.columns.xM says", "columns.xM=East")]
    [InlineData("clients", "x,y\n1,2\n", "clients.columns.id: expected a position from 1 to 2", "columns.id=3")]
    [InlineData("clients", "x,y\n1,2\n", "clients.columns.xM: expected a header, a position from 1", "columns.xM=0")]
    [InlineData("clients", "1,oops\n3,4\n", "data: line 1: column 2: expected a number", """columns={"xM": 1, "yM": 2}""")]
    [InlineData("FCD", null, "clients.columns: the file is XML", "columns.xM=1")]
    [InlineData("GeoJSON points", null, "expected the name of a property", "columns.uploadS=1")]
    [InlineData("GeoJSON points", null, "expected a property that some feature has", "columns.computeS=cpu")]
    [InlineData("flight log", "t;speed;power\n0;1,234;2\n", "Add --set decimalMark=comma")]
    public void A_wrong_table_or_mapping_is_named(string reader, string? text, string message, params string[] settings)
    {
        var sample = Samples.Named(reader);
        var content = Encoding.UTF8.GetBytes(text ?? sample.Text);

        Assert.Contains(message, Assert.Throws<InputException>(() => sample.Outcome(content, settings)).Message);
    }

    [Fact]
    public void A_property_of_a_feature_can_be_mapped_too()
    {
        var sample = Samples.Others["GeoJSON points"];

        Assert.Equal(
            sample.Outcome(sample.Bytes),
            sample.Outcome(Encoding.UTF8.GetBytes(sample.Text.Replace("uploadS", "Dauer")), "columns.uploadS=Dauer"));
    }

    [Fact]
    public void A_column_in_another_unit_is_not_passed_over_in_silence()
    {
        var warnings = new List<string>();
        byte[] table = [.. "x,y,Height (ft),owner\n1,2,90,us\n"u8];

        Testing.Scenarios.WithFiles(Samples.Tables["base stations"].Scenario, new() { ["data"] = table }, warn: warnings.Add);

        Assert.Equal(["data: the column \"Height (ft)\" was passed over, as it is not in the unit of heightM."], warnings);
    }
}
