using Fleet.Contracts;
using Fleet.Gateway;
using Fleet.Gateway.Access;
using Fleet.Silo;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;

namespace Fleet.Cli.Tests.Service;

/// <summary>Routes that a maintainer might add, well or carelessly, behind the gateway's real access control.</summary>
public class RoutePolicyTests(RoutePolicyTests.Gateway gateway) : IClassFixture<RoutePolicyTests.Gateway>
{
    [Theory]
    [InlineData("no-policy")]
    [InlineData("/no-policy-outside-the-api")]
    [InlineData("no-scope/ours")]
    [InlineData("misnamed-scope/ours")]
    [InlineData("collection/ours")]
    public async Task A_route_that_does_not_say_who_may_call_it_is_refused_to_everyone(string path)
    {
        var anonymous = await (gateway.Admin with { Key = null }).SendAsync($"GET {path}");
        var viewer = await gateway.Viewer.SendAsync($"GET {path}");
        var admin = await gateway.Admin.SendAsync($"GET {path}");

        Assert.Equal((401, 403, 403), (anonymous.Status, viewer.Status, admin.Status));
        Assert.Equal("This route does not say who may call it, so nobody may.", admin.Detail);
    }

    [Theory]
    [InlineData("scoped/ours", 200)]
    [InlineData("scoped/theirs", 404)]
    [InlineData("scoped/ours?fleet=theirs", 404)]
    public async Task The_fleet_is_checked_whatever_its_parameter_is_called(string path, int status)
    {
        Assert.Equal(status, (await gateway.Viewer.SendAsync($"GET {path}")).Status);
        Assert.Equal(200, (await gateway.Admin.SendAsync($"GET {path}")).Status);
    }

    [Theory]
    [InlineData("GET absent", 401, 404)]
    [InlineData("PUT scoped/ours", 401, 405)]
    [InlineData("GET /absent", 404, 404)]
    public async Task Only_a_key_learns_which_routes_the_api_lacks(string request, int withoutKey, int withKey)
    {
        Assert.Equal(withoutKey, (await (gateway.Admin with { Key = null }).SendAsync(request)).Status);
        Assert.Equal(withKey, (await gateway.Viewer.SendAsync(request)).Status);
    }

    public sealed class Gateway : IAsyncLifetime
    {
        private EmbeddedSilo _silo;
        private WebApplication _app;

        internal Client Admin { get; private set; }

        /// <summary>Has a key for the fleet "ours".</summary>
        internal Client Viewer { get; private set; }

        public async Task InitializeAsync()
        {
            _silo = await EmbeddedSilo.StartAsync();
            var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
            builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
            builder.Services.AddSingleton(_silo.Grains);
            builder.AddApi(new ApiOptions { AdminKey = Client.AdminKey });
            _app = builder.Build();
            _app.UseAccess();
            MapRoutes();
            await _app.StartAsync();

            await _silo.Grains.GetGrain<IFleetGrain>("ours").CreateAsync(new FleetInfo("ours", "", CeilingM: 120));
            var secret = await _app.Services.GetRequiredService<ApiKeys>().AddAsync(new AccessKey("k", Role.Viewer, "ours", ""));
            Admin = new Client(_app.Urls.First(), Client.AdminKey);
            Viewer = Admin with { Key = secret };
        }

        public async Task DisposeAsync()
        {
            await _app.DisposeAsync();
            await _silo.DisposeAsync();
        }

        private static object Secret() => new { Secret = true };

        private void MapRoutes()
        {
            _app.MapGet("/no-policy-outside-the-api", Secret);

            var api = _app.MapGroup(Api.Root);
            api.MapGet("/no-policy", Secret);
            api.MapGet("/no-scope/{fleetId}", Secret).For(AccessPolicies.Readers, "");
            api.MapGet("/misnamed-scope/{owner}", Secret).For(AccessPolicies.Readers, "")
                .WithMetadata(new FleetScope.Fleet("fleetId"));
            api.MapCollection("/collection").MapGet("/{owner}", Secret).For(AccessPolicies.Readers, "");
            api.MapGet("/scoped/{owner}", Secret).For(AccessPolicies.Readers, "").WithMetadata(new FleetScope.Fleet("owner"));
        }
    }
}
