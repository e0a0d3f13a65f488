namespace Fleet.Planning.Flight;

/// <summary>
/// The running total of something, such as energy, that accrues steadily over spans of time. A reading costs O(log n).
/// </summary>
internal sealed class RunningTotal
{
    private readonly double[] _startsS, _endsS, _totals;

    /// <param name="spans">In order of time and not overlapping, each with all that accrues in it.</param>
    public RunningTotal(IEnumerable<(double StartS, double EndS, double Amount)> spans)
    {
        var all = spans.Where(span => span.EndS > span.StartS).ToArray();
        (_startsS, _endsS) = (Array.ConvertAll(all, span => span.StartS), Array.ConvertAll(all, span => span.EndS));
        _totals = new double[all.Length + 1];
        for (var span = 0; span < all.Length; span++)
        {
            _totals[span + 1] = _totals[span] + all[span].Amount;
        }
    }

    public double TotalAt(double timeS)
    {
        var found = Array.BinarySearch(_endsS, timeS);
        var span = found < 0 ? ~found : found + 1;
        return span == _endsS.Length || timeS <= _startsS[span]
            ? _totals[span]
            : _totals[span] + ((_totals[span + 1] - _totals[span]) * (timeS - _startsS[span]) / (_endsS[span] - _startsS[span]));
    }
}
