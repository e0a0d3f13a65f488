using System.Numerics;
using CsCheck;
using Fleet.Planning.Geometry;
using Fleet.Planning.Offload;
using Fleet.Planning.Offload.Clients;
using Fleet.Planning.Offload.Policies;

namespace Fleet.Planning.Tests.Offload;

/// <summary>Ties each rule that is written once for a vector of clients and once for a single client.</summary>
public class VectorTwinTests
{
    private const int Iterations = 3000;
    private const int Slots = 100;

    // A slot of one second makes a client's rate its bytes a slot.
    private static readonly OffloadMission Template = Scenarios.Parse<OffloadMission>(
        $$"""
        {"kind": "offload", "slots": {{Slots}}, "slotS": 1, "area": {"widthM": 20000, "heightM": 20000},
         "uavs": [{"xM": 0, "yM": 0}], "clients": [{"xM": 0, "yM": 0}]}
        """);

    // Zero, less than a byte, whole, and either side of where rounding adds a byte.
    private static readonly Gen<double> LocalBytes = Gen.OneOf(
        Gen.OneOf(0, 0.5, 1, 7099.999998, 7099.999999, 7099.9999995, 7100, 1e9), Gen.Double[0, 1e5]);

    private static readonly Gen<long> TaskBytes =
        Gen.OneOf(Gen.OneOf(0L, 1, 7099, 7100, 7101, 1L << 45), Gen.Long[0, 1 << 24]);

    private static readonly Gen<double> SideM = Gen.OneOf(Gen.OneOf(0.1, 1, 300), Gen.Double[0.5, 1e4]);

    private static readonly Gen<double> BorderM = Gen.OneOf(Gen.Const(0.0), Gen.Double[-1e5, 1e5]);

    // A position counted in sides from the border: exactly on an edge, or anywhere, inside the area or out.
    private static readonly Gen<double> Sides = Gen.OneOf(Gen.Int[-30, 30].Select(sides => (double)sides), Gen.Double[-30, 30]);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_client_is_spare_in_a_vector_exactly_when_it_has_no_shortfall(bool withQueue)
    {
        var missions =
            from slot in Gen.OneOf(Gen.OneOf(0, Slots - 1, Slots), Gen.Int[0, Slots])
            from clients in ClientNearItsLimit(Slots - slot).Array[1, 20]
            from deadlineS in Gen.OneOf<double?>(null, 1, 5, 1000)
            from taskBytes in TaskBytes
            select (slot, clients, task: new NewWork(0, taskBytes + 1, DeadlineS: deadlineS));

        missions.Sample(
            (slot, clients, task) =>
            {
                var work = WorkOf(clients);
                if (withQueue)
                {
                    work.Add(slot, task);
                }

                for (var index = 0; index < clients.Length; index++)
                {
                    var lane = index % Lanes.Width;
                    var isNeedy = work.TaskOf(index, slot).NeedBytes > 0;
                    Assert.Equal(isNeedy ? 0 : -1, work.Needs.AreSpare(index - lane, slot)[lane]);
                }
            },
            iter: Iterations);
    }

    [Fact]
    public void Local_computing_is_the_same_in_a_vector() =>
        Gen.Select(TaskBytes, LocalBytes, Gen.OneOf(0, -5, double.NaN)).Sample(
            (residualBytes, localBytes, xM) =>
            {
                var local = new Vector<double>(localBytes);
                var done = LocalComputing.DoneBytes(new Vector<double>(residualBytes), local, new Vector<double>(xM));

                Assert.Equal(new Vector<double>(LocalComputing.CapacityBytes(localBytes)), LocalComputing.CapacityBytes(local));
                Assert.Equal(new Vector<double>(LocalComputing.DoneBytes(residualBytes, localBytes, xM)), done);
            },
            iter: Iterations);

    [Fact]
    public void The_work_listed_client_by_client_is_the_work_that_the_vector_pass_does()
    {
        var entries =
            from client in ClientNearItsLimit(slotsLeft: 1)
            from isPresent in Gen.Bool
            from share in Gen.OneOf(Gen.OneOf(0, 0.5, 1), Gen.Double[0, 1])
            from grantBytes in TaskBytes
            select (client, isPresent, share, grantBytes: isPresent && share > 0 ? Math.Min(grantBytes, client.TaskBytes) : 0);

        entries.Array[1, 20].Sample(
            block =>
            {
                var work = WorkOf([.. block.Select(entry => entry.client)]);
                var xM = Lanes.Allocate(block.Length);
                Lanes.Fill(xM, [.. block.Select(entry => entry.isPresent ? 0 : double.NaN)], block.Length);
                var grants = block.Select((entry, client) => new Grant(client, Server: 0, entry.share, entry.grantBytes))
                    .Where(grant => grant.Bytes > 0)
                    .ToArray();

                var listed = work.ListWork(grants, xM);
                var localBytes = work.DoWork(slot: 1, grants, xM);

                Assert.Equal(listed.Where(grant => grant.Server == Grant.Local).Sum(grant => grant.Bytes), localBytes);
                for (var client = 0; client < block.Length; client++)
                {
                    var listedBytes = listed.Where(grant => grant.Client == client).Sum(grant => grant.Bytes);
                    Assert.Equal(block[client].client.TaskBytes - listedBytes, work.ResidualBytes[client]);
                }
            },
            iter: Iterations);
    }

