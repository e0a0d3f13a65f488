using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Fleet.Cli.Tests;

/// <summary>The tool as a real process, which is killed at the end if it still runs.</summary>
internal sealed class ToolProcess : IDisposable
{
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly Process _process;
    private readonly Task<string> _out;
    private readonly ConcurrentQueue<string> _errorLines = new();

    public ToolProcess(string[] arguments, params (string Name, string Value)[] environment)
        : this("fleet.dll", arguments, environment)
    {
    }

    public ToolProcess(string assembly, string[] arguments, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            [Path.Combine(AppContext.BaseDirectory, assembly), .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        _process = Process.Start(start);
        _out = _process.StandardOutput.ReadToEndAsync();
        _process.ErrorDataReceived += (_, line) => _errorLines.Enqueue(line.Data is null ? "" : $"{line.Data}\n");
        _process.BeginErrorReadLine();
    }

    public bool HasExited => _process.HasExited;

    /// <summary>What it has written to standard error so far.</summary>
    public string Error => string.Concat(_errorLines);

    /// <summary>Looks again and again until something is so.</summary>
    public static async Task UntilAsync(Func<Task<bool>> condition)
    {
        using var patience = new CancellationTokenSource(Patience);
        using var timer = new PeriodicTimer(TimeSpan.FromMilliseconds(100));
        while (!await condition())
        {
            await timer.WaitForNextTickAsync(patience.Token);
        }
    }

    /// <summary>Waits for it to say something that matches, and gives the first group of the latest match.</summary>
    public async Task<string> SaysAsync(string pattern)
    {
        await UntilAsync(() => Task.FromResult(HasExited || Regex.IsMatch(Error, pattern)));
        return Regex.Matches(Error, pattern) is [.., var match]
            ? match.Groups[1].Value
            : throw new InvalidOperationException($"It ended: {await EndAsync()}");
    }

    /// <summary>Ends it at once, as kill -9 does.</summary>
    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{name} {_process.Id}"]);
        kill.WaitForExit();
    }

    public async Task<Tool> EndAsync()
    {
        await _process.WaitForExitAsync().WaitAsync(Patience);
        return new Tool((ExitCode)_process.ExitCode, await _out, Error);
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }
}

/// <summary>A test that sends signals.</summary>
public sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "Windows has no signals to send." : null;
}
