using System.Numerics;
using Fleet.Planning.Geometry;

namespace Fleet.Planning.Offload.Clients;

/// <summary>
/// Where a block's clients are. Each follows one straight move, and its place is worked out from the move's start in
/// every slot, so no error builds up and only the moves need saving.
/// </summary>
internal sealed class ClientMotion(OffloadMission mission)
{
    // Each client's current move. It lasts from its first slot up to, but not including, its end slot.
    private readonly double[] _startXM = Lanes.Allocate(mission.Clients.Count);
    private readonly double[] _startYM = Lanes.Allocate(mission.Clients.Count);
    private readonly double[] _vxMps = Lanes.Allocate(mission.Clients.Count);
    private readonly double[] _vyMps = Lanes.Allocate(mission.Clients.Count);
    private readonly double[] _firstSlot = Lanes.Allocate(mission.Clients.Count);
    private readonly double[] _endSlot = Lanes.Allocate(mission.Clients.Count);

    // Each client's velocity before its current move. Empty until a move with a known end arrives.
    private Point[] _previousVelocities = [];
    private bool _movesChanged;

    /// <summary>Each client's place east, as of the last <see cref="MoveTo"/>. It is NaN for a client that is absent.</summary>
    public double[] XM { get; } = Lanes.Allocate(mission.Clients.Count);

    /// <summary>Each client's place north, as of the last <see cref="MoveTo"/>.</summary>
    public double[] YM { get; } = Lanes.Allocate(mission.Clients.Count);

    // Checkpoints store the arrays in this order.
    private double[][] MoveArrays => [_startXM, _startYM, _vxMps, _vyMps, _firstSlot, _endSlot];

    public Point PlaceOf(int index) => new(XM[index], YM[index]);

    public bool IsPresent(int index) => !double.IsNaN(XM[index]);

    /// <summary>
    /// What can be known of a present client's velocity. A trace's move aims at a sample that is yet to come, so in its
    /// first slot the velocity is still that of the move before.
    /// </summary>
    public Point VelocityOf(int index, int slot)
    {
        if (_firstSlot[index] == slot && _endSlot[index] < ClientMove.UntilNextReport)
        {
            return _previousVelocities[index];
        }

        if (mission.Clients.FollowsTrace)
        {
            return new Point(_vxMps[index], _vyMps[index]);
        }

        var area = mission.Area;
        var elapsedS = (slot - _firstSlot[index]) * mission.SlotS;
        return new Point(
            BorderReflection.VelocityMps(_vxMps[index], _startXM[index] - area.Corner.XM, elapsedS, area.WidthM),
            BorderReflection.VelocityMps(_vyMps[index], _startYM[index] - area.Corner.YM, elapsedS, area.HeightM));
    }

    /// <summary>Sets a client's first move. A trace's client stays absent until it follows another.</summary>
    public void Start(int index, Client client)
    {
        _startXM[index] = client.Place.XM;
        _startYM[index] = client.Place.YM;
        _vxMps[index] = client.VxMps;
        _vyMps[index] = client.VyMps;
        _endSlot[index] = mission.Clients.FollowsTrace ? 0 : double.PositiveInfinity;
    }

    /// <summary>Replaces some clients' moves from a slot on. Their places change at the next <see cref="MoveTo"/>.</summary>
    public void Follow(int slot, ClientMove[] moves)
    {
        foreach (var move in moves)
        {
            var index = move.Client - mission.Clients.First;
            if (move.Slots != ClientMove.UntilNextReport)
            {
                RememberVelocity(index, slot);
            }

            _startXM[index] = move.Place.XM;
            _startYM[index] = move.Place.YM;
            _vxMps[index] = move.VxMps;
            _vyMps[index] = move.VyMps;
            _firstSlot[index] = slot;
            _endSlot[index] = (double)slot + move.Slots;
            _movesChanged = true;
        }
    }

    /// <summary>Works out every client's place at the start of a slot.</summary>
    public void MoveTo(int slot)
    {
        var area = mission.Area;
        var turnsAtBorder = !mission.Clients.FollowsTrace;
        var slotS = mission.SlotS;
        var now = new Vector<double>(slot);
        for (var at = 0; at < XM.Length; at += Lanes.Width)
        {
            var elapsedS = (now - new Vector<double>(_firstSlot, at)) * slotS;
            var xM = new Vector<double>(_startXM, at) + (new Vector<double>(_vxMps, at) * elapsedS);
            var yM = new Vector<double>(_startYM, at) + (new Vector<double>(_vyMps, at) * elapsedS);
            if (turnsAtBorder)
            {
                xM = BorderReflection.Fold(xM, area.Corner.XM, area.WidthM);
                yM = BorderReflection.Fold(yM, area.Corner.YM, area.HeightM);
            }

            var arePresent = Vector.LessThan(now, new Vector<double>(_endSlot, at));
            Vector.ConditionalSelect(arePresent, xM, new Vector<double>(double.NaN)).CopyTo(XM, at);
            yM.CopyTo(YM, at);
        }
    }

    /// <summary>The arrays of moves, not copied. Empty while every client is on the move that it started with.</summary>
    public double[][] Save() => _movesChanged ? MoveArrays : [];

    public void Restore(double[][] saved)
    {
        foreach (var (lanes, values) in MoveArrays.Zip(saved))
        {
            Lanes.Fill(lanes, values, mission.Clients.Count);
            _movesChanged = true;
        }
    }

    // A client that was absent in the slot before has no known velocity.
    private void RememberVelocity(int index, int slot)
    {
        if (_previousVelocities.Length == 0)
        {
            _previousVelocities = new Point[mission.Clients.Count];
        }

        var wasPresent = _firstSlot[index] < slot && _endSlot[index] >= slot;
        _previousVelocities[index] = wasPresent ? VelocityOf(index, slot) : default;
    }
}