    [Fact]
    public void A_place_falls_in_the_same_square_in_a_vector() =>
        Gen.Select(BorderM, SideM, Gen.Int[1, 25], Sides, Gen.Int[-1, 1]).Sample(
            (startM, sideM, squares, sides, nudge) =>
            {
                var axis = new GridAxis(startM, squares * sideM, sideM);
                var placeM = Nudged(startM + (sides * sideM), nudge);

                Assert.InRange(axis.SquareOf(placeM), 0, axis.Count - 1);
                Assert.Equal(new Vector<double>(axis.SquareOf(placeM)), axis.SquaresOf(new Vector<double>(placeM)));
            },
            iter: Iterations);

    // The two round differently. Places here stay below 2^19 m, where a double's last bit is worth less than 1e-10 m.
    [Fact]
    public void A_forecast_turns_at_the_border_where_the_motion_does() =>
        Gen.Select(BorderM, SideM, Sides, Gen.Int[-1, 1]).Sample(
            (borderM, sideM, sides, nudge) =>
            {
                var straightM = Nudged(borderM + (sides * sideM), nudge);
                var movedM = BorderReflection.Fold(new Vector<double>(straightM), borderM, sideM)[0];

                Assert.Equal(movedM, BorderReflection.Fold(straightM, borderM, sideM), tolerance: 1e-9);
            },
            iter: Iterations);

    [Fact]
    public void A_trial_flights_link_is_within_a_hundredth_of_a_bit_of_the_true_rate()
    {
        var groundsM = Gen.OneOf(Gen.OneOf(0.0, 1, 50, 10_000), Gen.Double[0, 2000]);
        var altitudesM = Gen.OneOf(Gen.OneOf(0.0, 1, 20), Gen.Double[0, 500]);

        Gen.Select(groundsM, altitudesM, Gen.Int[0, Targets.Depth - 1]).Sample(
            (groundM, altitudeM, lane) =>
            {
                // The target is at the very edge of the range, and wants more than a second can give.
                var uav = Template.Uavs[0] with { AltitudeM = altitudeM, RangeM = (float)groundM };
                var targets = new OffloadRequest[Targets.Depth];
                targets[lane] = new OffloadRequest(0, new Point(uav.RangeM, 0), 0, ResidualBytes: 1e12, 0) { Weight = 1 };
                var lanes = new TargetLanes(Template, uav, origin: default, targets, stepEndsS: [1]);
                lanes.Restart();

                var rates = Template.Radio.Rates;
                var expectedBytes = rates.BytesPerS(1 + (altitudeM * altitudeM) + (groundM * groundM));
                Assert.Equal(expectedBytes, lanes.Serve(default, step: 0, lengthS: 1), tolerance: 0.01 * rates.BandwidthBytesPerS);
            },
            iter: Iterations);
    }

    /// <summary>A client whose task is often just what it can compute in the slots left, or a byte more or less.</summary>
    private static Gen<Client> ClientNearItsLimit(int slotsLeft) =>
        from localBytes in LocalBytes
        let limitBytes = (long)LocalComputing.CapacityBytes(localBytes) * slotsLeft
        from taskBytes in Gen.OneOf(TaskBytes, Gen.Long[Math.Max(0, limitBytes - 1), limitBytes + 1])
        select new Client(Place: default, VxMps: 0, VyMps: 0, taskBytes, localBytes);

    private static ClientWork WorkOf(Client[] clients)
    {
        var work = new ClientWork(Template with { Clients = new ListedPopulation([], clients, Traced: false) });
        foreach (var (index, client) in clients.Index())
        {
            work.Start(index, client);
        }

        return work;
    }

    private static double Nudged(double value, int lastBits) => lastBits switch
    {
        < 0 => Math.BitDecrement(value),
        > 0 => Math.BitIncrement(value),
        _ => value,
    };
}
