using System.Collections.Immutable;
using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Hover;

/// <summary>Turns a schedule into a result: puts the stops on a tour and on one timeline, and adds up the energy.</summary>
internal static class HoverItinerary
{
    public static HoverResult Fly(HoverProblem problem, HoverSchedule schedule)
    {
        var uav = problem.Mission.Uav;
        var (stops, tour, durationS) = Tour(problem, schedule);
        var (objectiveJ, hoverS) = (schedule.ObjectiveJ(problem), schedule.HoverS());
        var jobs = schedule.Stops.SelectMany(stop => stop);
        var result = new HoverResult
        {
            Digest = DigestOf(tour, stops),
            ObjectiveJ = objectiveJ,

            // A bound that is exact can round to just above the objective.
            LowerBoundJ = schedule.IsOptimal ? objectiveJ : Math.Min(problem.Bound.LowerBoundJ, objectiveJ),
            HoverS = hoverS,
            DurationS = durationS,
            Energy = new HoverEnergy(
                CpuJ: jobs.Sum(job => uav.CpuPowerW(ClockHz(job, uav)) * job.ComputeS),
                RadiatedJ: jobs.Sum(job => uav.ChargePowerW * job.ChargeS),
                HarvestedJ: jobs.Sum(job => problem.Link(job.Device, job.Point).HarvestPowerW * job.ChargeS),
                HoverJ: uav.HoverPowerW * hoverS,
                FlightJ: uav.Airframe.CruiseJPerM * tour.DistanceM),
            Tour = tour,
            Stops = stops,
        };
        return result with { Battery = new HoverProgress(uav, result).Battery() };
    }

    private static (ImmutableArray<HoverStop> Stops, HoverTour Tour, double DurationS) Tour(
        HoverProblem problem, HoverSchedule schedule)
    {
        Point[] places = [.. schedule.Stops.Select(stop => problem.Points[stop[0].Point].Place)];
        var start = problem.Mission.Uav.Start ?? places.FirstOrDefault();
        var speedMps = problem.Mission.Uav.Airframe.CruiseSpeedMps;
        var stops = ImmutableArray.CreateBuilder<HoverStop>(places.Length);
        var (place, timeS, distanceM) = (start, 0.0, 0.0);
        foreach (var index in FlyingOrder(problem, places))
        {
            var legM = place.DistanceTo(places[index]);
            stops.Add(Stop(problem, schedule, schedule.Stops[index], timeS + (legM / speedMps)));
            (place, timeS, distanceM) = (places[index], stops[^1].LeaveS, distanceM + legM);
        }

        var homeM = place.DistanceTo(start);
        return (stops.MoveToImmutable(), new HoverTour(start, distanceM + homeM, speedMps), timeS + (homeM / speedMps));
    }

    // Without a start, the tour begins at the first point in use.
    private static IEnumerable<int> FlyingOrder(HoverProblem problem, Point[] places) => problem.Mission.Uav.Start switch
    {
        _ when places.Length == 0 => [],
        { } start => ShortTour.Through(start, places, problem.Cancellation),
        _ => ShortTour.Through(places[0], places[1..], problem.Cancellation).Select(index => index + 1).Prepend(0),
    };

    // Adding the arrival time rounds. Each stage therefore ends late rather than early, and pushes on what follows it,
    // so that no device is short of energy and no two stages overlap even in the last digit.
    private static HoverStop Stop(HoverProblem problem, HoverSchedule schedule, Job[] jobs, double arriveS)
    {
        var services = ImmutableArray.CreateBuilder<HoverService>(jobs.Length);
        var (radioFreeS, cpuFreeS) = (arriveS, arriveS);
        foreach (var (job, chargeAfterS, computeAfterS) in schedule.Timeline(jobs))
        {
            var chargeStartS = Math.Max(radioFreeS, arriveS + chargeAfterS);
            var uploadStartS = EndOf(chargeStartS, job.ChargeS);
            radioFreeS = EndOf(uploadStartS, job.UploadS);
            var computeStartS = Math.Max(Math.Max(radioFreeS, cpuFreeS), arriveS + computeAfterS);
            cpuFreeS = EndOf(computeStartS, job.ComputeS);
            var (device, clockHz) = (problem.Mission.Devices[job.Device].Id, ClockHz(job, problem.Mission.Uav));
            services.Add(new HoverService(device, chargeStartS, uploadStartS, radioFreeS, computeStartS, cpuFreeS, clockHz));
        }

        var point = problem.Points[jobs[0].Point];
        return new HoverStop(point.Id, point.Place, arriveS, cpuFreeS, services.MoveToImmutable());
    }

    private static double EndOf(double startS, double lengthS)
    {
        var endS = startS + lengthS;
        return endS - startS < lengthS ? Math.BitIncrement(endS) : endS;
    }

    // A job without cycles reports the top clock, so that cycles ÷ clock is always its time.
    private static double ClockHz(Job job, HoverUav uav) =>
        job.Cycles > 0 ? Math.Min(job.Cycles / job.ComputeS, uav.MaxCpuHz) : uav.MaxCpuHz;

    private static string DigestOf(HoverTour tour, ImmutableArray<HoverStop> stops)
    {
        var digest = new Digest().Add(tour.Start.XM).Add(tour.Start.YM);
        foreach (var stop in stops)
        {
            digest.Add(stop.Point).Add(stop.Place.XM).Add(stop.Place.YM).Add(stop.ArriveS).Add(stop.LeaveS);
            foreach (var service in stop.Services)
            {
                digest.Add(service.Device).Add(service.ChargeStartS).Add(service.UploadStartS);
                digest.Add(service.ComputeStartS).Add(service.CpuHz);
            }
        }

        return digest.Seal();
    }
}
