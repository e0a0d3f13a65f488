using System.Collections.Immutable;
using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Hover;

/// <summary>Turns a schedule into a result: puts the stops on a tour and on one timeline, and adds up the energy.</summary>
internal static class HoverItinerary
{
    public static HoverResult ResultOf(HoverProblem problem, HoverSchedule schedule)
    {
        Point[] places = [.. schedule.Stops.Select(stop => problem.Points[stop[0].Point].Place)];
        var flight = TourFlight.Through(problem.Mission, places, problem.Cancellation);
        var stops = LayOutStops(problem, schedule, flight);
        var lastLeaveS = stops.IsEmpty ? 0 : stops[^1].LeaveS;
        var objectiveJ = schedule.ObjectiveJ(problem);
        var hoverS = schedule.HoverS();
        var result = new HoverResult
        {
            Digest = DigestOf(flight.Tour, stops),
            ObjectiveJ = objectiveJ,

            // A bound that is exact can round to just above the objective.
            LowerBoundJ = schedule.IsOptimal ? objectiveJ : Math.Min(problem.Bound.LowerBoundJ, objectiveJ),
            HoverS = hoverS,
            DurationS = lastLeaveS + flight.CrossingsS[^1],
            Energy = EnergyOf(problem, schedule, hoverS, flight.EnergyJ),
            Tour = flight.Tour,
            Stops = stops,
        };
        return result with { Battery = new HoverProgress(problem.Mission, result).Battery() };
    }

    private static HoverEnergy EnergyOf(HoverProblem problem, HoverSchedule schedule, double hoverS, double flightJ)
    {
        var uav = problem.Mission.Uav;
        var jobs = schedule.Stops.SelectMany(stop => stop);
        return new HoverEnergy(
            CpuJ: jobs.Sum(job => uav.CpuPowerW(ClockHz(job, uav)) * job.ComputeS),
            RadiatedJ: jobs.Sum(job => uav.ChargePowerW * job.ChargeS),
            HarvestedJ: jobs.Sum(job => problem.Link(job.Device, job.Point).HarvestPowerW * job.ChargeS),
            HoverJ: problem.Mission.HoverPowerW * hoverS,
            FlightJ: flightJ);
    }

    private static ImmutableArray<HoverStop> LayOutStops(HoverProblem problem, HoverSchedule schedule, TourFlight flight)
    {
        var stops = ImmutableArray.CreateBuilder<HoverStop>(flight.Order.Length);
        var timeS = 0.0;
        foreach (var (index, crossingS) in flight.Order.Zip(flight.CrossingsS))
        {
            var stop = LayOutStop(problem, schedule, schedule.Stops[index], arriveS: timeS + crossingS);
            stops.Add(stop);
            timeS = stop.LeaveS;
        }

        return stops.MoveToImmutable();
    }

    // Adding the arrival time rounds. Each stage therefore ends late rather than early, and delays what follows it,
    // so that no device is short of energy and no two stages overlap even in the last digit.
    private static HoverStop LayOutStop(HoverProblem problem, HoverSchedule schedule, Job[] jobs, double arriveS)
    {
        var services = ImmutableArray.CreateBuilder<HoverService>(jobs.Length);
        var radioFreeS = arriveS;
        var cpuFreeS = arriveS;
        foreach (var (job, chargeOffsetS, computeOffsetS) in schedule.Timeline(jobs))
        {
            var chargeStartS = Math.Max(radioFreeS, arriveS + chargeOffsetS);
            var uploadStartS = EndOf(chargeStartS, job.ChargeS);
            var uploadEndS = EndOf(uploadStartS, job.UploadS);
            var computeStartS = Math.Max(Math.Max(uploadEndS, cpuFreeS), arriveS + computeOffsetS);
            var computeEndS = EndOf(computeStartS, job.ComputeS);
            var device = problem.Mission.Devices[job.Device].Id;
            var clockHz = ClockHz(job, problem.Mission.Uav);
            services.Add(new HoverService(device, chargeStartS, uploadStartS, uploadEndS, computeStartS, computeEndS, clockHz));
            radioFreeS = uploadEndS;
            cpuFreeS = computeEndS;
        }

        var point = problem.Points[jobs[0].Point];
        return new HoverStop(point.Id, point.Place, arriveS, LeaveS: cpuFreeS, services.MoveToImmutable());
    }

    // The end of a span, rounded up where rounding would otherwise shorten the span.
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
