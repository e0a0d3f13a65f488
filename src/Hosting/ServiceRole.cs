using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Hosting;

namespace Fleet.Hosting;

/// <summary>One job of a service's process, such as being a silo or a gateway. A process may have several.</summary>
internal abstract class ServiceRole
{
    /// <summary>Adds the role's services. It is called again for each new host of the process.</summary>
    public abstract void Configure(IHostApplicationBuilder builder);
}

/// <summary>A role that answers HTTP. A process has at most one.</summary>
internal abstract class HttpServiceRole : ServiceRole
{
    public sealed override void Configure(IHostApplicationBuilder builder) => ConfigureWeb((WebApplicationBuilder)builder);

    /// <summary>Adds the role's middleware and routes.</summary>
    public abstract void MapRoutes(WebApplication app);

    /// <summary>Adds the role's services, and says where the web server listens.</summary>
    protected abstract void ConfigureWeb(WebApplicationBuilder builder);
}
