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

/// <summary>A mission's clients, or a run of them with consecutive numbers.</summary>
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

    public abstract Population Slice(int start, int count);

    /// <summary>A way to find a client's index from its id, which gives null for a stranger.</summary>
    public abstract Func<string, int?> IndexFinder();
}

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
            var (min, max) = SpeedMps;
            var speedMps = random.TruncatedNormal((min + max) / 2, (max - min) / DeviationsAcross, min, max);
            return client with { Place = place, VxMps = east * speedMps, VyMps = north * speedMps };
        }
    }

    public override string IdAt(int index) => string.Create(CultureInfo.InvariantCulture, $"c{First + index + 1}");

    public override Population Slice(int start, int count) => this with { First = First + start, Size = count };

    public override Func<string, int?> IndexFinder() => id =>
        id is ['c', not '0', ..] && int.TryParse(id.AsSpan(1), NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            && number <= Size
            ? number - 1
            : null;
}

/// <summary>How much work clients have, and how fast they compute it themselves.</summary>
[GenerateSerializer, Immutable, Alias("workload")]
internal readonly record struct Workload([property: Id(0)] Spread TaskMB, [property: Id(1)] Spread LocalMBps)
{
    /// <summary>A client at rest at the origin.</summary>
    public Client Draw(ref SeededRandom random) =>
        new(default, 0, 0, (long)Math.Round(TaskMB.Draw(ref random) * 1e6), LocalMBps.Draw(ref random) * 1e6);
}
