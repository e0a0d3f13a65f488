using Fleet.Formats.Input;
using Fleet.Formats.Results;
using Spectre.Console;

namespace Fleet.Cli;

/// <summary>The tool's streams and environment. Results go to standard output, and everything else to standard error.</summary>
/// <param name="ErrorIsScreen">Whether standard error is a terminal, where a progress bar can redraw itself.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool ErrorIsScreen)
{
    public const string ApiKeyVariable = "FLEET_API_KEY";
    public const string MetricsKeyVariable = "FLEET_METRICS_KEY";

    public Func<string, string?> Environment { get; init; } = System.Environment.GetEnvironmentVariable;

    public static Terminal OfProcess() => new(Console.Out, Console.Error, !Console.IsErrorRedirected);

    /// <summary>Returns an environment variable without surrounding spaces, or null if it is unset or blank.</summary>
    public string? Variable(string name) => Environment(name)?.Trim() is { Length: > 0 } value ? value : null;

    /// <summary>Writes a message to standard error. Its line breaks are kept, and each line is made printable.</summary>
    public void Say(string message) => Error.WriteLine(string.Join('\n', message.Split('\n').Select(Wording.Printable)));

    public void Warn(string message) => Say($"warning: {Wording.Printable(message)}");

    /// <summary>Writes a result to standard output, as JSON or as a summary in text.</summary>
    public void Show(ResultDocument result, bool asJson) =>
        Out.Write(asJson ? result.ToJson() : SummaryText.Of(result.FullSummary()));

    /// <summary>
    /// Runs <paramref name="work"/> under a progress bar, if standard error can show one. The work gets a callback, to which
    /// it passes the amount done and the total, or null if the total is unknown.
    /// </summary>
    public Task<T> WithProgressAsync<T>(string label, Func<Action<double, double?>, Task<T>> work)
    {
        if (OpenAnsiScreen() is not { } screen)
        {
            return work((_, _) => { });
        }

        return screen.Progress().AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .StartAsync(context =>
            {
                var bar = context.AddTask(Markup.Escape(label)).IsIndeterminate();
                return work((done, total) => UpdateBar(bar, done, total));
            });
    }

    private static void UpdateBar(ProgressTask bar, double done, double? total)
    {
        bar.IsIndeterminate = total is null;
        bar.MaxValue = total ?? done + 1;
        bar.Value = done;
    }

    /// <summary>Returns standard error as a console, or null if it is not a screen that understands ANSI codes.</summary>
    private IAnsiConsole? OpenAnsiScreen()
    {
        if (!ErrorIsScreen)
        {
            return null;
        }

        var settings = new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Error), Interactive = InteractionSupport.Yes };
        var screen = AnsiConsole.Create(settings);
        return screen.Profile.Capabilities.Ansi ? screen : null;
    }
}
