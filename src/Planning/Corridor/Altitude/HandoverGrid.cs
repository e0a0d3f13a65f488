using Fleet.Planning.Corridor.Speed;

namespace Fleet.Planning.Corridor.Altitude;

/// <summary>
/// The places at which the search lets one upload hand over to the next. A best flight bends only at the ends of ranges,
/// so those are on the grid. Between them it is straight, and an error in the place costs only its square.
/// </summary>
internal sealed class HandoverGrid(Coverage coverage, SpeedProblem widest, int levelCount)
{
    private const int EvenCount = 32;
    private const int JambCount = 32;
    private const int RungCount = 12;

    /// <summary>Places across each whole overlap, and those of some known flights.</summary>
    public double[][] Across(List<double[]> flightsM) => Build((upload, fromM, toM) =>
    {
        var jambsM = JambsM(upload, fromM, toM).Order().ToList();
        var count = Math.Min(JambCount, jambsM.Count);
        return Enumerable.Range(0, count).Select(jamb => jambsM[jamb * jambsM.Count / count])
            .Concat(Enumerable.Range(0, EvenCount + 1).Select(step => double.Lerp(fromM, toM, (double)step / EvenCount)))
            .Concat(flightsM.Select(flightM => flightM[upload]));
    });

    /// <summary>Places that crowd round those of one flight, so that nearby flights are priced closely.</summary>
    public double[][] Around(double[] flightM, int pass) => Build((upload, fromM, toM) =>
    {
        var rungsM = Enumerable.Range(0, RungCount).Select(rung => (toM - fromM) * Math.Pow(0.65, rung + 2 + (pass % 3 / 3.0)));
        return JambsM(upload, fromM, toM).OrderBy(jambM => Math.Abs(jambM - flightM[upload])).Take(JambCount)
            .Concat(rungsM.SelectMany(rungM => new[] { flightM[upload] - rungM, flightM[upload] + rungM }))
            .Append(flightM[upload]);
    });

    // Entry i holds the places before upload i, and the last entry the end of the corridor.
    private double[][] Build(Func<int, double, double, IEnumerable<double>> placesAfter) =>
    [
        [widest.From.PositionM],
        .. Enumerable.Range(0, widest.Windows.Length - 1).Select(upload =>
        {
            var (fromM, toM) = (widest.Windows[upload + 1].StartM, widest.Windows[upload].EndM);
            return fromM >= toM
                ? [toM]
                : placesAfter(upload, fromM, toM).Select(placeM => Math.Clamp(placeM, fromM, toM)).Distinct().Order().ToArray();
        }),
        [widest.Mission.LengthM],
    ];

    private IEnumerable<double> JambsM(int upload, double fromM, double toM) => Enumerable.Range(0, levelCount)
        .SelectMany(level =>
            new[] { coverage.Range(upload, level)?.EndM ?? toM, coverage.Range(upload + 1, level)?.StartM ?? fromM })
        .Where(jambM => jambM > fromM && jambM < toM);
}
