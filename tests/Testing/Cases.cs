using System.Globalization;

namespace Fleet.Testing;

/// <summary>The reference scenarios in tests/cases, and their optima from independent solvers.</summary>
internal static class Cases
{
    public static string PathOf(string name) => Path.Combine(AppContext.BaseDirectory, "cases", name);

    public static TheoryData<string> Matching(string pattern) =>
        [.. Directory.GetFiles(PathOf(""), pattern).Select(Path.GetFileName).Order(StringComparer.Ordinal)];

    /// <summary>Null where the case has no feasible plan.</summary>
    public static double? Optimum(string name)
    {
        var value = File.ReadLines(PathOf("optima.csv")).Select(line => line.Split(',')).Single(row => row[0] == name)[2];
        return value == "infeasible" ? null : double.Parse(value, CultureInfo.InvariantCulture);
    }
}
