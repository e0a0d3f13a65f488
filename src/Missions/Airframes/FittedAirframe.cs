using System.Text.Json;
using Fleet.Formats.FlightLogs;
using Fleet.Formats.Input;
using Fleet.Formats.Results;
using Fleet.Formats.Scenarios;
using Fleet.Planning.Flight;

namespace Fleet.Missions.Airframes;

/// <summary>An airframe fitted to flight logs, and what there is to doubt about it.</summary>
internal sealed class FittedAirframe
{
    private const double ConvincingShare = 0.5;
    private const double ConvincingS = 10;

    private readonly SteadyStretch[] _stretches;
    private readonly List<FlownSpeed> _speeds;
    private readonly PowerFit _fit;
    private readonly Airframe _airframe;
    private readonly AirframeDocument _document;

    /// <exception cref="InputException">A log cannot be read, or together they cannot support a curve.</exception>
    public FittedAirframe(string name, IEnumerable<InputFile> logs, LogDocument options, Action<string> warn)
    {
        _stretches = FitStretches.Airborne([.. logs.SelectMany(log => new FlightLog(log, options, warn).Stretches())]);
        _speeds = PowerFit.SpeedsOf(_stretches);
        var held = string.Join(" and ", _speeds.Select(speed => $"{speed.SpeedMps:0.#}"));
        _fit = PowerFit.Of(_stretches) ?? throw Unsupported(
            $"It takes steady, level flight at {PowerFit.FewestSpeeds} or more speeds, {PowerFit.SpeedStepMps} m/s or more "
            + $"apart, and they have {(_speeds.Count == 0 ? "none" : $"it only at {held} m/s")}");
        _airframe = _fit.ToAirframe(name);
        if (_fit.MaxSpeedMps > AirframeDocument.FastestMps || !_airframe.Curve.SampleSpeeds(_fit.MinSpeedMps, _fit.MaxSpeedMps)
            .All(speedMps => _airframe.PowerW(speedMps) is > 0 and <= AirframeDocument.MostPowerW))
        {
            throw Unsupported("The best fit has a speed or a power that no airframe has. Check that their units are m/s, "
                + "and watts or volts and amperes");
        }

        _document = new AirframeDocument
        {
            Name = name,
            PolynomialW = _fit.Coefficients,
            MinSpeedMps = _fit.MinSpeedMps,
            MaxSpeedMps = _fit.MaxSpeedMps,
            Fit = new FitDocument
            {
                RmsErrorW = Math.Round(_fit.RmsErrorW, 3),
                ExplainedShare = Math.Round(_fit.ExplainedShare, 4),
                SteadyS = Math.Round(_speeds.Sum(speed => speed.DurationS), 1),
                Warnings = [.. Doubts()],
            },
        };
        Array.ForEach(_document.Fit.Warnings, warn);
    }

    /// <summary>An airframe file.</summary>
    public string ToJson() => JsonSerializer.Serialize(_document, ResultDocument.Json) + "\n";

    public Summary Summarise() => new(
        [
            new("Power, W", string.Concat(_fit.Coefficients.Select(Term))),
            new("Speed range", $"{_fit.MinSpeedMps} to {_fit.MaxSpeedMps} m/s"),
            new("Steady flight", $"{_document.Fit!.SteadyS:N0} s at {Wording.Count(_speeds.Count, "speed")}"),
            new("Error", $"{_fit.RmsErrorW:N1} W RMS "
                + $"({100 * _fit.RmsErrorW / _stretches.Average(stretch => stretch.PowerW):0.0}%), R² {_fit.ExplainedShare:0.00}"),
            new("Least power",
                $"{_airframe.PowerW(_airframe.LeastPowerSpeedMps):N1} W at {_airframe.LeastPowerSpeedMps:0.0} m/s"),
            new("Least energy", $"{_airframe.CruiseJPerM:N1} J/m at {_airframe.CruiseSpeedMps:0.0} m/s"),
        ],
        [
            new(["Speed, m/s", "Steady, s", "Measured, W", "Fitted, W"], [.. _speeds.Select(speed => new[]
            {
                $"{speed.SpeedMps:0.0}", $"{speed.DurationS:N0}", $"{speed.PowerW:N1}", $"{_airframe.PowerW(speed.SpeedMps):N1}",
            })]),
        ]);

    private static InputException Unsupported(string why) => new($"the logs cannot support a power curve. {why}.");

    private static string Term(double coefficient, int degree) => degree == 0
        ? $"{coefficient:G5}"
        : $" {(coefficient < 0 ? '-' : '+')} {Math.Abs(coefficient):G4} v{(degree > 1 ? $"^{degree}" : "")}";

    private IEnumerable<string> Doubts()
    {
        if (_fit.ExplainedShare < ConvincingShare)
        {
            yield return $"speed explains only {100 * _fit.ExplainedShare:0}% of the variation in power, so the logs "
                + "support the level of this curve but not its shape. Fly one payload in calm air, over a wider range of speeds.";
        }

        if (_speeds.Count == _fit.Coefficients.Length)
        {
            yield return $"the curve passes through all {_speeds.Count} speeds by construction, "
                + "so its error says nothing of the speeds between.";
        }

        if (_speeds[^1].DurationS < ConvincingS)
        {
            yield return $"the top of the range rests on only {_speeds[^1].DurationS:0} s of flight.";
        }

        if (!_airframe.CanHover)
        {
            yield return "the logs have no steady hover, so Fleet will take this airframe for a fixed wing that stalls at "
                + $"{_fit.MinSpeedMps} m/s. If it can hover, add a log of that.";
        }

        if (_airframe.CruiseSpeedMps > 0.999 * _fit.MaxSpeedMps)
        {
            yield return $"energy per metre is still falling at {_fit.MaxSpeedMps} m/s, the fastest steady flight. "
                + "Plans will go no faster, though that might save energy.";
        }
    }
}
