// Where to change speed and where to hold, so that the model autopilots serve every node on the least energy. Their response
// has steps and kinks, so this is a random local search: change one mark, fly, and keep the change if it costs less. Time that
// a node lacks has a price, which rises until nothing lacks. The stream is seeded and the work is counted in fixes, so the
// result is always the same, and a long mission just gets fewer tries.

using Fleet.Planning.Missions;

namespace Fleet.Planning.Flight.Autopilots;

/// <summary>Improves speed marks that are already safe.</summary>
internal sealed class MarkSearch(CorridorTrial trial, CancellationToken cancellation)
{
    private const int TriesPerMark = 150;
    private const int MaxFixes = 500_000;

    // Prices, in seconds of hovering: of a second that is short or late, at the start and at the end of a search; of a
    // decision that the real autopilot might take otherwise; and of a mark.
    private const double FirstShortPrice = 1.2;
    private const double LastShortPrice = 12;
    private const double CloseCallPrice = 10;
    private const double MarkPrice = 0.3;

    // The largest steps, and by how many times the smallest are smaller.
    private const double MaxShiftM = 80;
    private const double MaxSpeedShare = 0.4;
    private const double MaxHoldStepS = 4;
    private const double StepRange = 40;

    // About what a stop adds to a flight, before any hold.
    private const double StopS = 6;

    // The small changes are tried three times as often as those that alter the flight's shape.
    private static readonly Change[] SmallChanges =
        [Change.Speed, Change.Place, Change.PlaceAndSpeed, Change.PlaceAndSpeedBefore];

    private static readonly Change[] Changes = [.. SmallChanges, .. SmallChanges, .. Enum.GetValues<Change>()];

    private readonly double _hoverW = trial.Model.PowerW(default);
    private SeededRandom _random = new(seed: 0, stream: 0);

    private enum Change
    {
        Speed,
        Place,
        PlaceAndSpeed,
        PlaceAndSpeedBefore,
        Remove,
        Split,
        MoveToCorner,
        Stop,
    }

    /// <summary>Searches from each start, and returns the cheapest safe marks, which may be a start itself.</summary>
    public List<SpeedMark> Best(params List<SpeedMark>[] starts)
    {
        var improved = starts.Select(start => MarkRepair.Repair(trial, Improve(start), slows: true, cancellation));
        return starts.Concat(improved).MinBy(marks => CostJ(marks, trial.Run(marks), LastShortPrice))!;
    }

    private List<SpeedMark> Improve(List<SpeedMark> marks)
    {
        var result = trial.Run(marks);
        var hasChoices = marks.Count > 1 || result.LateS > 0;
        var tries = hasChoices ? Math.Min(TriesPerMark * marks.Count, MaxFixes / result.FixCount) : 0;
        for (var attempt = 0; attempt < tries; attempt++)
        {
            cancellation.ThrowIfCancellationRequested();
            var price = FirstShortPrice * Math.Pow(LastShortPrice / FirstShortPrice, Math.Pow((double)attempt / tries, 2));
            var changed = Changed(marks);
            if (changed.SequenceEqual(marks))
            {
                continue;
            }

            var changedResult = trial.Run(changed);
            if (CostJ(changed, changedResult, price) < CostJ(marks, result, price))
            {
                marks = changed;
                result = changedResult;
            }
        }

        return marks;
    }

    private double CostJ(List<SpeedMark> marks, TrialResult result, double shortPrice)
    {
        var lackS = result.ShortS.Sum() + result.LateS;
        var penaltyS = (shortPrice * lackS) + (CloseCallPrice * result.CloseCalls) + (MarkPrice * marks.Count);
        return result.EnergyJ + (_hoverW * penaltyS);
    }

    private List<SpeedMark> Changed(List<SpeedMark> original)
    {
        var marks = original.ToList();
        var index = _random.NextIndex(marks.Count);
        var mark = marks[index];
        var endM = index + 1 < marks.Count ? marks[index + 1].AtM : trial.Line.LengthM;
        switch (NextChange())
        {
            case Change.Speed when mark.HoldS > 0 && _random.NextDouble() < 0.5:
                marks[index] = WithOtherHold(mark);
                break;
            case Change.Speed:
                marks[index] = WithOtherSpeed(mark);
                break;
            case Change.Place when index > 0:
                marks[index] = Shifted(mark);
                break;
            case Change.PlaceAndSpeed when index > 0:
                marks[index] = mark.HoldS > 0 ? WithOtherHold(Shifted(mark)) : WithOtherSpeed(Shifted(mark));
                break;
            case Change.PlaceAndSpeedBefore when index > 0:
                marks[index] = mark.HoldS > 0 ? WithOtherHold(mark) : Shifted(mark);
                marks[index - 1] = WithOtherSpeed(marks[index - 1]);
                break;
            case Change.Remove when index > 0:
                marks.RemoveAt(index);
                break;
            case Change.Split:
                marks.Add(WithOtherSpeed(new SpeedMark(_random.Uniform(mark.AtM, endM), mark.SpeedMps)));
                break;
            case Change.MoveToCorner when index > 0:
                marks[index] = mark with { AtM = trial.Line.CornersM.MinBy(cornerM => Math.Abs(cornerM - mark.AtM)) };
                break;
            case Change.Stop when index > 0 && marks[index - 1].SpeedMps > mark.SpeedMps:
                marks[index] = AsStop(mark, endM, marks[index - 1].SpeedMps);
                break;
        }

        return [.. marks.OrderBy(other => other.AtM)];
    }

    private Change NextChange() => Changes[_random.NextIndex(Changes.Length)];

    /// <summary>A hold that takes about the time of a slow stretch, which is then flown at the speed before it.</summary>
    private SpeedMark AsStop(SpeedMark slow, double endM, double fastMps)
    {
        var lengthM = endM - slow.AtM;
        var lostS = _random.Uniform(0.6, 1) * ((lengthM / slow.SpeedMps) - (lengthM / fastMps));
        var holdS = Math.Max(1, Math.Round(slow.HoldS + lostS - StopS));
        return new SpeedMark(slow.AtM + (_random.Uniform(0.5, 0.9) * lengthM), fastMps, holdS);
    }

    private SpeedMark Shifted(SpeedMark mark) =>
        mark with { AtM = Math.Clamp(mark.AtM + Step(MaxShiftM), 0, trial.Line.LengthM) };

    private SpeedMark WithOtherSpeed(SpeedMark mark)
    {
        var topMps = trial.Model.Airframe.MaxSpeedMps + trial.Model.WindMps.LengthM;
        var speedMps = Math.Min(mark.SpeedMps * Math.Exp(Step(MaxSpeedShare)), Math.Min(topMps, trial.Model.MaxGroundSpeedMps));
        return mark with { SpeedMps = Math.Max(AutopilotMission.MinSpeedMps, speedMps) };
    }

    private SpeedMark WithOtherHold(SpeedMark mark)
    {
        var stepS = Step(MaxHoldStepS);
        return mark with { HoldS = Math.Max(0, mark.HoldS + Math.CopySign(Math.Ceiling(Math.Abs(stepS)), stepS)) };
    }

    // Either sign, and each order of size as likely as any other.
    private double Step(double largest) =>
        Math.CopySign(largest / Math.Pow(StepRange, _random.NextDouble()), _random.Uniform(-1, 1));
}
