using Fleet.LoadTest;

namespace Fleet.Cli.Load;

/// <summary>A step's progress: one line that redraws itself on a screen, or a line now and then in a log.</summary>
internal sealed class ProgressLine(Terminal terminal) : IDisposable
{
    private const double LogEveryS = 10;

    private double _loggedS;
    private int _drawn;

    public void Show(LoadSample now)
    {
        var line = $"{now.TimeS,5:0} s  {now.Missions:N0} flying, {now.LateSlots:N0} of {now.Slots:N0} slots late"
            + (now.AckP99Ms is null ? "" : $", ack p99 {now.AckP99Ms:N0} ms")
            + (now.MemoryMiB is null ? "" : $", {now.MemoryMiB:N0} MiB, disk {now.DatabaseMiB:N0} MiB");
        if (terminal.ErrorIsScreen)
        {
            terminal.Error.Write($"\r{line.PadRight(_drawn)}");
            _drawn = line.Length;
        }
        else if (now.TimeS >= _loggedS + LogEveryS)
        {
            terminal.Say(line);
            _loggedS = now.TimeS;
        }
    }

    public void Dispose() => terminal.Error.Write(_drawn > 0 ? $"\r{new string(' ', _drawn)}\r" : "");
}
