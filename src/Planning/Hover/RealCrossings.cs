using Fleet.Planning.Flight;
using Fleet.Planning.Flight.Sorties;

namespace Fleet.Planning.Hover;

/// <summary>Reads the crossings of a real tour from its sortie. The take-off and the landing are outside the tour.</summary>
internal sealed class RealCrossings
{
    private readonly Sortie _sortie;
    private readonly double _endS;
    private readonly SortieSegment[] _moves;
    private readonly double[] _moveEndsS;
    private readonly RunningTotal _spentJ;

    /// <param name="endS">When the tour ends and the landing begins.</param>
    public RealCrossings(Sortie sortie, double endS)
    {
        _sortie = sortie;
        _endS = endS;
        _moves = [.. sortie.Segments.Where(segment => segment.Phase == SortiePhase.Work && !IsHold(segment))];
        _moveEndsS = Array.ConvertAll(_moves, move => move.To.TimeS);
        _spentJ = new RunningTotal(_moves.Select(move => (move.From.TimeS, move.To.TimeS, move.To.EnergyJ - move.From.EnergyJ)));
    }

    /// <summary>The UAV at a time. After the tour, it is where the tour ended.</summary>
    public SortiePoint PointAt(double timeS) => _sortie.At(Math.Min(timeS, _endS));

    /// <summary>The energy of the crossings so far, without that of the stops.</summary>
    public double SpentJ(double timeS) => _spentJ.TotalAt(timeS);

    /// <summary>The speed over the ground, which is 0 at a stop and in a climb.</summary>
    public double SpeedMps(double timeS)
    {
        var found = Array.BinarySearch(_moveEndsS, timeS);
        var index = found < 0 ? ~found : found;
        if (index == _moves.Length || timeS < _moves[index].From.TimeS)
        {
            return 0;
        }

        var move = _moves[index];
        return double.Lerp(move.StartMps, move.EndMps, (timeS - move.From.TimeS) / move.DurationS);
    }

    private static bool IsHold(SortieSegment segment) => segment.LengthM == 0 && segment.From.AltitudeM == segment.To.AltitudeM;
}
