using Fleet.Formats.Geography;
using Fleet.Formats.Input;
using Fleet.Formats.Scenarios;
using Fleet.Planning.Flight;
using Fleet.Planning.Geometry;
using Fleet.Planning.Offload;
using Fleet.Planning.Offload.Flying;

namespace Fleet.Formats.Offload;

/// <summary>Makes an offload mission's UAVs and base stations, which share one set of ids.</summary>
internal sealed class ServerReader
{
    // Two homes may be nearer than the gap that they need by this share of it, which allows for rounding.
    private const double GapToleranceShare = 1e-12;

    private readonly OffloadDocument _scenario;
    private readonly ScenarioContext _context;
    private readonly UavDocument[] _uavEntries;
    private readonly BaseStationDocument[] _baseStationEntries;
    private readonly IdRegistry _ids = new();

    /// <summary>Reads the entries of the listed servers, from the scenario or its files.</summary>
    public ServerReader(OffloadDocument scenario, ScenarioContext context)
    {
        _scenario = scenario;
        _context = context;
        _uavEntries = scenario.Uavs.Items(context, Limits.Uavs);
        _baseStationEntries = scenario.BaseStations.Items(context, Limits.BaseStations);
        _ids.Claim(OffloadTraces.LocalServer, "", 0, new Location("grants.csv, for local computing"));
    }

    /// <summary>The entries of the listed servers, whose places help to fix the scenario's plane and area.</summary>
    public PlaceDocument[] ListedPlaces => [.. _uavEntries, .. _baseStationEntries];

    /// <summary>Makes the UAVs. Call it once, as it claims their ids.</summary>
    /// <param name="clientStarts">Where the clients are in slot 0. Generated UAVs start over them.</param>
    public Uav[] Uavs(ScenarioPlane plane, IEnumerable<Point> clientStarts) =>
        _scenario.Uavs.Generate is { } generator ? GeneratedUavs(generator, clientStarts) : ListedUavs(plane);

    /// <summary>Makes the base stations. Call it once, as it claims their ids.</summary>
    /// <param name="area">Where generated base stations are spread.</param>
    public BaseStation[] BaseStations(ScenarioPlane plane, Area area)
    {
        if (_scenario.BaseStations.Generate is { } generator)
        {
            return [.. Placement.Evenly(area, generator.Count).Select((place, index) => BaseStationOf(generator, place, index))];
        }

        return [.. _baseStationEntries.Select((entry, index) => BaseStationOf(entry, plane.PointOf(entry), index))];
    }

    private BaseStation BaseStationOf(BaseStationDocument entry, Point place, int index)
    {
        var id = _ids.Claim(entry.Id, "bs", index, entry.At);
        return new BaseStation(id, place, entry.HeightM, entry.RangeM ?? double.PositiveInfinity);
    }

    private Uav[] GeneratedUavs(UavGenerator generator, IEnumerable<Point> clientStarts)
    {
        var template = UnplacedUav(generator);

        // A UAV that cannot hover needs room for a slot's flight on each side of its home.
        var loiterM = template.Airframe.CanHover ? 0 : template.Airframe.MinPowerSpeedMps * _scenario.SlotS;
        var gapM = Placement.PadGaps * (_scenario.SeparationM + (2 * loiterM));
        var homes = Placement.OverClients([.. clientStarts.Take(Placement.SampleSize)], generator.Count, template.RangeM, gapM);
        return [.. homes.Select((home, index) => template with { Id = _ids.Claim(null, "u", index, generator.At), Home = home })];
    }

    private Uav[] ListedUavs(ScenarioPlane plane)
    {
        var uavs = new Uav[_uavEntries.Length];
        foreach (var (index, entry) in _uavEntries.Index())
        {
            uavs[index] = UnplacedUav(entry) with
            {
                Id = _ids.Claim(entry.Id, "u", index, entry.At),
                Home = plane.PointOf(entry),
            };
        }

        foreach (var (index, uav) in uavs.Index())
        {
            foreach (var earlier in uavs.Take(index))
            {
                RequireSeparation(uav, earlier, _uavEntries[index].At);
            }
        }

        return uavs;
    }

    /// <summary>Checks an entry's airframe and speed, and makes a UAV that is complete but for its id and its home.</summary>
    private Uav UnplacedUav(UavDocument entry)
    {
        var airframe = entry.Airframe.Resolve(_context);
        if (entry.MaxSpeedMps < airframe.MinSpeedMps)
        {
            throw entry.At.Field("maxSpeedMps")
                .Expected($"at least the airframe's stall speed of {airframe.MinSpeedMps} m/s", $"{entry.MaxSpeedMps}");
        }

        if (entry.MaxSpeedMps > airframe.MaxSpeedMps)
        {
            _context.Warn(
                $"{entry.At.Field("maxSpeedMps")}: the airframe's top speed of {airframe.MaxSpeedMps} m/s is lower, and holds.");
        }

        return new Uav
        {
            Id = "",
            Home = default,
            AltitudeM = entry.AltitudeM,
            RangeM = entry.RangeM,
            MaxSpeedMps = Math.Clamp(
                entry.MaxSpeedMps ?? UavDocument.DefaultMaxSpeedMps, airframe.MinSpeedMps, airframe.MaxSpeedMps),
            Airframe = airframe,
            BatteryJ = entry.BatteryWh * Energy.JPerWh,
            ReserveShare = entry.ReserveShare,
            Outside = entry.Outside,
            AccelerationMps2 = entry.AccelerationMps2,
            ClimbRateMps = entry.ClimbRateMps,
            ClimbJPerM = entry.ClimbJPerM,
        };
    }

    private void RequireSeparation(Uav uav, Uav other, Location at)
    {
        var gapM = uav.Home.DistanceTo(other.Home);
        var neededM = Launch.HomeGapM(uav, other, _scenario.SeparationM, _scenario.SlotS);
        if (gapM < neededM * (1 - GapToleranceShare))
        {
            var reason = neededM > _scenario.SeparationM ? "separationM, and room for a UAV that cannot hover" : "separationM";
            throw at.Expected(
                $"{Wording.Quote(uav.Id)} to start at least {neededM:0.###} m over the ground "
                + $"from {Wording.Quote(other.Id)} ({reason})",
                $"{gapM:0.###} m");
        }
    }
}
