using Fleet.Formats.Input;
using Fleet.Formats.Results;
using Spectre.Console;

namespace Fleet.Cli;

/// <summary>Results go to standard output, and everything else to standard error.</summary>
/// <param name="ErrorIsScreen">Whether standard error is a terminal, where a progress bar can redraw itself.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool ErrorIsScreen)
{
    public const string ApiKeyVariable = "FLEET_API_KEY";
    public const string MetricsKeyVariable = "FLEET_METRICS_KEY";

    public Func<string, string?> Environment { get; init; } = System.Environment.GetEnvironmentVariable;

    public static Terminal OfProcess() => new(Console.Out, Console.Error, !Console.IsErrorRedirected);

    /// <summary>An environment variable. An empty one counts as unset.</summary>
    public string? Variable(string name) => Environment(name)?.Trim() is { Length: > 0 } value ? value : null;

    public void Say(string message) => Error.WriteLine(string.Join('\n', message.Split('\n').Select(Wording.Printable)));

    public void Warn(string message) => Say($"warning: {Wording.Printable(message)}");

    public void Show(ResultDocument result, bool asJson) =>
        Out.Write(asJson ? result.ToJson() : SummaryText.Of(result.FullSummary()));

    /// <summary>
    /// Does some work under a progress bar, if there is a screen for one. The work reports what is done of what.
    /// </summary>
    public Task<T> WithProgressAsync<T>(string label, Func<Action<double, double?>, Task<T>> work)
    {
        var screen = ErrorIsScreen
            ? AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Error), Interactive = InteractionSupport.Yes })
            : null;
        if (screen?.Profile.Capabilities.Ansi != true)
        {
            return work((_, _) => { });
        }

        return screen.Progress().AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .StartAsync(context =>
            {
                var bar = context.AddTask(Markup.Escape(label)).IsIndeterminate();
                return work((done, total) =>
                    (bar.IsIndeterminate, bar.MaxValue, bar.Value) = (total is null, total ?? done + 1, done));
            });
    }
}
