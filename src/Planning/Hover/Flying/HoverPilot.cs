using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Hover.Flying;

/// <summary>Flies a hover plan slot by slot. It may start at any slot, so it has no state to save.</summary>
internal sealed class HoverPilot
{
    private readonly HoverMission _mission;
    private readonly HoverProgress _progress;

    // Every service of the plan in order of time, with the index of its device and the place of its stop.
    private readonly (HoverService Service, int Device, Point Place)[] _services;
    private int _firstUnfinished;

    public HoverPilot(HoverMission mission, HoverResult plan)
    {
        _mission = mission;
        _progress = new HoverProgress(mission, plan);
        Plan = plan;

        var indexById = mission.Devices.Index().ToDictionary(device => device.Item.Id, device => device.Index);
        var services =
            from stop in plan.Stops
            from service in stop.Services
            select (service, indexById[service.Device], stop.Place);
        _services = [.. services];
    }

    public HoverResult Plan { get; }

    /// <summary>Returns the UAV's contacts with devices during a slot, and its frame at the end of the slot.</summary>
    /// <param name="slot">Must be later than that of the previous call.</param>
    public HoverStep Fly(int slot)
    {
        var span = SlotSpan.Of(_mission, slot);

        // A service that takes no time can end at 0, and still belongs to slot 0.
        if (slot > 0)
        {
            SkipUploadsEndedBy(span.FromS);
        }

        DeviceContact[] contacts = [.. ContactsIn(span)];
        var endS = Math.Min(span.ToS, Plan.DurationS);
        return new HoverStep(contacts, FrameOf(slot, endS, contacts));
    }

    private void SkipUploadsEndedBy(double timeS)
    {
        while (_firstUnfinished < _services.Length && _services[_firstUnfinished].Service.UploadEndS <= timeS)
        {
            _firstUnfinished++;
        }
    }

    private IEnumerable<DeviceContact> ContactsIn(SlotSpan span)
    {
        for (var index = _firstUnfinished; index < _services.Length; index++)
        {
            var (service, device, place) = _services[index];

            // A service that takes no time, at the very end of the slot, belongs to this slot and not to the next.
            var isLast = service.UploadEndS <= span.ToS;
            if (service.ChargeStartS >= span.ToS && !isLast)
            {
                yield break;
            }

            var chargeS = span.OverlapS(service.ChargeStartS, service.UploadStartS);
            var uploadS = span.OverlapS(service.UploadStartS, service.UploadEndS);
            yield return new DeviceContact(device, place, chargeS, uploadS)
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
        AltitudeM = _progress.AltitudeM(timeS),
        SpeedMps = _progress.SpeedMps(timeS),
        EnergyJ = _progress.SpentJ(timeS),
        Charging = [.. contacts.Where(contact => contact.ChargeS > 0).Select(contact => _mission.Devices[contact.Device].Id)],
        Uploading = [.. contacts.Where(contact => contact.UploadS > 0).Select(contact => _mission.Devices[contact.Device].Id)],
    };
}

/// <summary>What the UAV does in one slot.</summary>
/// <param name="Contacts">In order of time.</param>
[GenerateSerializer, Immutable, Alias("hover-step")]
internal sealed record HoverStep([property: Id(0)] DeviceContact[] Contacts, [property: Id(1)] HoverFrame Frame);
