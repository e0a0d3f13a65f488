using Fleet.Missions.Comparisons;

namespace Fleet.Formats.Tests.Comparisons;

/// <summary>How the text of <c>--vary</c> is split into values, and where they lie on an axis.</summary>
public class SweepTests
{
    [Theory]
    [InlineData("a.b = 1, 2.5,-3e2", "1|2.5|-3e2", "1|2.5|-300")]
    [InlineData("a=[1,3],[2, 8]", "[1,3]|[2, 8]", "2|5")]
    [InlineData("""a={"x":[1,2],"y":"}"},"b,\"c",rotary,1e999""", """{"x":[1,2],"y":"}"}|"b,\"c"|rotary|1e999""", "|||")]
    public void A_sweep_splits_at_its_own_commas(string text, string values, string places)
    {
        var sweep = Sweep.Parse(text, default);

        Assert.Equal(values, string.Join('|', sweep.Values));
        Assert.Equal(places, string.Join('|', sweep.Values.Select(Sweep.PlaceOf)));
    }
}
