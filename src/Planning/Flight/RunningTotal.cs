namespace Fleet.Planning.Flight;

/// <summary>
/// The running total of something, such as energy, that accrues steadily over spans of time. A reading costs O(log n).
/// </summary>
internal sealed class RunningTotal
{
    private readonly double[] _startsS;
    private readonly double[] _endsS;

    // The total at the start of each span, and then the total after the last.
    private readonly double[] _totals;

    /// <param name="spans">In order of time and not overlapping, each with its amount. Spans of no length are ignored.</param>
    public RunningTotal(IEnumerable<(double StartS, double EndS, double Amount)> spans)
    {
        var all = spans.Where(span => span.EndS > span.StartS).ToArray();
        _startsS = Array.ConvertAll(all, span => span.StartS);
        _endsS = Array.ConvertAll(all, span => span.EndS);
        _totals = new double[all.Length + 1];
        for (var span = 0; span < all.Length; span++)
        {
            _totals[span + 1] = _totals[span] + all[span].Amount;
        }
    }

    /// <summary>All that has accrued up to a time. It is 0 before the first span, and stays level between spans.</summary>
    public double TotalAt(double timeS)
    {
        // This finds the first span that ends after the time.
        var found = Array.BinarySearch(_endsS, timeS);
        var span = found < 0 ? ~found : found + 1;
        if (span == _endsS.Length || timeS <= _startsS[span])
        {
            return _totals[span];
        }

        var amount = _totals[span + 1] - _totals[span];
        var elapsedS = timeS - _startsS[span];
        var lengthS = _endsS[span] - _startsS[span];
        return _totals[span] + (amount * elapsedS / lengthS);
    }
}
