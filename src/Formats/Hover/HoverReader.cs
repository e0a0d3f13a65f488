using System.Collections.Immutable;
using Fleet.Formats.Geography;
using Fleet.Formats.Input;
using Fleet.Formats.Scenarios;
using Fleet.Planning.Geometry;
using Fleet.Planning.Hover;
using Fleet.Planning.Missions;

namespace Fleet.Formats.Hover;

/// <summary>Turns a hover scenario into a mission: settles its ground, then its devices, points and UAV.</summary>
internal sealed class HoverReader(HoverDocument scenario, ScenarioContext context)
{
    private static readonly HoverField PaperField = new();

    public HoverMission Read()
    {
        var policy = scenario.ChosenPolicy();
        var deviceEntries = scenario.Devices.Items(context, Limits.Devices);
        var pointEntries = scenario.HoverPoints?.Items(context, Limits.HoverPoints) ?? [];
        PlaceDocument[] start = scenario.Uav.Start is { } given ? [given] : [];
        var ground = new ScenarioPlane(scenario.Origin, [.. deviceEntries, .. pointEntries, .. start], [], context);
        var devices = scenario.Devices.Generate is { } generator
            ? Generated(generator, FieldOn(ground))
            : Listed(deviceEntries, ground);
        var choose = scenario.HoverPoints is null ? HoverField.DefaultPointCount : scenario.HoverPoints.Source?.Choose;
        return new HoverMission
        {
            Name = scenario.Name,
            Policy = policy,
            Seed = scenario.Seed,
            SlotS = scenario.SlotS,
            Clock = scenario.Clock,
            Origin = ground.Plane?.Origin,
            Weights = new HoverWeights { Battery = scenario.Weights.Battery, Hover = scenario.Weights.Hover },
            Radio = scenario.Radio.Over(HoverMission.DefaultRadio),
            Uav = UavOf(scenario.Uav, ground),
            Devices = devices,
            ChoosePoints = choose,
            Points = choose is not null ? []
                : scenario.HoverPoints!.Generate is { } grid ? Grid(grid.Count, devices, ground)
                : Listed(pointEntries, ground),
        };
    }

    private static HoverField Over(Area area) => PaperField with { WidthM = area.WidthM, HeightM = area.HeightM };

    private Area FieldOn(ScenarioPlane ground)
    {
        var size = new Point(scenario.Area?.WidthM ?? PaperField.WidthM, scenario.Area?.HeightM ?? PaperField.HeightM);
        return new Area(ground.IsCentredOnPlaces ? size * -0.5 : default, size.XM, size.YM);
    }

    private ImmutableArray<HoverDevice> Generated(DeviceGenerator generator, Area area)
    {
        var field = Over(area) with
        {
            DataBytes = generator.DataKB is var (minKB, maxKB)
                ? new Spread(minKB * DeviceDocument.BytesPerKB, maxKB * DeviceDocument.BytesPerKB)
                : PaperField.DataBytes,
            Cycles = generator.Cycles ?? PaperField.Cycles,
            DeadlineS = generator.Deadlines ? generator.DeadlineS ?? PaperField.DeadlineS : null,
            HarvestEfficiency = generator.HarvestEfficiency ?? PaperField.HarvestEfficiency,
        };
        return [.. field.Devices(generator.Count, scenario.Seed)
            .Select(device => device with { Place = area.Corner + device.Place })];
    }

    private ImmutableArray<HoverDevice> Listed(DeviceDocument[] entries, ScenarioPlane ground)
    {
        var names = new Names();
        return entries.Length == 0
            ? throw scenario.Devices.At.Expected("at least one device", "none")
            : [.. entries.Select((entry, index) => new HoverDevice
            {
                Id = names.Claim(entry.Id, "d", index, entry.At),
                Place = ground.PointOf(entry),
                DataBytes = entry.DataKB * DeviceDocument.BytesPerKB,
                Cycles = entry.Cycles,
                DeadlineS = entry.DeadlineS,
                HarvestEfficiency = entry.HarvestEfficiency,
            })];
    }

    private ImmutableArray<HoverPoint> Grid(int count, ImmutableArray<HoverDevice> devices, ScenarioPlane ground)
    {
        var area = scenario is { Area: null, Devices.Generate: null }
            ? Area.Around(devices.Select(device => device.Place))
            : FieldOn(ground);
        return HoverPoint.Numbered(Over(area).Grid(count).Select(point => area.Corner + point.Place));
    }

    private ImmutableArray<HoverPoint> Listed(SiteDocument[] entries, ScenarioPlane ground)
    {
        var names = new Names();
        return entries.Length == 0
            ? throw scenario.HoverPoints!.At.Expected("at least one point, or {\"choose\": N}", "none")
            : [.. entries.Select(
                (entry, index) => new HoverPoint(names.Claim(entry.Id, "p", index, entry.At), ground.PointOf(entry)))];
    }

    private HoverUav UavOf(HoverUavDocument uav, ScenarioPlane ground) => new()
    {
        AltitudeM = uav.AltitudeM,
        HoverPowerW = uav.HoverPowerW,
        ChargePowerW = uav.ChargePowerW,
        MaxCpuHz = uav.MaxCpuHz,
        CpuCapacitance = uav.CpuCapacitance,
        Start = uav.Start is null ? null : ground.PointOf(uav.Start),
        Airframe = uav.Airframe.Resolve(context) is var airframe && airframe.CanHover
            ? airframe
            : throw uav.At.Field("airframe").Expected(
                "an airframe that can hover",
                $"{Wording.Quote(airframe.Name)}, which flies no slower than {airframe.MinSpeedMps} m/s"),
        BatteryWh = uav.BatteryWh,
    };
}
