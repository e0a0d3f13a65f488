namespace Fleet.Planning.Corridor.Deadlines;

/// <summary>
/// What <see cref="InteriorPoint"/> keeps for one lag. The lag has a duration of its own, which stays strictly inside its
/// limits, and each limit has a dual price. The time between the lag's events comes to match that duration as it converges.
/// </summary>
internal struct LagVariables
{
    public readonly int From;
    public readonly int To;
    public readonly double MinS;

    /// <summary>The length that is flown in the lag, or 0 if its price is fixed.</summary>
    public readonly double LengthM;

    /// <summary>By how much the duration exceeds its lower limit.</summary>
    public double LowerSlackS;

    /// <summary>By how much the duration is under its upper limit. It is infinite without one.</summary>
    public double UpperSlackS;

    /// <summary>By how much the time between the lag's events exceeds its own duration.</summary>
    public double ResidualS;

    public double LowerDualW;
    public double UpperDualW;

    /// <summary>The first derivative of the cost by the duration.</summary>
    public double PriceW;

    /// <summary>The second derivative of the cost by the duration.</summary>
    public double Curvature;

    /// <summary>The curvature with that of the limits' barriers added, which is the lag's weight in the Laplacian.</summary>
    public double Stiffness;

    // The dual prices at which each slack times its price would be the target.
    public double LowerTargetW;
    public double UpperTargetW;

    // The Newton direction: what a whole step adds to the duration and to each dual price.
    public double MoveS;
    public double LowerMoveW;
    public double UpperMoveW;

    /// <summary>Starts with every event at time 0, and with each slack times its dual price at the typical energy.</summary>
    public LagVariables(PricedLag priced, double typicalS, double typicalJ)
    {
        From = priced.Lag.From;
        To = priced.Lag.To;
        MinS = priced.Lag.MinS;
        PriceW = priced.PriceW;
        LengthM = priced.LengthM;

        var widthS = priced.Lag.MaxS - MinS;
        LowerSlackS = Math.Min(Math.Max(typicalS, Math.Abs(MinS)), widthS / 2);
        UpperSlackS = widthS - LowerSlackS;
        ResidualS = -(MinS + LowerSlackS);
        LowerDualW = typicalJ / LowerSlackS;
        UpperDualW = typicalJ / UpperSlackS;
    }

    public readonly bool HasUpperLimit => double.IsFinite(UpperSlackS);
}
