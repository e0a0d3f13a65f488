using System.Buffers.Binary;
using System.Net;
using System.Net.Sockets;

namespace Fleet.Cli.Tests.Autopilots;

/// <summary>The MAVLink messages that a test flight needs, by their ids.</summary>
internal enum MessageId
{
    Heartbeat = 0,
    SystemStatus = 1,
    Position = 33,
    MissionRequest = 40,
    MissionCount = 44,
    MissionAck = 47,
    MissionRequestInt = 51,
    MissionItemInt = 73,
    CommandLong = 76,
    CommandAck = 77,
    HomePosition = 242,
    ExtendedState = 245,
    StatusText = 253,
}

/// <summary>A message whose payload is padded with zeros to the longest that MAVLink allows.</summary>
internal sealed record MavlinkMessage(MessageId Id, byte[] Payload)
{
    public int Int16At(int offset) => BinaryPrimitives.ReadInt16LittleEndian(Payload.AsSpan(offset));

    public int Int32At(int offset) => BinaryPrimitives.ReadInt32LittleEndian(Payload.AsSpan(offset));
}

/// <summary>A ground station's end of an unsigned MAVLink link on loopback. It sends version 2, and reads 1 and 2.</summary>
internal sealed class MavlinkLink : IDisposable
{
    private const byte Version1Start = 0xFE;
    private const byte Version2Start = 0xFD;
    private const byte GroundStationSystem = 255;
    private const byte GroundStationComponent = 190;
    private const int MaxPayloadBytes = 255;
    private const int ChecksumBytes = 2;

    // The byte that each message adds to its checksum.
    private static readonly Dictionary<MessageId, byte> ChecksumSeeds = new()
    {
        [MessageId.Heartbeat] = 50,
        [MessageId.SystemStatus] = 124,
        [MessageId.Position] = 104,
        [MessageId.MissionRequest] = 230,
        [MessageId.MissionCount] = 221,
        [MessageId.MissionAck] = 153,
        [MessageId.MissionRequestInt] = 196,
        [MessageId.MissionItemInt] = 38,
        [MessageId.CommandLong] = 152,
        [MessageId.CommandAck] = 143,
        [MessageId.HomePosition] = 104,
        [MessageId.ExtendedState] = 130,
        [MessageId.StatusText] = 83,
    };

    private readonly Socket _socket;
    private readonly byte[] _buffer = new byte[1 << 17];
    private int _start;
    private int _end;
    private byte _sequence;

    // Over UDP, whoever last sent something.
    private EndPoint? _peer;

    private MavlinkLink(Socket socket) => _socket = socket;

    /// <returns>Null if nothing listens yet.</returns>
    public static MavlinkLink? TryConnect(int tcpPort)
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            socket.Connect(IPAddress.Loopback, tcpPort);
            return new MavlinkLink(socket);
        }
        catch (SocketException)
        {
            socket.Dispose();
            return null;
        }
    }

    /// <returns>Null if loopback is not up yet.</returns>
    public static MavlinkLink? TryListen(int udpPort)
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp) { ReceiveBufferSize = 1 << 22 };
        try
        {
            socket.Bind(new IPEndPoint(IPAddress.Loopback, udpPort));
            return new MavlinkLink(socket);
        }
        catch (SocketException)
        {
            socket.Dispose();
            return null;
        }
    }

    /// <param name="write">Writes the payload's fields in their order on the wire.</param>
    public void Send(MessageId id, Action<BinaryWriter> write)
    {
        using var payload = new MemoryStream();
        using var writer = new BinaryWriter(payload);
        write(writer);
        byte[] frame =
        [
            Version2Start, (byte)payload.Length, 0, 0, _sequence++, GroundStationSystem, GroundStationComponent, (byte)id, 0, 0,
            .. payload.ToArray(), 0, 0,
        ];
        var checksum = Checksum(frame.AsSpan(1..^ChecksumBytes), ChecksumSeeds[id]);
        BinaryPrimitives.WriteUInt16LittleEndian(frame.AsSpan(^ChecksumBytes), checksum);
        if (_socket.SocketType == SocketType.Stream)
        {
            _socket.Send(frame);
        }
        else if (_peer is not null)
        {
            _socket.SendTo(frame, _peer);
        }
    }

    /// <returns>The next known message, or null if one read of the socket brings none.</returns>
    public MavlinkMessage? Receive(TimeSpan patience)
    {
        if (TakeMessage() is { } waiting)
        {
            return waiting;
        }

        if (!_socket.Poll(patience, SelectMode.SelectRead))
        {
            return null;
        }

        _buffer.AsSpan(_start.._end).CopyTo(_buffer);
        _end -= _start;
        _start = 0;
        _end += ReadInto(_buffer.AsSpan(_end));
        return TakeMessage();
    }

    public void Dispose() => _socket.Dispose();

    // CRC-16/MCRF4XX.
    private static ushort Checksum(ReadOnlySpan<byte> bytes, byte seed)
    {
        var crc = 0xFFFF;
        foreach (var value in (ReadOnlySpan<byte>)[.. bytes, seed])
        {
            crc ^= value;
            for (var bit = 0; bit < 8; bit++)
            {
                crc = (crc & 1) == 0 ? crc >> 1 : (crc >> 1) ^ 0x8408;
            }
        }

        return (ushort)crc;
    }

    private int ReadInto(Span<byte> space)
    {
        if (_socket.SocketType == SocketType.Stream)
        {
            return _socket.Receive(space);
        }

        EndPoint sender = new IPEndPoint(IPAddress.Loopback, 0);
        var count = _socket.ReceiveFrom(space, ref sender);
        _peer = sender;
        return count;
    }

    // Skips unknown messages whole, and anything else a byte at a time.
    private MavlinkMessage? TakeMessage()
    {
        while (_end - _start >= 2)
        {
            var bytes = _buffer.AsSpan(_start.._end);
            if (bytes[0] is not (Version1Start or Version2Start))
            {
                _start++;
                continue;
            }

            var headerBytes = bytes[0] == Version2Start ? 10 : 6;
            var payloadEnd = headerBytes + bytes[1];
            if (bytes.Length < payloadEnd + ChecksumBytes)
            {
                return null;
            }

            _start += payloadEnd + ChecksumBytes;
            var id = (MessageId)(bytes[0] == Version2Start ? bytes[7] | (bytes[8] << 8) | (bytes[9] << 16) : bytes[5]);
            var checksum = BinaryPrimitives.ReadUInt16LittleEndian(bytes[payloadEnd..]);
            if (ChecksumSeeds.TryGetValue(id, out var seed) && checksum == Checksum(bytes[1..payloadEnd], seed))
            {
                var payload = new byte[MaxPayloadBytes];
                bytes[headerBytes..payloadEnd].CopyTo(payload);
                return new MavlinkMessage(id, payload);
            }
        }

        return null;
    }
}
