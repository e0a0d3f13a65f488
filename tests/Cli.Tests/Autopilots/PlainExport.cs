using Fleet.Formats.Corridor;
using Fleet.Planning.Corridor;
using Fleet.Planning.Flight;

namespace Fleet.Cli.Tests.Autopilots;

/// <summary>Two exports that know no autopilot, to compare with. Both copy the legs of the paper's level plan.</summary>
internal static class PlainExport
{
    private const double EarlyMps2 = 2.5;

    /// <summary>Writes a .waypoints file with a change of speed at the start of each leg, and a waypoint at each bend.</summary>
    /// <param name="slowsEarly">Whether each slow-down is moved (v₁² − v₂²)/2.5 metres ahead.</param>
    /// <returns>The file's path.</returns>
    public static string Write(Scratch scratch, TestCorridor corridor, bool slowsEarly)
    {
        var mission = corridor.Mission with { Conditions = FlightConditions.None };
        var route = CorridorMap.Of(mission).Route;
        var changes = SpeedChanges(CorridorPlanner.Plan(mission), slowsEarly);
        List<string> rows = [At(frame: 0, command: 16, alongM: 0, holdS: 0), At(frame: 3, command: 22, alongM: 0, holdS: 0)];
        foreach (var (index, (fromM, speedMps, slowFromM)) in changes.Index())
        {
            var toM = index + 1 < changes.Count ? changes[index + 1].FromM : mission.LengthM;
            var middleM = (Math.Min(slowFromM, toM) + toM) / 2;
            var holdS = Math.Ceiling(((toM - slowFromM) / speedMps) - (toM - slowFromM));
            var placesM = route.VerticesM(fromM, toM).Concat(speedMps < 1 ? [middleM, toM] : [toM]).Order();
            rows.Add($"2\t178\t1\t{Math.Max(1, speedMps)}\t-1\t0\t0\t0\t0");
            rows.AddRange(
                placesM.Select(alongM => At(frame: 3, command: 16, alongM, speedMps < 1 && alongM == middleM ? holdS : 0)));
        }

        rows.Add("2\t20\t0\t0\t0\t0\t0\t0\t0");
        return scratch.Write(
            "plain.waypoints", "QGC WPL 110\n" + string.Concat(rows.Select((row, index) => $"{index}\t0\t{row}\t1\n")));

        string At(int frame, int command, double alongM, double holdS)
        {
            var place = corridor.Plane.ToLatLon(route.At(alongM));
            return $"{frame}\t{command}\t{holdS}\t0\t0\t0\t{place.Lat}\t{place.Lon}\t{mission.LevelAltitudeM}";
        }
    }

    private static List<(double FromM, double SpeedMps, double PlannedFromM)> SpeedChanges(CorridorResult plan, bool slowsEarly)
    {
        var changes = new List<(double FromM, double SpeedMps, double PlannedFromM)>();
        foreach (var leg in plan.Legs.Where(leg => leg.ToM > leg.FromM))
        {
            var fromM = leg.FromM;
            if (slowsEarly && changes is [.., var last] && last.SpeedMps > leg.SpeedMps)
            {
                fromM = Math.Max(
                    last.FromM, fromM - (((last.SpeedMps * last.SpeedMps) - (leg.SpeedMps * leg.SpeedMps)) / EarlyMps2));
                changes.RemoveAll(change => change.FromM == fromM);
            }

            changes.Add((fromM, leg.SpeedMps, leg.FromM));
        }

        return changes;
    }
}
