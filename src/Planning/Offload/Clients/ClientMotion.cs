using System.Numerics;
using Fleet.Planning.Geometry;

namespace Fleet.Planning.Offload.Clients;

/// <summary>
/// Where a block's clients are. Each follows one straight move, and its place is worked out from the move's start in
/// every slot, so no error builds up and only the moves need saving.
/// </summary>
internal sealed class ClientMotion
{
    private readonly OffloadMission _mission;
    private readonly double[] _startXM, _startYM, _vxMps, _vyMps, _fromSlot, _untilSlot;
    private Point[] _lastVelocities = [];
    private bool _changed;

    public ClientMotion(OffloadMission mission)
    {
        _mission = mission;
        var count = mission.Clients.Count;
        (_startXM, _startYM, _vxMps, _vyMps) = (Lanes.For(count), Lanes.For(count), Lanes.For(count), Lanes.For(count));
        (_fromSlot, _untilSlot, XM, YM) = (Lanes.For(count), Lanes.For(count), Lanes.For(count), Lanes.For(count));
    }

    /// <summary>NaN for a client that is absent.</summary>
    public double[] XM { get; }

    public double[] YM { get; }

    private double[][] Moves => [_startXM, _startYM, _vxMps, _vyMps, _fromSlot, _untilSlot];

    public Point PlaceOf(int index) => new(XM[index], YM[index]);

    /// <summary>
    /// What can be known of a present client's velocity. A trace's move aims at a sample that is yet to come, so in its
    /// first slot the velocity is still that of the move before.
    /// </summary>
    public Point VelocityOf(int index, int slot)
    {
        if (_fromSlot[index] == slot && _untilSlot[index] < ClientMove.Reported)
        {
            return _lastVelocities[index];
        }

        var (area, elapsedS) = (_mission.Area, (slot - _fromSlot[index]) * _mission.SlotS);
        return _mission.Clients.FollowsTrace
            ? new Point(_vxMps[index], _vyMps[index])
            : new Point(Turned(_vxMps[index], _startXM[index] - area.Corner.XM, area.WidthM),
                Turned(_vyMps[index], _startYM[index] - area.Corner.YM, area.HeightM));

        double Turned(double speedMps, double startM, double sideM) =>
            double.IsEvenInteger(Math.Floor((startM + (speedMps * elapsedS)) / sideM)) ? speedMps : -speedMps;
    }

    public void Start(int index, Client client)
    {
        (_startXM[index], _startYM[index]) = client.Place;
        (_vxMps[index], _vyMps[index]) = (client.VxMps, client.VyMps);
        _untilSlot[index] = _mission.Clients.FollowsTrace ? 0 : double.PositiveInfinity;
    }

    public void Follow(int slot, ClientMove[] moves)
    {
        foreach (var move in moves)
        {
            var index = move.Client - _mission.Clients.First;
            if (move.Slots != ClientMove.Reported)
            {
                _lastVelocities = _lastVelocities.Length > 0 ? _lastVelocities : new Point[_mission.Clients.Count];
                _lastVelocities[index] = _fromSlot[index] < slot && _untilSlot[index] >= slot ? VelocityOf(index, slot) : default;
            }

            (_startXM[index], _startYM[index]) = move.Place;
            (_vxMps[index], _vyMps[index]) = (move.VxMps, move.VyMps);
            (_fromSlot[index], _untilSlot[index]) = (slot, (double)slot + move.Slots);
            _changed = true;
        }
    }

    public void MoveTo(int slot)
    {
        var (area, mirrored) = (_mission.Area, !_mission.Clients.FollowsTrace);
        var (now, slotS) = (new Vector<double>(slot), _mission.SlotS);
        for (var at = 0; at < XM.Length; at += Lanes.Width)
        {
            var elapsedS = (now - new Vector<double>(_fromSlot, at)) * slotS;
            var x = new Vector<double>(_startXM, at) + (new Vector<double>(_vxMps, at) * elapsedS);
            var y = new Vector<double>(_startYM, at) + (new Vector<double>(_vyMps, at) * elapsedS);
            if (mirrored)
            {
                (x, y) = (Mirror(x, area.Corner.XM, area.WidthM), Mirror(y, area.Corner.YM, area.HeightM));
            }

            var present = Vector.LessThan(now, new Vector<double>(_untilSlot, at));
            Vector.ConditionalSelect(present, x, new Vector<double>(double.NaN)).CopyTo(XM, at);
            y.CopyTo(YM, at);
        }
    }

    /// <summary>Empty while every client is on the move that it started with.</summary>
    public double[][] Save() => _changed ? Moves : [];

    public void Restore(double[][] saved)
    {
        foreach (var (lanes, values) in Moves.Zip(saved))
        {
            Lanes.Fill(lanes, values, _mission.Clients.Count);
            _changed = true;
        }
    }

    private static Vector<double> Mirror(Vector<double> position, double borderM, double sideM)
    {
        var (border, period) = (new Vector<double>(borderM), new Vector<double>(2 * sideM));
        var along = position - border;
        along -= period * Vector.Floor(along * (0.5 / sideM));
        return border + Vector.Abs(Vector.MinNative(along, period - along));
    }
}
