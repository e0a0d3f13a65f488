using System.Collections.Immutable;
using Fleet.Planning.Geometry;
using Fleet.Planning.Hover.Search;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Hover;

/// <summary>A feasible mission with its points fixed, as the policies see it: jobs, and the prices of time and energy.</summary>
internal sealed class HoverProblem
{
    /// <summary>How many of its nearest points each device keeps at hand.</summary>
    public const int NearCount = 8;

    // When hovering is free no clock is slow enough, so the CPU stops slowing at this share of its top clock.
    private const double SlowestClockShare = 1e-3;

    private readonly HoverChannel _channel;
    private readonly Job[] _near;
    private readonly int[] _nearCounts;
    private readonly int _stride;

    /// <exception cref="InfeasibleException">A device cannot meet its deadline from any point.</exception>
    public HoverProblem(HoverMission mission, ImmutableArray<HoverPoint> points, CancellationToken cancellation)
    {
        (Mission, Points, Cancellation) = (mission, points, cancellation);
        _channel = new HoverChannel(mission.Radio, mission.Uav);
        HoverPriceW = mission.Weights.Hover * mission.Uav.HoverPowerW;
        ChargePriceW = mission.Weights.Battery * mission.Uav.ChargePowerW;
        CpuPrice = mission.Weights.Battery * mission.Uav.CpuCapacitance;
        BalancedHz = ClockAt(HoverPriceW) is > 0 and var clockHz ? clockHz : SlowestClockShare * MaxCpuHz;

        _stride = Math.Min(NearCount, points.Length);
        _near = new Job[DeviceCount * _stride];
        _nearCounts = new int[DeviceCount];
        Point[] places = [.. points.Select(point => point.Place)];
        for (var device = 0; device < DeviceCount; device++)
        {
            cancellation.ThrowIfCancellationRequested();
            FindNear(device, places);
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

    public PriceBound Bound => field ??= new PriceBound(this);

    /// <summary>The clock at which a second saved costs as much energy as it is worth.</summary>
    public double ClockAt(double priceW) => CpuPrice > 0 ? Math.Min(MaxCpuHz, Math.Cbrt(priceW / (2 * CpuPrice))) : MaxCpuHz;

    /// <summary>What a job's charging and computing add to the objective, besides the hovering.</summary>
    public double EnergyCostJ(in Job job, double computeS)
    {
        var clockHz = job.Cycles > 0 ? job.Cycles / computeS : 0;
        return (ChargePriceW * job.ChargeS) + (CpuPrice * job.Cycles * clockHz * clockHz);
    }

    public DeviceLink Link(int device, int point) => _channel.Link(Mission.Devices[device], Points[point].Place);

    /// <summary>A device served from a point, with the shortest charge and the top clock.</summary>
    public Job JobAt(int device, int point)
    {
        var (task, link) = (Mission.Devices[device], Link(device, point));
        return new Job(
            device,
            point,
            link.ChargeS(task.DataBytes),
            link.UploadS(task.DataBytes),
            task.Cycles / MaxCpuHz,
            task.Cycles,
            task.DeadlineS ?? double.PositiveInfinity);
    }

    /// <summary>A device's jobs at its nearest points, nearest first, as far as they meet its deadline. Never empty.</summary>
    public ReadOnlySpan<Job> Near(int device) => _near.AsSpan(device * _stride, _nearCounts[device]);

    /// <summary>Whether points beyond <see cref="Near"/> might meet a device's deadline too.</summary>
    public bool HasFarPoints(int device) => _nearCounts[device] == _stride && _stride < Points.Length;

    /// <summary>Every device at its nearest point.</summary>
    public IEnumerable<Job> NearestJobs() => Enumerable.Range(0, DeviceCount).Select(device => _near[device * _stride]);

    private void FindNear(int device, Point[] places)
    {
        Span<(double SquaredM2, int Point)> nearest = stackalloc (double, int)[_stride + 1];
        var place = Mission.Devices[device].Place;
        for (var point = 0; point < places.Length; point++)
        {
            var (squaredM2, rank) = (place.SquaredDistanceTo(places[point]), Math.Min(point, _stride));
            for (; rank > 0 && nearest[rank - 1].SquaredM2 > squaredM2; rank--)
            {
                nearest[rank] = nearest[rank - 1];
            }

            nearest[rank] = (squaredM2, point);
        }

        // Radio time grows with distance, so the first point that is too far ends the list.
        for (var rank = 0; rank < _stride; rank++)
        {
            if (!(_near[(device * _stride) + rank] = JobAt(device, nearest[rank].Point)).MeetsDeadline)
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

        var job = late.MaxBy(job => job.ComputeS - job.SlackS);
        var (device, point) = (Mission.Devices[job.Device].Id, Points[job.Point].Id);
        var (nearest, others) = (
            Mission.ChoosePoints is null ? "its nearest hover point" : "the nearest of the chosen hover points",
            late.Count > 1 ? $" In all, {late.Count} devices cannot be served." : "");
        throw new InfeasibleException(double.IsFinite(job.RadioS)
            ? $"Device {device} misses its deadline of {job.DeadlineS:G4} s by {job.ComputeS - job.SlackS:G4} s. "
                + $"From {point}, {nearest}, it needs {job.ChargeS:G4} s to charge, {job.UploadS:G4} s to upload "
                + $"and {job.ComputeS:G4} s to compute at the top clock.{others}"
            : $"Device {device} is out of radio reach of {point}, {nearest}.{others}");
    }
}
