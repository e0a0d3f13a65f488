using Fleet.Planning.Flight.Sorties;

namespace Fleet.Formats.Results;

/// <summary>Writes track.csv: where the UAV is, at even times from the first instant of its sortie to the last.</summary>
internal sealed class TrackFile(OutputFolder folder)
{
    /// <summary>The most steps in a track. That is 55 hours at the default slot, and about 150 MB.</summary>
    public const int MaxSteps = 2_000_000;

    private const string Name = "track.csv";
    private const int SortieNumber = 1;
    private const string Uav = "u1";

    // Steps stay this share short of a slot, so that rounding cannot put two rows more than a slot apart.
    private const double RoundingShare = 1e-8;

    private readonly CsvFile _rows = new(folder.Create(Name), "sortie", "uav", "timeS", "xM", "yM", "altitudeM");

    /// <summary>Writes a row at least every slot, or else warns that the flight is too long for that.</summary>
    public void Write(Sortie sortie, double slotS, Action<string> warn, int maxSteps = MaxSteps)
    {
        var neededSteps = Math.Ceiling(sortie.DurationS / slotS * (1 + RoundingShare));
        var stepCount = (int)Math.Min(neededSteps, maxSteps);
        var stepS = sortie.DurationS / stepCount;
        if (neededSteps > maxSteps)
        {
            warn($"{Name} has a row every {stepS:0.####} s, and not every {slotS} s, as it holds at most {maxSteps:N0} steps.");
        }

        for (var step = 0; step < stepCount; step++)
        {
            WriteRow(sortie.At(sortie.Start.TimeS + (step * stepS)));
        }

        WriteRow(sortie.End);
    }

    private void WriteRow(SortiePoint point) =>
        _rows.Add(SortieNumber).Add(Uav).Add(point.TimeS).Add(point.Place.XM).Add(point.Place.YM).Add(point.AltitudeM).EndRow();
}
