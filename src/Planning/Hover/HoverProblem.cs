using System.Collections.Immutable;
using Fleet.Planning.Geometry;
using Fleet.Planning.Hover.Search;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Hover;

/// <summary>A feasible mission with its points fixed, as the policies see it: jobs, and the prices of time and energy.</summary>
internal sealed class HoverProblem
{
    /// <summary>The most points, nearest first, for which each device's job is worked out in advance.</summary>
    public const int MaxNearPoints = 8;

    // When hovering is free no clock is slow enough, so the CPU stops slowing at this share of its top clock.
    private const double MinClockShare = 1e-3;

    private readonly HoverChannel _channel;

    // Each device has a row of _rowLength jobs, of which the first _nearCounts[device] meet its deadline.
    private readonly Job[] _nearJobs;
    private readonly int[] _nearCounts;
    private readonly int _rowLength;

    /// <exception cref="InfeasibleException">A device cannot meet its deadline from any point.</exception>
    public HoverProblem(HoverMission mission, ImmutableArray<HoverPoint> points, CancellationToken cancellation)
    {
        Mission = mission;
        Points = points;
        Cancellation = cancellation;
        _channel = new HoverChannel(mission.Radio, mission.Uav);
        HoverPriceW = mission.Weights.Hover * mission.HoverPowerW;
        ChargePriceW = mission.Weights.Battery * mission.Uav.ChargePowerW;
        CpuPrice = mission.Weights.Battery * mission.Uav.CpuCapacitance;
        var balancedHz = ClockAt(HoverPriceW);
        BalancedHz = balancedHz > 0 ? balancedHz : MinClockShare * MaxCpuHz;

        _rowLength = Math.Min(MaxNearPoints, points.Length);
        _nearJobs = new Job[DeviceCount * _rowLength];
        _nearCounts = new int[DeviceCount];
        Point[] places = [.. points.Select(point => point.Place)];
        for (var device = 0; device < DeviceCount; device++)
        {
            cancellation.ThrowIfCancellationRequested();
            FindNearJobs(device, places);
        }

        RequireFeasible();
    }

    public HoverMission Mission { get; }

    public ImmutableArray<HoverPoint> Points { get; }

    public CancellationToken Cancellation { get; }

    public int DeviceCount => Mission.Devices.Length;

    public double MaxCpuHz => Mission.Uav.MaxCpuHz;

    /// <summary>What a second of hovering adds to the objective.</summary>
    public double HoverPriceW { get; }

    /// <summary>What a second of charging adds to the objective, besides the hovering.</summary>
    public double ChargePriceW { get; }

    /// <summary>What a cycle adds to the objective, divided by the square of the clock.</summary>
    public double CpuPrice { get; }

    /// <summary>The best clock for work that the UAV has to hover for: the paper's equation 24.</summary>
    public double BalancedHz { get; }

    /// <summary>The lower bound on the objective. It is computed on first use.</summary>
    public PriceBound Bound => field ??= new PriceBound(this);

    /// <summary>
    /// The best clock when a second of CPU time costs the given price: any faster, and the energy would cost more than the time
    /// saved. It is at most the top clock.
    /// </summary>
    public double ClockAt(double priceW) => CpuPrice > 0 ? Math.Min(MaxCpuHz, Math.Cbrt(priceW / (2 * CpuPrice))) : MaxCpuHz;

    /// <summary>What a job's charging and computing add to the objective, besides the hovering.</summary>
    public double EnergyCostJ(in Job job, double computeS)
    {
        var clockHz = job.Cycles > 0 ? job.Cycles / computeS : 0;
        return (ChargePriceW * job.ChargeS) + (CpuPrice * job.Cycles * clockHz * clockHz);
    }

    /// <summary>The radio link between a device and the UAV at a point, both by index.</summary>
    public DeviceLink Link(int device, int point) => _channel.Link(Mission.Devices[device], Points[point].Place);

    /// <summary>A device served from a point, with the shortest charge and the top clock.</summary>
    public Job JobAt(int device, int point)
    {
        var served = Mission.Devices[device];
        var link = Link(device, point);
        return new Job(
            device,
            point,
            ChargeS: link.ChargeS(served.DataBytes),
            UploadS: link.UploadS(served.DataBytes),
            ComputeS: served.Cycles / MaxCpuHz,
            served.Cycles,
            DeadlineS: served.DeadlineS ?? double.PositiveInfinity);
    }

    /// <summary>A device's jobs at its nearest points, nearest first, as far as they meet its deadline. Never empty.</summary>
    public ReadOnlySpan<Job> NearJobs(int device) => _nearJobs.AsSpan(device * _rowLength, _nearCounts[device]);

    /// <summary>Whether points beyond those of <see cref="NearJobs"/> might meet a device's deadline too.</summary>
    public bool HasFarPoints(int device) => _nearCounts[device] == _rowLength && _rowLength < Points.Length;

    /// <summary>Every device's job at its nearest point, in order of device.</summary>
    public IEnumerable<Job> NearestJobs() => Enumerable.Range(0, DeviceCount).Select(device => _nearJobs[device * _rowLength]);

    private void FindNearJobs(int device, Point[] places)
    {
        // An insertion sort that keeps only the nearest points. The extra entry takes the one that drops out.
        Span<(double SquaredM2, int Point)> nearest = stackalloc (double, int)[_rowLength + 1];
        var place = Mission.Devices[device].Place;
        for (var point = 0; point < places.Length; point++)
        {
            var squaredM2 = place.SquaredDistanceTo(places[point]);
            var rank = Math.Min(point, _rowLength);
            while (rank > 0 && nearest[rank - 1].SquaredM2 > squaredM2)
            {
                nearest[rank] = nearest[rank - 1];
                rank--;
            }

            nearest[rank] = (squaredM2, point);
        }

        // Radio time grows with distance, so the first point that is too far ends the list.
        for (var rank = 0; rank < _rowLength; rank++)
        {
            // A late job is stored but not counted, so that RequireFeasible can describe it.
            var job = JobAt(device, nearest[rank].Point);
            _nearJobs[(device * _rowLength) + rank] = job;
            if (!job.MeetsDeadline)
            {
                return;
            }

            _nearCounts[device]++;
        }
    }

    private void RequireFeasible()
    {
        var late = NearestJobs().Where(job => !job.MeetsDeadline).ToList();
        if (late.Count == 0)
        {
            return;
        }

        var latest = late.MaxBy(job => job.ComputeS - job.SlackS);
        var others = late.Count > 1 ? $" In all, {late.Count} devices cannot be served." : "";
        throw new InfeasibleException(DescribeLate(latest) + others);
    }

    private string DescribeLate(Job job)
    {
        var device = Mission.Devices[job.Device].Id;
        var point = Points[job.Point].Id;
        var nearest = Mission.ChoosePoints is null ? "its nearest hover point" : "the nearest of the chosen hover points";
        if (!double.IsFinite(job.RadioS))
        {
            return $"Device {device} is out of radio reach of {point}, {nearest}.";
        }

        return $"Device {device} misses its deadline of {job.DeadlineS:G4} s by {job.ComputeS - job.SlackS:G4} s. "
            + $"From {point}, {nearest}, it needs {job.ChargeS:G4} s to charge, {job.UploadS:G4} s to upload "
            + $"and {job.ComputeS:G4} s to compute at the top clock.";
    }
}
