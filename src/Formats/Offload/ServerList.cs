using Fleet.Formats.Geography;
using Fleet.Formats.Input;
using Fleet.Formats.Scenarios;
using Fleet.Planning.Flight;
using Fleet.Planning.Geometry;
using Fleet.Planning.Offload;
using Fleet.Planning.Offload.Flying;

namespace Fleet.Formats.Offload;

/// <summary>Makes an offload mission's UAVs and base stations, which share one set of ids.</summary>
internal sealed class ServerList
{
    private readonly OffloadDocument _scenario;
    private readonly ScenarioContext _context;
    private readonly UavDocument[] _uavs;
    private readonly BaseStationDocument[] _baseStations;
    private readonly Names _names = new();

    public ServerList(OffloadDocument scenario, ScenarioContext context)
    {
        (_scenario, _context) = (scenario, context);
        _uavs = scenario.Uavs.Items(context, Limits.Uavs);
        _baseStations = scenario.BaseStations.Items(context, Limits.BaseStations);
        _names.Claim(OffloadTraces.LocalServer, "", 0, new Location("grants.csv, for local computing"));
    }

    public PlaceDocument[] Listed => [.. _uavs, .. _baseStations];

    /// <param name="clients">Where the clients are in slot 0.</param>
    public Uav[] Uavs(ScenarioPlane ground, IEnumerable<Point> clients)
    {
        if (_scenario.Uavs.Generate is { } generator)
        {
            var model = Model(generator);
            var loiterM = model.Airframe.CanHover ? 0 : model.Airframe.LeastPowerSpeedMps * _scenario.SlotS;
            var gapM = Placement.PadGaps * (_scenario.SeparationM + (2 * loiterM));
            var homes = Placement.OverClients([.. clients.Take(Placement.SampleSize)], generator.Count, model.RangeM, gapM);
            return [.. homes.Select(
                (home, index) => model with { Id = _names.Claim(null, "u", index, generator.At), Home = home })];
        }

        Uav[] uavs = [.. _uavs.Select((entry, index) =>
            Model(entry) with { Id = _names.Claim(entry.Id, "u", index, entry.At), Home = ground.PointOf(entry) })];
        RequireSeparation(uavs);
        return uavs;
    }

    /// <param name="area">Where generated base stations are spread.</param>
    public BaseStation[] BaseStations(ScenarioPlane ground, Area area)
    {
        var sites = _scenario.BaseStations.Generate is { } generator
            ? Placement.Evenly(area, generator.Count).Select(place => (Entry: (BaseStationDocument)generator, Place: place))
            : _baseStations.Select(entry => (Entry: entry, Place: ground.PointOf(entry)));
        return [.. sites.Select((site, index) => new BaseStation(
            _names.Claim(site.Entry.Id, "bs", index, site.Entry.At), site.Place, site.Entry.HeightM,
            site.Entry.RangeM ?? double.PositiveInfinity))];
    }

    private Uav Model(UavDocument entry)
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
        };
    }

    private void RequireSeparation(Uav[] uavs)
    {
        foreach (var (index, uav) in uavs.Index())
        {
            foreach (var other in uavs.Take(index))
            {
                var (gapM, neededM) =
                    (uav.Home.DistanceTo(other.Home), Loiter.HomeGapM(uav, other, _scenario.SeparationM, _scenario.SlotS));
                if (gapM < neededM * (1 - 1e-12))
                {
                    var reason = neededM > _scenario.SeparationM
                        ? "separationM, and room for a UAV that cannot hover"
                        : "separationM";
                    throw _uavs[index].At.Expected(
                        $"{Wording.Quote(uav.Id)} to start at least {neededM:0.###} m over the ground "
                        + $"from {Wording.Quote(other.Id)} ({reason})",
                        $"{gapM:0.###} m");
                }
            }
        }
    }
}
