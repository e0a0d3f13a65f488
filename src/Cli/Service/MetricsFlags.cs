using System.CommandLine;
using System.Net;
using Fleet.Formats.Input;
using Fleet.Gateway;

namespace Fleet.Cli.Service;

/// <summary>The HTTP of a silo that is no gateway: <c>/metrics</c> and nothing else, and only when asked for.</summary>
internal sealed class MetricsFlags
{
    private readonly Option<int?> _port = new("--metrics-port")
    {
        Description = "Answers Prometheus at /metrics on this port of the silo's address. 0 is any free port.",
    };

    public MetricsFlags(Command command) => command.Add(_port);

    public bool IsAsked(ParseResult arguments) => arguments.GetValue(_port) is not null;

    public MetricsRole Read(IPAddress address, ParseResult arguments, Terminal terminal)
    {
        if (arguments.GetValue(_port) is not (>= 0 and <= IPEndPoint.MaxPort and int port))
        {
            throw new Location(_port.Name).Expected($"a port from 0 to {IPEndPoint.MaxPort}", $"{arguments.GetValue(_port)}");
        }

        return new MetricsRole(new IPEndPoint(address, port), new ApiOptions
        {
            AdminKey = terminal.Variable(Terminal.ApiKeyVariable),
            MetricsKey = terminal.Variable(Terminal.MetricsKeyVariable),
        });
    }
}
