using System.CommandLine;
using System.Net;
using Fleet.Formats.Input;
using Fleet.Gateway;

namespace Fleet.Cli.Service;

/// <summary>The option with which a silo that has no gateway serves <c>/metrics</c>, and nothing else, over HTTP.</summary>
internal sealed class MetricsFlags
{
    private readonly Option<int?> _port = new("--metrics-port")
    {
        Description = "Answers Prometheus at /metrics on this port of the silo's address. 0 is any free port.",
    };

    public MetricsFlags(Command command) => command.Add(_port);

    public bool IsEnabled(ParseResult arguments) => arguments.GetValue(_port) is not null;

    public MetricsRole Read(IPAddress address, ParseResult arguments, Terminal terminal)
    {
        var port = arguments.GetValue(_port);
        if (port is null or < 0 or > IPEndPoint.MaxPort)
        {
            throw new Location(_port.Name).Expected($"a port from 0 to {IPEndPoint.MaxPort}", $"{port}");
        }

        return new MetricsRole(new IPEndPoint(address, port.Value), new ApiOptions
        {
            AdminKey = terminal.Variable(Terminal.ApiKeyVariable),
            MetricsKey = terminal.Variable(Terminal.MetricsKeyVariable),
        });
    }
}
