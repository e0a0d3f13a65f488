using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Hover.Flying;

/// <summary>Flies a hover plan slot by slot. It may start at any slot, so it has no state to save.</summary>
internal sealed class HoverPilot
{
    private readonly HoverMission _mission;
    private readonly HoverProgress _progress;
    private readonly (HoverService Service, int Device, Point Place)[] _turns;
    private int _nextTurn;

    public HoverPilot(HoverMission mission, HoverResult plan)
    {
        (_mission, Plan, _progress) = (mission, plan, new HoverProgress(mission.Uav, plan));
        var indices = mission.Devices.Index().ToDictionary(device => device.Item.Id, device => device.Index);
        _turns =
            [.. plan.Stops.SelectMany(stop => stop.Services, (stop, service) => (service, indices[service.Device], stop.Place))];
    }

    public HoverResult Plan { get; }

    /// <param name="slot">Later than the last one.</param>
    public HoverStep Fly(int slot)
    {
        var span = SlotSpan.Of(_mission, slot);
        while (slot > 0 && _nextTurn < _turns.Length && _turns[_nextTurn].Service.UploadEndS <= span.FromS)
        {
            _nextTurn++;
        }

        DeviceContact[] contacts = [.. ContactsIn(span)];
        return new HoverStep(contacts, FrameOf(slot, Math.Min(span.ToS, Plan.DurationS), contacts));
    }

    private IEnumerable<DeviceContact> ContactsIn(SlotSpan span)
    {
        for (var turn = _nextTurn; turn < _turns.Length; turn++)
        {
            var (service, device, place) = _turns[turn];
            var isLast = service.UploadEndS <= span.ToS;
            if (service.ChargeStartS >= span.ToS && !isLast)
            {
                yield break;
            }

            yield return new DeviceContact(
                device, place,
                span.OverlapS(service.ChargeStartS, service.UploadStartS),
                span.OverlapS(service.UploadStartS, service.UploadEndS))
            {
                IsFirst = service.ChargeStartS >= span.FromS,
                IsLast = isLast,
            };
        }
    }

    private HoverFrame FrameOf(int slot, double timeS, DeviceContact[] contacts) => new()
    {
        Slot = slot,
        TimeS = timeS,
        Place = _progress.PlaceAt(timeS),
        AltitudeM = _mission.Uav.AltitudeM,
        SpeedMps = _progress.IsFlyingAt(timeS) ? Plan.Tour.SpeedMps : 0,
        EnergyJ = _progress.SpentJ(timeS),
        Charging = [.. contacts.Where(contact => contact.ChargeS > 0).Select(contact => _mission.Devices[contact.Device].Id)],
        Uploading = [.. contacts.Where(contact => contact.UploadS > 0).Select(contact => _mission.Devices[contact.Device].Id)],
    };
}

/// <param name="Contacts">In order of time.</param>
[GenerateSerializer, Immutable, Alias("hover-step")]
internal sealed record HoverStep([property: Id(0)] DeviceContact[] Contacts, [property: Id(1)] HoverFrame Frame);
