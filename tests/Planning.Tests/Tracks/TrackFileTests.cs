using Fleet.Formats.Results;
using Fleet.Planning.Flight;
using Fleet.Planning.Flight.Sorties;

namespace Fleet.Planning.Tests.Tracks;

/// <summary>The times of the rows of track.csv.</summary>
public class TrackFileTests
{
    [Theory]
    [InlineData(10, 0.1)]
    [InlineData(10.000001, 0.1)]
    [InlineData(0.01, 1)]
    public void Rows_are_evenly_spaced_and_never_more_than_a_slot_apart(double durationS, double slotS)
    {
        var track = Write(durationS, slotS, TrackFile.MaxSteps, Assert.Fail);

        Assert.Equal((0, durationS), (track.Rows[0].TimeS, track.Rows[^1].TimeS));
        Assert.All(track.Steps, step => Assert.True(step.DurationS <= slotS));
        Assert.All(track.Steps, step => Assert.Equal(durationS / track.Steps.Length, step.DurationS, 1e-12));
    }

    [Fact]
    public void A_flight_with_too_many_slots_is_written_whole_in_fewer_rows_with_a_warning()
    {
        var warnings = new List<string>();

        var track = Write(durationS: 100, slotS: 0.1, maxSteps: 50, warnings.Add);

        Assert.Equal((51, 100), (track.Rows.Length, track.Rows[^1].TimeS));
        Assert.Contains("a row every 2 s", Assert.Single(warnings));
    }

    private static Track Write(double durationS, double slotS, int maxSteps, Action<string> warn)
    {
        var sortie = new SortieBuilder(new FlightModel(Airframe.Rotary, FlightConditions.None), takeOffPlace: default);
        sortie.Hold(durationS, energyJ: 1);

        using var scratch = new Scratch();
        using var folder = new OutputFolder(scratch.Root);
        new TrackFile(folder).Write(sortie.Build(), slotS, warn, maxSteps);
        folder.Commit();
        return Track.Read(scratch.PathOf("track.csv"));
    }
}
