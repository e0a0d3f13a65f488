using System.Globalization;
using System.Runtime.InteropServices;
using Fleet.Cli;

// The environment can turn locales back on, and a decimal comma would corrupt what Fleet writes.
CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;

// The first Ctrl-C or SIGTERM asks the command to stop and tidy up. A second ends the process at once.
using var stop = new CancellationTokenSource();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, AskToStop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, AskToStop);
return (int)await FleetCommand.RunAsync(args, Terminal.OfProcess(), stop.Token);

void AskToStop(PosixSignalContext signal)
{
    signal.Cancel = !stop.IsCancellationRequested;
    _ = stop.CancelAsync();
}
