using System.Globalization;
using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Offload.Clients;

/// <summary>A client at the start of a mission.</summary>
[GenerateSerializer, Immutable, Alias("client")]
internal readonly record struct Client(
    [property: Id(0)] Point Place,
    [property: Id(1)] double VxMps,
    [property: Id(2)] double VyMps,
    [property: Id(3)] long TaskBytes,
    [property: Id(4)] double LocalBytesPerS);

/// <summary>A mission's clients, or a slice of them with consecutive numbers.</summary>
[GenerateSerializer, Immutable, Alias("population")]
internal abstract record Population
{
    /// <summary>The mission-wide number of the first client here.</summary>
    [Id(0)]
    public int First { get; init; }

    public abstract int Count { get; }

    /// <summary>
    /// Whether clients are absent until a move brings them in. Otherwise they start present, and turn at the border.
    /// </summary>
    public abstract bool FollowsTrace { get; }

    public abstract Client this[int index] { get; }

    public abstract string IdAt(int index);

    /// <summary>The clients from an index on. They keep their mission-wide numbers.</summary>
    public abstract Population Slice(int start, int count);

    /// <summary>Makes a function that finds a client's index from its id, and gives null for an unknown id.</summary>
    public abstract Func<string, int?> IndexFinder();
}

/// <summary>Clients that a scenario lists one by one, or that a trace names.</summary>
[GenerateSerializer, Immutable, Alias("listed-population")]
internal sealed record ListedPopulation(
    [property: Id(0)] string[] Ids, [property: Id(1)] Client[] Clients, [property: Id(2)] bool Traced)
    : Population
{
    public override int Count => Clients.Length;

    public override bool FollowsTrace => Traced;

    public override Client this[int index] => Clients[index];

    public override string IdAt(int index) => Ids[index];

    public override Population Slice(int start, int count) =>
        this with { First = First + start, Ids = Ids[start..(start + count)], Clients = Clients[start..(start + count)] };

    public override Func<string, int?> IndexFinder()
    {
        var indices = Ids.Index().ToDictionary(entry => entry.Item, entry => (int?)entry.Index);
        return indices.GetValueOrDefault;
    }
}

/// <summary>The paper's vehicles: spread evenly over an area, each with one heading and a truncated Gaussian speed.</summary>
[GenerateSerializer, Immutable, Alias("generated-population")]
internal sealed record GeneratedPopulation(
    [property: Id(0)] int Size,
    [property: Id(1)] long Seed,
    [property: Id(2)] Area Area,
    [property: Id(3)] Spread SpeedMps,
    [property: Id(4)] Workload Workload) : Population
{
    // The paper's speeds run from 50 to 90 km/h with a variance of 16: ten standard deviations.
    private const double DeviationsAcross = 10;

    public override int Count => Size;

    public override bool FollowsTrace => false;

    public override Client this[int index]
    {
        get
        {
            var random = new SeededRandom(Seed, First + index);
            var client = Workload.Draw(ref random);
            var place = Area.At(random.NextDouble(), random.NextDouble());
            var (north, east) = double.SinCosPi(2 * random.NextDouble());
            var (minMps, maxMps) = SpeedMps;
            var meanMps = (minMps + maxMps) / 2;
            var deviationMps = (maxMps - minMps) / DeviationsAcross;
            var speedMps = random.TruncatedNormal(meanMps, deviationMps, minMps, maxMps);
            return client with { Place = place, VxMps = east * speedMps, VyMps = north * speedMps };
        }
    }

    public override string IdAt(int index) => string.Create(CultureInfo.InvariantCulture, $"c{First + index + 1}");

    public override Population Slice(int start, int count) => this with { First = First + start, Size = count };

    public override Func<string, int?> IndexFinder() => IndexOf;

    // The ids are c1, c2 and so on, with no leading zeros.
    private int? IndexOf(string id)
    {
        if (id is not ['c', not '0', ..])
        {
            return null;
        }

        var isNumber = int.TryParse(id.AsSpan(1), NumberStyles.None, CultureInfo.InvariantCulture, out var number);
        return isNumber && number <= Size ? number - 1 : null;
    }
}

/// <summary>How much work clients have, and how fast they compute it themselves.</summary>
[GenerateSerializer, Immutable, Alias("workload")]
internal readonly record struct Workload([property: Id(0)] Spread TaskMB, [property: Id(1)] Spread LocalMBps)
{
    private const double BytesPerMB = 1e6;

    /// <summary>Draws a task and then a computing rate, for a client at rest at the origin.</summary>
    public Client Draw(ref SeededRandom random)
    {
        var taskBytes = (long)Math.Round(TaskMB.Draw(ref random) * BytesPerMB);
        var localBytesPerS = LocalMBps.Draw(ref random) * BytesPerMB;
        return new Client(Place: default, VxMps: 0, VyMps: 0, taskBytes, localBytesPerS);
    }
}
