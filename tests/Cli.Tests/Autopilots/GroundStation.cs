using System.Diagnostics;
using System.Text;
using Fleet.Planning.Geometry;

namespace Fleet.Cli.Tests.Autopilots;

/// <summary>Does what an operator does: waits for the aircraft, uploads the mission, arms it and watches.</summary>
internal sealed class GroundStation(SimulatorKind kind, MavlinkLink link, Process simulator)
{
    // Values of MAV_CMD.
    private const int SetMode = 176;
    private const int StartMission = 300;
    private const int Arm = 400;
    private const int SetMessageInterval = 511;

    // Values of MAV_LANDED_STATE, and flags of the heartbeat and the system status.
    private const int OnGround = 1;
    private const int InAir = 2;
    private const int ArmedFlag = 128;
    private const int ReadyToArmFlag = 1 << 28;

    private const int UploadAttempts = 8;
    private const double DegreesPerUnit = 1e-7;

    // Times on the wall clock.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);
    private static readonly TimeSpan ReplyPatience = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan HeartbeatPeriod = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(0.1);

    private readonly Stopwatch _sinceHeartbeat = Stopwatch.StartNew();
    private readonly List<string> _texts = [];
    private readonly List<TrackFix> _fixes = [];
    private bool _isArmed;
    private int _landedState;

    public SimulatedFlight Fly(MissionFile mission, double limitS)
    {
        AwaitReady();
        Upload(mission);

        // ArduCopter refuses to arm in AUTO, so it arms in GUIDED and is then told to start.
        float[] mode = kind switch
        {
            SimulatorKind.ArduCopter => [1, 4],
            SimulatorKind.ArduPlane => [1, 10],
            _ => [1, 4, 4],
        };
        Insist(SetMode, mode);
        Insist(Arm, 1);
        var armedAt = _fixes.Count - 1;
        if (kind == SimulatorKind.ArduCopter)
        {
            Insist(StartMission);
        }

        var armedS = _fixes[armedAt].TimeS;
        var hasFlown = false;
        while (!hasFlown || (_isArmed && _landedState != OnGround))
        {
            Require("position", message => message.Id == MessageId.Position);
            hasFlown |= _isArmed && _landedState == InAir;
            if (_fixes[^1].TimeS > armedS + limitS)
            {
                throw Failure($"landing within {limitS:0} s");
            }
        }

        return new SimulatedFlight([.. _fixes.Skip(armedAt).Select(fix => fix with { TimeS = fix.TimeS - armedS })], _texts);
    }

    private static TrackFix FixOf(MavlinkMessage position) => new(
        TimeS: position.Int32At(0) / 1000.0,
        new LatLon(position.Int32At(4) * DegreesPerUnit, position.Int32At(8) * DegreesPerUnit),
        AltitudeM: position.Int32At(16) / 1000.0,
        VelocityMps: new Point(position.Int16At(22) / 100.0, position.Int16At(20) / 100.0));

    private void AwaitReady()
    {
        Require("heartbeat", message => message.Id == MessageId.Heartbeat);
        Insist(SetMessageInterval, (int)MessageId.Position, 100_000);
        Insist(SetMessageInterval, (int)MessageId.ExtendedState, 200_000);
        Insist(SetMessageInterval, (int)MessageId.SystemStatus, 1_000_000);
        Insist(SetMessageInterval, (int)MessageId.HomePosition, 2_000_000);
        Require("home", message => message.Id == MessageId.HomePosition);
        Require("readiness", message => message.Id == MessageId.SystemStatus && (message.Int32At(8) & ReadyToArmFlag) != 0);
    }

    // The autopilot's timeouts run in simulated time, so an upload can fail on a busy machine and is then tried again.
    private void Upload(MissionFile mission)
    {
        var home = new FileItem(Command: 16, Frame: 0, [0, 0, 0, 0, mission.Home.Lat, mission.Home.Lon, 0]);
        List<FileItem> items = kind == SimulatorKind.Px4 ? mission.Items : [home, .. mission.Items];
        int? result = null;
        for (var attempt = 0; attempt < UploadAttempts && result != 0; attempt++)
        {
            result = TryUpload(items);
        }

        if (result != 0)
        {
            throw Failure($"acceptance of the mission (its answer was {result})");
        }
    }

