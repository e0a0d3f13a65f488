using System.Globalization;

namespace Fleet.Testing;

/// <summary>A row of track.csv.</summary>
internal readonly record struct TrackRow(double TimeS, double XM, double YM, double AltitudeM);

/// <summary>The flight between two neighbouring rows of a track.</summary>
internal readonly record struct TrackStep(TrackRow From, TrackRow To)
{
    public double DurationS => To.TimeS - From.TimeS;

    public double EastMps => (To.XM - From.XM) / DurationS;

    public double NorthMps => (To.YM - From.YM) / DurationS;

    public double GroundSpeedMps => double.Hypot(EastMps, NorthMps);

    public double ClimbM => To.AltitudeM - From.AltitudeM;

    /// <summary>Whether it covers any ground, beyond rounding.</summary>
    public bool IsMoving => GroundSpeedMps > 1e-8;
}

/// <summary>The rows of a track.csv that has one sortie.</summary>
internal sealed class Track(TrackRow[] rows)
{
    private readonly double[] _timesS = Array.ConvertAll(rows, row => row.TimeS);

    public TrackRow[] Rows => rows;

    public TrackStep[] Steps { get; } = [.. rows.Zip(rows.Skip(1), (from, to) => new TrackStep(from, to))];

    public static Track Read(string path)
    {
        var lines = File.ReadAllLines(path);
        Assert.Equal("sortie,uav,timeS,xM,yM,altitudeM", lines[0]);
        return new Track([.. lines.Skip(1).Select(ParseRow)]);
    }

    /// <summary>The UAV at two times, and at every row between them.</summary>
    public IEnumerable<TrackRow> Between(double fromS, double toS) =>
        [At(fromS), .. rows[FirstFrom(fromS)..Math.Max(FirstFrom(fromS), FirstFrom(toS))], At(toS)];

    /// <summary>The UAV at a time, on the straight line between the rows on either side.</summary>
    public TrackRow At(double timeS)
    {
        var (from, to) = Steps[Math.Clamp(FirstFrom(timeS) - 1, 0, Steps.Length - 1)];
        var share = (timeS - from.TimeS) / (to.TimeS - from.TimeS);
        return new TrackRow(
            timeS,
            double.Lerp(from.XM, to.XM, share),
            double.Lerp(from.YM, to.YM, share),
            double.Lerp(from.AltitudeM, to.AltitudeM, share));
    }

    /// <summary>
    /// The altitude of the row at a time, or else those of the rows on either side. A climb starts and ends at once, so a line
    /// between two rows would cut its corner.
    /// </summary>
    public double[] AltitudesAt(double timeS)
    {
        var next = Math.Clamp(FirstFrom(timeS), 1, rows.Length - 1);
        return rows[next].TimeS == timeS ? [rows[next].AltitudeM] : [rows[next - 1].AltitudeM, rows[next].AltitudeM];
    }

    private static TrackRow ParseRow(string line)
    {
        var cells = line.Split(',');
        Assert.True(cells is ["1", not "", _, _, _, _], line);
        var numbers = Array.ConvertAll(cells[2..], cell => double.Parse(cell, CultureInfo.InvariantCulture));
        return new TrackRow(numbers[0], numbers[1], numbers[2], numbers[3]);
    }

    private int FirstFrom(double timeS)
    {
        var found = Array.BinarySearch(_timesS, timeS);
        return found >= 0 ? found : ~found;
    }
}
