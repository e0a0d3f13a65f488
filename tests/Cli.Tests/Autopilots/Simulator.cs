using System.Diagnostics;
using System.Net.NetworkInformation;
using Fleet.Planning.Geometry;

namespace Fleet.Cli.Tests.Autopilots;

/// <summary>The real autopilots that a test can fly, each in its own simulator.</summary>
public enum SimulatorKind
{
    ArduCopter,
    ArduPlane,
    Px4,
}

/// <summary>A test that needs an autopilot's simulator.</summary>
public sealed class SimulatorFactAttribute : FactAttribute
{
    public SimulatorFactAttribute(SimulatorKind kind)
    {
        Kind = kind;
        Skip = Simulator.WhyMissing(kind);
    }

    public SimulatorKind Kind { get; }
}

/// <summary>A theory that needs an autopilot's simulator.</summary>
public sealed class SimulatorTheoryAttribute : TheoryAttribute
{
    public SimulatorTheoryAttribute(SimulatorKind kind)
    {
        Kind = kind;
        Skip = Simulator.WhyMissing(kind);
    }

    public SimulatorKind Kind { get; }
}

/// <summary>
/// Flies an exported file on a real autopilot. An environment variable names each simulator's launcher, which is run as
/// <c>LAUNCHER FOLDER LAT,LON,ALT [PARAMETER=VALUE ...]</c>. It must become the simulator, with fresh state in that folder, at
/// that home and with those parameters. ArduPilot must listen on TCP port 5760, and PX4 send to UDP port 14550.
/// </summary>
internal static class Simulator
{
    private const int ArdupilotPort = 5760;
    private const int Px4Port = 14550;
    private const double HomeElevationM = 100;

    private static readonly TimeSpan StartPatience = TimeSpan.FromSeconds(60);

    // The ports are fixed, so one simulator runs at a time.
    private static readonly Lock Running = new();

    /// <summary>Why tests of this simulator are skipped, or null if they can run.</summary>
    public static string? WhyMissing(SimulatorKind kind) =>
        string.IsNullOrEmpty(LauncherOf(kind)) ? $"Needs {VariableOf(kind)}, the launcher of the {kind} simulator." : null;

    /// <summary>Uploads a .plan or .waypoints file, arms, and records the flight until the aircraft has landed.</summary>
    /// <param name="limitS">The simulated time after which a flight that has not landed fails.</param>
    /// <param name="parameters">The autopilot's parameters to set, each as <c>NAME=VALUE</c>.</param>
    public static SimulatedFlight Fly(SimulatorKind kind, string path, double limitS, params string[] parameters)
    {
        RequireOnlyLoopback();
        var mission = MissionFile.Read(path);
        lock (Running)
        {
            using var scratch = new Scratch();
            using var process = Launch(kind, scratch.Root, mission.Home, parameters);
            try
            {
                using var link = Connect(kind, process);
                return new GroundStation(kind, link, process).Fly(mission, limitS);
            }
            finally
            {
                process.Kill(entireProcessTree: true);
                process.WaitForExit();
            }
        }
    }

    private static string VariableOf(SimulatorKind kind) => $"FLEET_TEST_{kind.ToString().ToUpperInvariant()}";

    private static string? LauncherOf(SimulatorKind kind) => Environment.GetEnvironmentVariable(VariableOf(kind));

    private static void RequireOnlyLoopback()
    {
        var others = NetworkInterface.GetAllNetworkInterfaces()
            .Select(network => network.Name).Where(name => name != "lo").ToList();
        if (others.Count > 0)
        {
            throw new InvalidOperationException(
                $"A simulator takes commands on every interface, and there is {string.Join(", ", others)}. "
                + "Run the tests in a network namespace that has only loopback.");
        }
    }

    private static Process Launch(SimulatorKind kind, string folder, LatLon home, string[] parameters)
    {
        var place = FormattableString.Invariant($"{home.Lat},{home.Lon},{HomeElevationM}");
        var process = Process.Start(new ProcessStartInfo(LauncherOf(kind), [folder, place, .. parameters])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });

        // A simulator stalls if nothing reads what it prints.
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        return process;
    }

    private static MavlinkLink Connect(SimulatorKind kind, Process process)
    {
        var waited = Stopwatch.StartNew();
        while (waited.Elapsed < StartPatience && !process.WaitForExit(TimeSpan.FromMilliseconds(100)))
        {
            var link = kind == SimulatorKind.Px4 ? MavlinkLink.TryListen(Px4Port) : MavlinkLink.TryConnect(ArdupilotPort);
            if (link is not null)
            {
                return link;
            }
        }

        throw new InvalidOperationException($"The launcher in {VariableOf(kind)} started no simulator.");
    }
}