    /// <returns>The autopilot's MAV_MISSION_RESULT, or null if it gave none.</returns>
    private int? TryUpload(List<FileItem> items)
    {
        link.Send(MessageId.MissionCount, writer =>
        {
            writer.Write((ushort)items.Count);
            writer.Write([1, 1]);
        });
        while (Await(ReplyPatience, IsAboutUpload) is { } reply)
        {
            // An item that was asked for twice arrives twice. ArduPilot complains of the second, and goes on.
            const int InvalidSequence = 13;
            if (reply.Id == MessageId.MissionAck && reply.Payload[2] == InvalidSequence)
            {
                continue;
            }

            if (reply.Id == MessageId.MissionAck)
            {
                return reply.Payload[2];
            }

            SendItem(reply.Int16At(0), items[reply.Int16At(0)]);
        }

        return null;

        static bool IsAboutUpload(MavlinkMessage message) =>
            message.Id is MessageId.MissionRequest or MessageId.MissionRequestInt or MessageId.MissionAck;
    }

    private void SendItem(int sequence, FileItem item) => link.Send(MessageId.MissionItemInt, writer =>
    {
        foreach (var parameter in item.Parameters[..4])
        {
            writer.Write((float)parameter);
        }

        writer.Write((int)Math.Round(item.Parameters[4] / DegreesPerUnit));
        writer.Write((int)Math.Round(item.Parameters[5] / DegreesPerUnit));
        writer.Write((float)item.Parameters[6]);
        writer.Write((ushort)sequence);
        writer.Write((ushort)item.Command);

        // The system and component, the frame, "not current" and "continue".
        writer.Write([1, 1, (byte)item.Frame, 0, 1]);
    });

    /// <summary>Repeats a command until the autopilot accepts it.</summary>
    private void Insist(int command, params float[] parameters)
    {
        var waited = Stopwatch.StartNew();
        while (waited.Elapsed < Patience)
        {
            link.Send(MessageId.CommandLong, writer =>
            {
                for (var index = 0; index < 7; index++)
                {
                    writer.Write(parameters.ElementAtOrDefault(index));
                }

                writer.Write((ushort)command);
                writer.Write([1, 1, 0]);
            });
            var reply = Await(ReplyPatience, message => message.Id == MessageId.CommandAck && message.Int16At(0) == command);
            if (reply?.Payload[2] == 0)
            {
                return;
            }

            Await(Pause, _ => false);
        }

        throw Failure($"acceptance of command {command}");
    }

    private void Require(string what, Func<MavlinkMessage, bool> isIt) => _ = Await(Patience, isIt) ?? throw Failure(what);

    /// <summary>Takes note of every message until the wanted one. Returns null if it does not come in time.</summary>
    private MavlinkMessage? Await(TimeSpan patience, Func<MavlinkMessage, bool> isWanted)
    {
        var waited = Stopwatch.StartNew();
        while (waited.Elapsed < patience)
        {
            KeepAlive();
            if (link.Receive(Pause) is not { } message)
            {
                continue;
            }

            Note(message);
            if (isWanted(message))
            {
                return message;
            }
        }

        return null;
    }

    private void KeepAlive()
    {
        if (_sinceHeartbeat.Elapsed < HeartbeatPeriod)
        {
            return;
        }

        if (simulator.HasExited)
        {
            throw Failure("more messages, as its simulator has ended");
        }

        // A ground station (6) that is no autopilot (8).
        link.Send(MessageId.Heartbeat, writer => writer.Write([0, 0, 0, 0, 6, 8, 0, 0, 3]));
        _sinceHeartbeat.Restart();
    }

    private void Note(MavlinkMessage message)
    {
        switch (message.Id)
        {
            case MessageId.Heartbeat:
                _isArmed = (message.Payload[6] & ArmedFlag) != 0;
                break;
            case MessageId.ExtendedState:
                _landedState = message.Payload[1];
                break;
            case MessageId.Position:
                _fixes.Add(FixOf(message));
                break;
            case MessageId.StatusText:
                _texts.Add(Encoding.ASCII.GetString(message.Payload, 1, 50).TrimEnd('\0'));
                break;
        }
    }

    private InvalidOperationException Failure(string what) =>
        new($"{kind} gave no {what}. Its last fix was {_fixes.LastOrDefault()}, and it said: "
            + string.Join(" | ", _texts.TakeLast(12)));
}
