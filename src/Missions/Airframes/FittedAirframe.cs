using System.Text.Json;
using Fleet.Formats.FlightLogs;
using Fleet.Formats.Input;
using Fleet.Formats.Results;
using Fleet.Formats.Scenarios;
using Fleet.Planning.Flight;

namespace Fleet.Missions.Airframes;

/// <summary>An airframe whose power curve is fitted to flight logs, with warnings where the logs support it poorly.</summary>
internal sealed class FittedAirframe
{
    // The fit gets a warning if speed explains less than this share of the variation in power.
    private const double MinExplainedShare = 0.5;

    // The fit gets a warning if the logs hold their fastest speed for less than this time.
    private const double MinTopSpeedS = 10;

    // A cruise speed above this share of the top speed is set by the end of the range, and not by the curve.
    private const double NearTopSpeedShare = 0.999;

    private readonly SteadyStretch[] _stretches;
    private readonly List<FlownSpeed> _speeds;
    private readonly PowerFit _fit;
    private readonly Airframe _airframe;
    private readonly AirframeDocument _document;

    /// <summary>Reads the logs and fits the curve to their steady, level flight.</summary>
    /// <exception cref="InputException">A log cannot be read, or together they cannot support a curve.</exception>
    public FittedAirframe(string name, IEnumerable<InputFile> logs, LogDocument options, Action<string> warn)
    {
        _stretches = SteadyStretches.Airborne([.. logs.SelectMany(log => new FlightLog(log, options, warn).Stretches())]);
        _speeds = PowerFit.SpeedsOf(_stretches);
        _fit = PowerFit.Of(_stretches) ?? throw TooFewSpeeds(_speeds);
        _airframe = _fit.ToAirframe(name);
        if (!IsPlausible())
        {
            throw Unsupported("The best fit has a speed or a power that no airframe has. Check that their units are m/s, "
                + "and watts or volts and amperes");
        }

        string[] warnings = [.. Warnings()];
        _document = ToDocument(name, warnings);
        foreach (var warning in warnings)
        {
            warn(warning);
        }
    }

    /// <summary>The text of an airframe file, which a scenario can name.</summary>
    public string ToJson() => JsonSerializer.Serialize(_document, ResultDocument.Json) + "\n";

    /// <summary>The curve and its error, with a table of the measured and the fitted power at each speed.</summary>
    public Summary Summarise()
    {
        var errorPercent = 100 * _fit.RmsErrorW / _stretches.Average(stretch => stretch.PowerW);
        var leastPowerW = _airframe.PowerW(_airframe.MinPowerSpeedMps);
        Fact[] facts =
        [
            new("Power, W", string.Concat(_fit.Coefficients.Select(PolynomialTerm))),
            new("Speed range", $"{_fit.MinSpeedMps} to {_fit.MaxSpeedMps} m/s"),
            new("Steady flight", $"{_document.Fit!.SteadyS:N0} s at {Wording.Count(_speeds.Count, "speed")}"),
            new("Error", $"{_fit.RmsErrorW:N1} W RMS ({errorPercent:0.0}%), R² {_fit.ExplainedShare:0.00}"),
            new("Least power", $"{leastPowerW:N1} W at {_airframe.MinPowerSpeedMps:0.0} m/s"),
            new("Least energy", $"{_airframe.CruiseJPerM:N1} J/m at {_airframe.CruiseSpeedMps:0.0} m/s"),
        ];
        var speeds = new SummaryTable(["Speed, m/s", "Steady, s", "Measured, W", "Fitted, W"], [.. _speeds.Select(RowOf)]);
        return new Summary(facts, [speeds]);
    }

    private static InputException Unsupported(string why) => new($"the logs cannot support a power curve. {why}.");

    private static InputException TooFewSpeeds(List<FlownSpeed> speeds)
    {
        var listed = string.Join(" and ", speeds.Select(speed => $"{speed.SpeedMps:0.#}"));
        var found = speeds.Count == 0 ? "none" : $"it only at {listed} m/s";
        return Unsupported(
            $"It takes steady, level flight at {PowerFit.MinSpeedCount} or more speeds, {PowerFit.SpeedStepMps} m/s or more "
            + $"apart, and they have {found}");
    }

    private static string PolynomialTerm(double coefficient, int degree)
    {
        if (degree == 0)
        {
            return $"{coefficient:G5}";
        }

        var sign = coefficient < 0 ? '-' : '+';
        var variable = degree == 1 ? "v" : $"v^{degree}";
        return $" {sign} {Math.Abs(coefficient):G4} {variable}";
    }

    private string[] RowOf(FlownSpeed speed) =>
        [$"{speed.SpeedMps:0.0}", $"{speed.DurationS:N0}", $"{speed.PowerW:N1}", $"{_airframe.PowerW(speed.SpeedMps):N1}"];

    /// <summary>Whether the curve's speeds and powers are within the limits of an airframe file.</summary>
    private bool IsPlausible()
    {
        if (_fit.MaxSpeedMps > AirframeDocument.MaxAllowedSpeedMps)
        {
            return false;
        }

        return _airframe.Curve.SampleSpeeds(_fit.MinSpeedMps, _fit.MaxSpeedMps)
            .All(speedMps => _airframe.PowerW(speedMps) is > 0 and <= AirframeDocument.MaxAllowedPowerW);
    }

    private AirframeDocument ToDocument(string name, string[] warnings) => new()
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
            Warnings = warnings,
        },
    };

    private IEnumerable<string> Warnings()
    {
        if (_fit.ExplainedShare < MinExplainedShare)
        {
            yield return $"speed explains only {100 * _fit.ExplainedShare:0}% of the variation in power, so the logs "
                + "support the level of this curve but not its shape. Fly one payload in calm air, over a wider range of speeds.";
        }

        if (_speeds.Count == _fit.Coefficients.Length)
        {
            yield return $"the curve passes through all {_speeds.Count} speeds by construction, "
                + "so its error says nothing of the speeds between.";
        }

        if (_speeds[^1].DurationS < MinTopSpeedS)
        {
            yield return $"the top of the range rests on only {_speeds[^1].DurationS:0} s of flight.";
        }

        if (!_airframe.CanHover)
        {
            yield return "the logs have no steady hover, so Fleet will take this airframe for a fixed wing that stalls at "
                + $"{_fit.MinSpeedMps} m/s. If it can hover, add a log of that.";
        }

        if (_airframe.CruiseSpeedMps > NearTopSpeedShare * _fit.MaxSpeedMps)
        {
            yield return $"energy per metre is still falling at {_fit.MaxSpeedMps} m/s, the fastest steady flight. "
                + "Plans will go no faster, though that might save energy.";
        }
    }
}
