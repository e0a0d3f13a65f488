using Fleet.Planning.Geometry;
using Fleet.Planning.Hover;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Tests.Hover;

/// <summary>Checks that each policy, and the model of a device, does what the paper describes.</summary>
public class HoverPolicyTests
{
    private static readonly HoverMission Paper = new HoverField().Mission(deviceCount: 40, seed: 3);

    [Theory]
    [InlineData("single-workflow", 16)]
    [InlineData("fixed-cpu", 11)]
    [InlineData("auto", 10)]
    public void Johnsons_order_without_waiting_is_not_optimal(string policy, double hoverS)
    {
        var mission = new HoverField().Mission(deviceCount: 0, pointCount: 1) with { Weights = new HoverWeights { Battery = 0 } };
        var device = new HoverDevice { Id = "", Place = mission.Points[0].Place };
        var link = new HoverChannel(mission.Radio, mission.Uav).Link(device, device.Place);
        HoverDevice DeviceTaking(double radioS, double cpuS) => device with
        {
            Id = $"d{radioS}",
            DataBytes = radioS / (link.ChargeS(1) + link.UploadS(1)),
            Cycles = cpuS * mission.Uav.MaxCpuHz,
        };

        mission = mission with { Devices = [DeviceTaking(4, 2), DeviceTaking(2, 3), DeviceTaking(1, 4)] };

        var result = mission.Audited(policy);

        Assert.Equal(hoverS, result.HoverS, 1e-9);
    }

    [Fact]
    public void Single_workflow_runs_at_the_clock_of_equation_24()
    {
        const double HoverPriceW = 0.592;
        const double CpuCapacitance = 1e-26;
        var expectedHz = Math.Cbrt(HoverPriceW / (2 * CpuCapacitance));

        Assert.All(Services("single-workflow"), service => Assert.Equal(expectedHz, service.CpuHz, 1e-3));
    }

    [Fact]
    public void Multi_workflow_uses_the_whole_deadline_and_never_waits() => Assert.All(Services("multi-workflow"), service =>
    {
        Assert.Equal(15, service.ComputeEndS - service.ChargeStartS, 1e-9);
        Assert.Equal(service.UploadEndS, service.ComputeStartS, 1e-9);
    });

    [Fact]
    public void Fixed_cpu_runs_at_the_top_clock() =>
        Assert.All(Services("fixed-cpu"), service => Assert.Equal(0.5e9, service.CpuHz, 1e-3));

    [Fact]
    public void Fixed_charge_lasts_a_fifth_of_the_deadline_unless_the_upload_needs_more()
    {
        var neededS = Services("multi-workflow").ToDictionary(service => service.Device, ChargeS);

        Assert.Contains(neededS.Values, chargeS => chargeS > 3);
        Assert.All(
            Services("fixed-charge"), service => Assert.Equal(Math.Max(3, neededS[service.Device]), ChargeS(service), 1e-9));
    }

    [Fact]
    public void Unscheduled_keeps_the_listed_order() => Assert.All(Paper.Audited("unscheduled").Stops, stop =>
    {
        var served = stop.Services.Select(service => service.Device).ToList();
        Assert.Equal(Paper.Devices.Select(device => device.Id).Where(served.Contains), served);
    });

    [Fact]
    public void Random_point_follows_the_seed()
    {
        var one = Paper.Audited("random-point");
        var other = (Paper with { Seed = 4 }).Audited("random-point");

        Assert.Equal(one.Digest, Paper.Audited("random-point").Digest);
        Assert.NotEqual(one.Digest, other.Digest);
        Assert.True(one.Energy.RadiatedJ > Paper.Audited("multi-workflow").Energy.RadiatedJ);
    }

    [Fact]
    public void A_device_harvests_and_sends_what_the_model_says()
    {
        // At 5 m up and 10 m aside the gain is 1e-3 / 125, so the signal is 1,600 times the noise.
        var device = new HoverDevice { Id = "d", Place = new Point(6, 8) };

        var link = new HoverChannel(HoverMission.DefaultRadio, new HoverUav()).Link(device, default);

        Assert.Equal(0.8 * 8e-6 * 100, link.HarvestPowerW, 1e-15);
        Assert.Equal(10e6 * Math.Log2(1601) / 8, link.UploadBytesPerS, 1e-3);
        Assert.Equal(25e3, link.BytesPaidBy(link.HarvestPowerW * link.ChargeS(50e3) / 2), 1e-3);
    }

    [Fact]
    public void Energy_harvested_slot_by_slot_pays_for_every_upload()
    {
        var channel = new HoverChannel(Paper.Radio, Paper.Uav);
        foreach (var stop in Paper.Audited().Stops)
        {
            foreach (var service in stop.Services)
            {
                var device = Paper.Devices.Single(device => device.Id == service.Device);
                var link = channel.Link(device, stop.Place);
                double ChargedBy(int slot) => Math.Clamp(slot * Paper.SlotS, service.ChargeStartS, service.UploadStartS);
                var harvestedJ = Enumerable.Range(0, 5000)
                    .Sum(slot => link.HarvestPowerW * (ChargedBy(slot + 1) - ChargedBy(slot)));

                Assert.InRange(link.BytesPaidBy(harvestedJ), device.DataBytes, device.DataBytes + 1e-3);
            }
        }
    }

    [Fact]
    public void Generated_devices_do_not_depend_on_how_many_there_are()
    {
        var field = new HoverField { DataBytes = new Spread(1e3, 9e3) };

        Assert.Equal(field.Devices(5, seed: 1), field.Devices(50, seed: 1).Take(5));
        Assert.Empty(field.Devices(5, seed: 1).Intersect(field.Devices(5, seed: 2)));
    }

    private static double ChargeS(HoverService service) => service.UploadStartS - service.ChargeStartS;

    private static IEnumerable<HoverService> Services(string policy) =>
        Paper.Audited(policy).Stops.SelectMany(stop => stop.Services);
}
