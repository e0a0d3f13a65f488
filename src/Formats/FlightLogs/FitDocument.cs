using Fleet.Formats.Binding;

namespace Fleet.Formats.FlightLogs;

/// <summary>How well a fitted curve matches its logs. An airframe file carries it for people, and planning ignores it.</summary>
internal sealed class FitDocument : Document
{
    public double RmsErrorW { get; set; }

    /// <summary>How much of the variation in power the curve explains: R².</summary>
    public double ExplainedShare { get; set; }

    /// <summary>How much steady, level flight the logs hold.</summary>
    public double SteadyS { get; set; }

    public string[] Warnings { get; set; } = [];
}
