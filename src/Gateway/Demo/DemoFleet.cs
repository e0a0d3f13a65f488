using Fleet.Contracts;
using Fleet.Formats.Input;
using Fleet.Formats.Scenarios;
using Fleet.Gateway.Access;
using Fleet.Gateway.Resources;
using Fleet.Missions;
using Fleet.Planning.Fleets;
using Fleet.Planning.Flight;

namespace Fleet.Gateway.Demo;

/// <summary>A fleet with one mission of each kind in the air. Starting it again adds only what is missing.</summary>
internal static class DemoFleet
{
    private const string FleetId = "demo";
    private const int UavCount = 9;
    private const double BatteryJ = 150 * Energy.JPerWh;
    private const int MaxListedMissions = 1000;

    /// <returns>A link that signs in. The key is in its fragment, which browsers send to no server.</returns>
    public static async Task<string> StartAsync(IHost host, Action<string> warn, CancellationToken cancellation)
    {
        var grains = host.Services.GetRequiredService<IGrainFactory>();
        await PrepareFleetAsync(grains.GetGrain<IFleetGrain>(FleetId));
        var known = await grains.GetGrain<IRegistryGrain>(0).MissionsAsync(FleetId, null, long.MaxValue, MaxListedMissions);
        foreach (var kind in MissionKind.AllNames)
        {
            using var scenario =
                ScenarioReader.Read(Open($"{kind}.json"), [], new ScenarioContext((name, _) => Open(name), warn));
            if (!known.Any(mission => !mission.HasEnded && mission.Name == scenario.Mission.Name))
            {
                await grains.GetGrain<IMissionGrain>(Ids.New())
                    .LaunchAsync(new Submission(scenario.Mission) { Fleet = FleetId }, scenario.ScheduledInputs, cancellation);
            }
        }

        var url = new UriBuilder(GatewayRole.UrlsOf(host)[0]);
        if (url.Host is "0.0.0.0" or "[::]")
        {
            url.Host = "localhost";
        }

        var secret = await NewKeyAsync(host.Services.GetRequiredService<ApiKeys>());
        return $"{url.Uri}#key={secret}";
    }

    private static async Task PrepareFleetAsync(IFleetGrain fleet)
    {
        await UnlessDoneAsync(fleet.CreateAsync(new FleetInfo(FleetId, "Demo fleet", CeilingM: 120)));
        foreach (var id in Enumerable.Range(1, UavCount).Select(number => $"u{number}"))
        {
            await UnlessDoneAsync(
                fleet.RegisterAsync(new FleetUav(id, Airframe.Rotary) { CapacityJ = BatteryJ, ChargeJ = BatteryJ }));
            await UnlessDoneAsync(fleet.RechargeAsync(id, chargeJ: null));
        }
    }

    // A link may end up in a log, so it opens only this fleet, and only until the next start.
    private static async Task<string?> NewKeyAsync(ApiKeys keys)
    {
        await UnlessDoneAsync(keys.RevokeAsync(FleetId));
        return await keys.AddAsync(new AccessKey(FleetId, Role.Operator, FleetId, "The demo's link"));
    }

    /// <summary>Awaits a change, and accepts a refusal that means that there is nothing to do.</summary>
    private static async Task UnlessDoneAsync(Task change)
    {
        try
        {
            await change;
        }
        catch (RefusedException refused) when (refused.Refusal is Refusal.Conflict or Refusal.NotFound)
        {
            // An earlier start made it, the UAV is flying, or there is no key to revoke yet.
        }
    }

    private static InputFile Open(string name)
    {
        using var resource = typeof(DemoFleet).Assembly.GetManifestResourceStream($"demo/{name}")!;
        var bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return InputFile.FromBytes(name, bytes);
    }
}
