using Fleet.LoadTest;

namespace Fleet.Cli.Load;

/// <summary>Shows a step's progress: as one line that redraws itself on a screen, or a line now and then in a log.</summary>
internal sealed class ProgressLine(Terminal terminal)
{
    private const double LogEveryS = 10;

    private double _lastLoggedS;
    private int _drawnLength;

    public void Show(LoadSample sample)
    {
        var line = TextOf(sample);
        if (terminal.ErrorIsScreen)
        {
            terminal.Error.Write($"\r{line.PadRight(_drawnLength)}");
            _drawnLength = line.Length;
        }
        else if (sample.TimeS >= _lastLoggedS + LogEveryS)
        {
            terminal.Say(line);
            _lastLoggedS = sample.TimeS;
        }
    }

    /// <summary>Erases the line from the screen, and starts afresh for the next step.</summary>
    public void Clear()
    {
        if (_drawnLength > 0)
        {
            terminal.Error.Write($"\r{new string(' ', _drawnLength)}\r");
        }

        _drawnLength = 0;
        _lastLoggedS = 0;
    }

    private static string TextOf(LoadSample sample)
    {
        var line = $"{sample.TimeS,5:0} s  {sample.Missions:N0} flying, {sample.LateSlots:N0} of {sample.Slots:N0} slots late";
        if (sample.AckP99Ms is not null)
        {
            line += $", ack p99 {sample.AckP99Ms:N0} ms";
        }

        if (sample.MemoryMiB is not null)
        {
            line += $", {sample.MemoryMiB:N0} MiB, disk {sample.DatabaseMiB:N0} MiB";
        }

        return line;
    }
}
