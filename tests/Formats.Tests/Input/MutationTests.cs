using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using CsCheck;
using Fleet.Formats.Input;
using Fleet.Formats.Scenarios;
using Fleet.Missions;

namespace Fleet.Formats.Tests.Input;

/// <summary>
/// Damages valid files, and expects only a mission or a clear error. The seeds are fixed. FLEET_TEST_MUTATIONS sets how many
/// files each reader gets.
/// </summary>
public partial class MutationTests
{
    private static readonly int Count =
        int.TryParse(Environment.GetEnvironmentVariable("FLEET_TEST_MUTATIONS"), out var count) ? count : 200;

    private static readonly string[] Tokens =
    [
        "", "0", "-0", "-1", "1", "2.5", "1e999", "-1e308", "1e-320", "1e9", "99999999999999999999", "2147483648",
        "NaN", "1,234", "90", "-180", "null", "true", "false", "[]", "{}", "[1,2]", "[[]]", "\"\"", "\"a\"", "\"",
        "\\ud800", "\\u0000", "\0", "\u001B[2J", "\u202E", "😀", ",", ";", "\t", " ", "\n", "\r",
        "<", "<a/>", "</a>", "&e;", "&#xD800;", "<![CDATA[1]]>", "/*",
        "0001-01-01T00:00:00+14:00", "9999-12-31T23:59:59Z", "31/02/2026", "25:61:00", "-00:00:01", "id", "lat", "time", "file",
    ];

    private static readonly Gen<Edit[]> Edits = Gen.Select(
        Gen.Int[0, 11], Gen.Int[0, 99_999], Gen.Int[0, 99_999], (kind, at, other) => new Edit(kind, at, other)).Array[1, 3];

    public static TheoryData<string> Readers => [.. Samples.Tables.Keys, .. Samples.Others.Keys];

    [Theory]
    [MemberData(nameof(Readers))]
    public void A_damaged_file_gives_a_result_or_a_clear_error(string reader) =>
        Check(Samples.Named(reader).Bytes, Use(Samples.Named(reader)));

    [Theory]
    [InlineData("offload")]
    [InlineData("corridor")]
    [InlineData("hover")]
    [InlineData(null)]
    public void So_does_a_damaged_scenario(string? kind)
    {
        const string Mapped = """
            {"kind": "offload", "clients": {"file": "a", "dateOrder": "auto", "columns": {"timeS": 1, "xM": "p", "id": false}}}
            """;
        var files = new ScenarioContext((name, _) => InputFile.FromBytes(name, [.. "t,p,y\n0,1,2\n1,3,4"u8]), _ => { });

        Check(
            Encoding.UTF8.GetBytes(kind is null ? Mapped : MissionKind.Of(kind, default).Starter),
            content => Walk(ScenarioReader.Read(InputFile.FromBytes("data", content), [], files)));
    }

    [Fact]
    public void So_do_damaged_packed_files_and_the_parts_of_a_workbook()
    {
        var use = Use(Samples.Tables["base stations"]);
        var parts = Packed.WorkbookParts("""
            <row r="2"><c r="A2" t="s"><v>1</v></c><c r="B2" s="1"><f>A1</f><v>2.5</v></c><c s="3"><v>0.001</v></c>
            <c s="2"><v>46000</v></c><c t="b"><v>1</v></c></row>
            """);

        Check(Packed.Gzip(Samples.Tables["base stations"].Bytes), use, mustAccept: false);
        Check(Packed.Zip(parts), use);
        foreach (var path in parts.Keys.Skip(1))
        {
            // Every value in a list of links is needed, so hardly any change to one can be read.
            Check(
                parts[path],
                content =>
                    use(Packed.Zip(new Dictionary<string, byte[]>(parts) { [path] = content }, CompressionLevel.NoCompression)),
                Count / 2,
                mustAccept: !path.EndsWith(".rels", StringComparison.Ordinal));
        }
    }

    private static Action<byte[]> Use(Sample sample) =>
        sample.Scenario is null ? content => sample.Outcome(content) : content => Walk(sample.Read(content));

    // What is accepted must be whole: it can be described, shown and streamed, and holds no NaN.
    private static void Walk(Scenario scenario)
    {
        using (scenario)
        {
            Assert.DoesNotMatch(
                "NaN|Infinity", MissionKind.Of(scenario.Mission).Describe(scenario.Mission).Split("airframe")[0]);
            Assert.All(scenario.ScheduledInputs, input => Assert.InRange(input.Slot, 0, Limits.Slots));
        }
    }

    private static void Check(byte[] valid, Action<byte[]> read, int? count = null, bool mustAccept = true)
    {
        read(valid);
        var (random, refused) = (new PCG(1, (ulong)valid.Length), 0);
        for (var round = 0; round < (count ?? Count); round++)
        {
            var content = Edits.Generate(random, null, out _).Aggregate(valid, (bytes, edit) => edit.Of(bytes));
            var failure = Record.Exception(() => read(content));
            refused += failure is null ? 0 : 1;
            Assert.True(
                failure is null || (failure is InputException && ClearMessage().IsMatch(failure.Message)),
                $"{failure}\nfrom {Convert.ToBase64String(content)}");
        }

        // Mutations that all did nothing, or all broke the first byte, would show little.
        Assert.InRange(refused, 1, (count ?? Count) - (mustAccept ? 1 : 0));
    }

    // It says where, has nothing that a terminal would act on, and does not run on.
    [GeneratedRegex(@"^(data|a|scenario\.json|the logs)[^\p{Cc}\u202E]{10,900}(\n[^\p{Cc}\u202E]{10,900})*$")]
    private static partial Regex ClearMessage();

    [GeneratedRegex(@"-?[0-9][-+0-9.:TZe]*|""[^""\n]*""|\w+|\[[^\[\]]*\]|\{[^{}]*\}")]
    private static partial Regex Value();

    private sealed record Edit(int Kind, int At, int Other)
    {
        public byte[] Of(byte[] bytes)
        {
            var (at, token) = (At % (bytes.Length + 1), Encoding.UTF8.GetBytes(Tokens[Other % Tokens.Length]));
            var end = Math.Min(bytes.Length, at + 1 + (Other % 40));
            var values = Value().Matches(Encoding.Latin1.GetString(bytes));
            var (value, other) =
                values.Count > 0 ? (values[At % values.Count], values[Other % values.Count]) : (Match.Empty, Match.Empty);
            return Kind switch
            {
                0 => bytes[..at],
                1 => [.. bytes[..at], .. bytes[end..]],
                2 => [.. bytes[..end], .. bytes[at..]],
                3 => [.. bytes[..at], (byte)Other, .. bytes[Math.Min(at + 1, end)..]],
                4 => [.. bytes[..at], .. token, .. bytes[at..]],
                5 or 6 => Replaced(Encoding.Latin1.GetBytes(other.Value)),
                7 when value.Value is ['"', .., '"'] => Replaced([(byte)'"', .. token, (byte)'"']),
                _ => Replaced(token),
            };

            byte[] Replaced(byte[] text) => [.. bytes[..value.Index], .. text, .. bytes[(value.Index + value.Length)..]];
        }
    }
}
