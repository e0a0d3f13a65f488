namespace Fleet.Planning.Corridor.Deadlines;

/// <summary>The least and the most time, both included, from one event of a <see cref="Timetable"/> to another.</summary>
internal readonly record struct TimeLag(int From, int To, double MinS, double MaxS = double.PositiveInfinity);

/// <summary>A lag that costs the energy of flying a length in it, if that is given, or else a price for each second.</summary>
internal readonly record struct PricedLag(TimeLag Lag, double PriceW = 0, double LengthM = 0);
