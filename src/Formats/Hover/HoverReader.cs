using System.Collections.Immutable;
using Fleet.Formats.Geography;
using Fleet.Formats.Input;
using Fleet.Formats.Scenarios;
using Fleet.Planning.Geometry;
using Fleet.Planning.Hover;
using Fleet.Planning.Missions;

namespace Fleet.Formats.Hover;

/// <summary>Turns a hover scenario into a mission: fixes its plane, then reads its devices, its UAV and its points.</summary>
internal sealed class HoverReader(HoverDocument scenario, ScenarioContext context)
{
    // The paper's setting, which has the defaults for whatever is generated.
    private static readonly HoverField PaperField = new();

    public HoverMission Read()
    {
        var policy = scenario.ChosenPolicy();
        var deviceEntries = scenario.Devices.Items(context, Limits.Devices);
        var pointEntries = scenario.HoverPoints?.Items(context, Limits.HoverPoints) ?? [];
        PlaceDocument[] startEntries = scenario.Uav.Start is { } start ? [start] : [];
        var plane = new ScenarioPlane(scenario.Origin, [.. deviceEntries, .. pointEntries, .. startEntries], [], context);
        var devices = scenario.Devices.Generate is { } generator
            ? GeneratedDevices(generator, GivenArea(plane))
            : ListedDevices(deviceEntries, plane);
        var pointsToChoose = scenario.HoverPoints is null ? HoverField.DefaultPointCount : scenario.HoverPoints.Source?.Choose;
        return new HoverMission
        {
            Name = scenario.Name,
            Policy = policy,
            Seed = scenario.Seed,
            SlotS = scenario.SlotS,
            Clock = scenario.Clock,
            Origin = plane.Plane?.Origin,
            Weights = new HoverWeights { Battery = scenario.Weights.Battery, Hover = scenario.Weights.Hover },
            Radio = scenario.Radio.WithDefaults(HoverMission.DefaultRadio),
            Uav = ReadUav(scenario.Uav, plane),
            Conditions = scenario.ToConditions(),
            Devices = devices,
            ChoosePoints = pointsToChoose,
            Points = pointsToChoose is null ? GivenPoints(pointEntries, devices, plane) : [],
        };
    }

    private static HoverField FieldOfSize(Area area) => PaperField with { WidthM = area.WidthM, HeightM = area.HeightM };

    /// <summary>The scenario's area, or the paper's. It starts at (0, 0), or is centred there if places set the origin.</summary>
    private Area GivenArea(ScenarioPlane plane)
    {
        var size = new Point(scenario.Area?.WidthM ?? PaperField.WidthM, scenario.Area?.HeightM ?? PaperField.HeightM);
        var corner = plane.IsCentredOnPlaces ? size * -0.5 : default;
        return new Area(corner, size.XM, size.YM);
    }

    private ImmutableArray<HoverDevice> GeneratedDevices(DeviceGenerator generator, Area area)
    {
        var field = FieldOfSize(area) with
        {
            DataBytes = generator.DataKB is { } dataKB
                ? new Spread(dataKB.Min * DeviceDocument.BytesPerKB, dataKB.Max * DeviceDocument.BytesPerKB)
                : PaperField.DataBytes,
            Cycles = generator.Cycles ?? PaperField.Cycles,
            DeadlineS = generator.Deadlines ? (generator.DeadlineS ?? PaperField.DeadlineS) : null,
            HarvestEfficiency = generator.HarvestEfficiency ?? PaperField.HarvestEfficiency,
        };
        var devices = field.Devices(generator.Count, scenario.Seed);
        return [.. devices.Select(device => device with { Place = area.Corner + device.Place })];
    }

    private ImmutableArray<HoverDevice> ListedDevices(DeviceDocument[] entries, ScenarioPlane plane)
    {
        if (entries.Length == 0)
        {
            throw scenario.Devices.At.Expected("at least one device", "none");
        }

        var ids = new IdRegistry();
        var devices = ImmutableArray.CreateBuilder<HoverDevice>(entries.Length);
        foreach (var (index, entry) in entries.Index())
        {
            devices.Add(new HoverDevice
            {
                Id = ids.Claim(entry.Id, "d", index, entry.At),
                Place = plane.PointOf(entry),
                DataBytes = entry.DataKB * DeviceDocument.BytesPerKB,
                Cycles = entry.Cycles,
                DeadlineS = entry.DeadlineS,
                HarvestEfficiency = entry.HarvestEfficiency,
            });
        }

        return devices.MoveToImmutable();
    }

    /// <summary>The hover points of a scenario that does not leave them to the planner.</summary>
    private ImmutableArray<HoverPoint> GivenPoints(
        SiteDocument[] entries, ImmutableArray<HoverDevice> devices, ScenarioPlane plane) =>
        scenario.HoverPoints!.Generate is { } grid ? GridPoints(grid.Count, devices, plane) : ListedPoints(entries, plane);

    /// <summary>A grid over the area. If the scenario lists its devices and gives no area, the grid covers the devices.</summary>
    private ImmutableArray<HoverPoint> GridPoints(int count, ImmutableArray<HoverDevice> devices, ScenarioPlane plane)
    {
        var area = scenario is { Area: null, Devices.Generate: null }
            ? Area.Around(devices.Select(device => device.Place))
            : GivenArea(plane);
        return HoverPoint.Numbered(FieldOfSize(area).Grid(count).Select(point => area.Corner + point.Place));
    }

    private ImmutableArray<HoverPoint> ListedPoints(SiteDocument[] entries, ScenarioPlane plane)
    {
        if (entries.Length == 0)
        {
            throw scenario.HoverPoints!.At.Expected("at least one point, or {\"choose\": N}", "none");
        }

        var ids = new IdRegistry();
        var points = ImmutableArray.CreateBuilder<HoverPoint>(entries.Length);
        foreach (var (index, entry) in entries.Index())
        {
            var id = ids.Claim(entry.Id, "p", index, entry.At);
            points.Add(new HoverPoint(id, plane.PointOf(entry)));
        }

        return points.MoveToImmutable();
    }

    private HoverUav ReadUav(HoverUavDocument uav, ScenarioPlane plane)
    {
        Point? start = uav.Start is null ? null : plane.PointOf(uav.Start);
        var airframe = uav.Airframe.Resolve(context);
        if (!airframe.CanHover)
        {
            throw uav.At.Field("airframe").Expected(
                "an airframe that can hover",
                $"{Wording.Quote(airframe.Name)}, which flies no slower than {airframe.MinSpeedMps} m/s");
        }

        if (uav.TransitAltitudeM < uav.AltitudeM)
        {
            throw uav.At.Field("transitAltitudeM").Expected(
                $"at least the {uav.AltitudeM} m of altitudeM", $"{uav.TransitAltitudeM}");
        }

        return new HoverUav
        {
            AltitudeM = uav.AltitudeM,
            TransitAltitudeM = uav.TransitAltitudeM,
            HoverPowerW = uav.HoverPowerW,
            ChargePowerW = uav.ChargePowerW,
            MaxCpuHz = uav.MaxCpuHz,
            CpuCapacitance = uav.CpuCapacitance,
            Start = start,
            Airframe = airframe,
            BatteryWh = uav.BatteryWh,
        };
    }
}
