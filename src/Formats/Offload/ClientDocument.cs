using Fleet.Formats.Binding;
using Fleet.Formats.Geography;
using Fleet.Formats.Input;
using Fleet.Formats.Scenarios;
using Fleet.Formats.Tables;
using Fleet.Formats.Traces;
using Fleet.Planning.Missions;

namespace Fleet.Formats.Offload;

/// <summary>What listed and generated clients have in common.</summary>
internal abstract class WorkloadDocument : SiteDocument
{
    /// <summary>The work that the client starts with. The default is <see cref="OffloadDocument.FirstTaskMB"/>.</summary>
    [Between(0, 100_000)]
    public Spread? TaskMB { get; set; }

    /// <summary>How fast the client computes by itself.</summary>
    [Between(0, 10_000)]
    public Spread LocalMBps { get; set; } = new(0.05, 0.1);
}

/// <summary>A listed client, with its place and velocity at the start.</summary>
internal sealed class ClientDocument : WorkloadDocument
{
    [Between(-1000, 1000), AlsoCalled("vx")]
    public double VxMps { get; set; }

    [Between(-1000, 1000), AlsoCalled("vy")]
    public double VyMps { get; set; }
}

/// <summary>A number of clients with random places and headings.</summary>
[Without(typeof(SiteDocument))]
internal sealed class ClientGenerator : WorkloadDocument
{
    [Between(0, Limits.Clients)]
    public required int Count { get; set; }

    /// <summary>The default is 50 to 90 km/h.</summary>
    [Between(0, 1000)]
    public Spread SpeedMps { get; set; } = new(50 / 3.6, 90 / 3.6);
}

/// <summary>Clients that are generated, or read from a file that is a list or a trace.</summary>
internal sealed class ClientSource : ListSource<ClientDocument, ClientGenerator>
{
    public Coordinates Coordinates { get; set; }

    public DateOrder DateOrder { get; set; }

    internal override DateOrder ChosenDateOrder => DateOrder;

    internal override IEnumerable<ColumnSpec> KnownColumns => [.. base.KnownColumns, TableTraceReader.TimeColumn];
}
