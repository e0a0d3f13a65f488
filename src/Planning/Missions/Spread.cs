namespace Fleet.Planning.Missions;

/// <summary>A quantity drawn uniformly between two limits. Equal limits give a fixed value.</summary>
[GenerateSerializer, Immutable, Alias("spread")]
internal readonly record struct Spread([property: Id(0)] double Min, [property: Id(1)] double Max)
{
    public double Draw(ref SeededRandom random) => random.Uniform(Min, Max);
}
