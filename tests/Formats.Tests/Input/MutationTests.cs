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
    private static readonly int Rounds =
        int.TryParse(Environment.GetEnvironmentVariable("FLEET_TEST_MUTATIONS"), out var count) ? count : 200;

    private static readonly string[] Tokens =
    [
        "", "0", "-0", "-1", "1", "2.5", "1e999", "-1e308", "1e-320", "1e9", "99999999999999999999", "2147483648",
        "NaN", "1,234", "90", "-180", "null", "true", "false", "[]", "{}", "[1,2]", "[[]]", "\"\"", "\"a\"", "\"",
        "\\ud800", "\\u0000", "\0", "\u001B[2J", "\u202E", "😀", ",", ";", "\t", " ", "\n", "\r",
        "<", "<a/>", "</a>", "&e;", "&#xD800;", "<![CDATA[1]]>", "/*",
        "0001-01-01T00:00:00+14:00", "9999-12-31T23:59:59Z", "31/02/2026", "25:61:00", "-00:00:01", "id", "lat", "time", "file",
    ];

    private static readonly Gen<Edit> OneEdit = Gen.Select(
        Gen.Int[0, 11], Gen.Int[0, 99_999], Gen.Int[0, 99_999], (kind, where, what) => new Edit(kind, where, what));

    private static readonly Gen<Edit[]> Edits = OneEdit.Array[1, 3];

    public static TheoryData<string> Readers => [.. Samples.Tables.Keys, .. Samples.Others.Keys];

    [Theory]
    [MemberData(nameof(Readers))]
    public void A_damaged_file_gives_a_result_or_a_clear_error(string reader) =>
        CheckMutations(Samples.Named(reader).Bytes, ReaderOf(Samples.Named(reader)));

    [Theory]
    [InlineData("offload")]
    [InlineData("corridor")]
    [InlineData("hover")]
    [InlineData(null)]
    public void A_damaged_scenario_gives_a_result_or_a_clear_error(string? kind)
    {
        const string Mapped = """
            {"kind": "offload", "clients": {"file": "a", "dateOrder": "auto", "columns": {"timeS": 1, "xM": "p", "id": false}}}
            """;
        var files = new ScenarioContext((name, _) => InputFile.FromBytes(name, [.. "t,p,y\n0,1,2\n1,3,4"u8]), _ => { });

        CheckMutations(
            Encoding.UTF8.GetBytes(kind is null ? Mapped : MissionKind.Of(kind, default).Starter),
            content => AssertUsable(ScenarioReader.Read(InputFile.FromBytes("data", content), [], files)));
    }

    [Fact]
    public void A_damaged_archive_or_workbook_part_gives_a_result_or_a_clear_error()
    {
        var read = ReaderOf(Samples.Tables["base stations"]);
        var parts = Packed.WorkbookParts("""
            <row r="2"><c r="A2" t="s"><v>1</v></c><c r="B2" s="1"><f>A1</f><v>2.5</v></c><c s="3"><v>0.001</v></c>
            <c s="2"><v>46000</v></c><c t="b"><v>1</v></c></row>
            """);

        CheckMutations(Packed.Gzip(Samples.Tables["base stations"].Bytes), read, mustAccept: false);
        CheckMutations(Packed.Zip(parts), read);
        foreach (var path in parts.Keys.Skip(1))
        {
            // Every value in a list of links is needed, so hardly any change to one can be read.
            var isListOfLinks = path.EndsWith(".rels", StringComparison.Ordinal);
            CheckMutations(parts[path], content => read(WorkbookWith(path, content)), Rounds / 2, mustAccept: !isListOfLinks);
        }

        byte[] WorkbookWith(string path, byte[] content) =>
            Packed.Zip(new Dictionary<string, byte[]>(parts) { [path] = content }, CompressionLevel.NoCompression);
    }

    private static Action<byte[]> ReaderOf(Sample sample) =>
        sample.Scenario is null ? content => sample.Outcome(content) : content => AssertUsable(sample.Read(content));

    // What is accepted must be whole: it can be described, shown and streamed, and holds no NaN.
    private static void AssertUsable(Scenario scenario)
    {
        using (scenario)
        {
            var description = MissionKind.Of(scenario.Mission).Describe(scenario.Mission);
            Assert.DoesNotMatch("NaN|Infinity", description.Split("airframe")[0]);
            Assert.All(scenario.ScheduledInputs, input => Assert.InRange(input.Slot, 0, Limits.Slots));
        }
    }

    /// <param name="mustAccept">Whether at least one of the damaged files must still be readable.</param>
    private static void CheckMutations(byte[] valid, Action<byte[]> read, int? rounds = null, bool mustAccept = true)
    {
        read(valid);

        var roundCount = rounds ?? Rounds;
        var random = new PCG(1, (ulong)valid.Length);
        var refusedCount = 0;
        for (var round = 0; round < roundCount; round++)
        {
            var content = Edits.Generate(random, null, out _).Aggregate(valid, (bytes, edit) => edit.ApplyTo(bytes));
            var failure = Record.Exception(() => read(content));
            if (failure is not null)
            {
                refusedCount++;
                var isClearError = failure is InputException && ClearMessage().IsMatch(failure.Message);
                Assert.True(isClearError, $"{failure}\nfrom {Convert.ToBase64String(content)}");
            }
        }

        // Mutations that all did nothing, or all broke the first byte, would show little.
        Assert.InRange(refusedCount, 1, mustAccept ? roundCount - 1 : roundCount);
    }

    // A clear message says where, has nothing that a terminal would act on, and does not run on.
    [GeneratedRegex(@"^(data|a|scenario\.json|the logs)[^\p{Cc}\u202E]{10,900}(\n[^\p{Cc}\u202E]{10,900})*$")]
    private static partial Regex ClearMessage();

    // A number, a time, a quoted text, a word, or an innermost array or object.
    [GeneratedRegex(@"-?[0-9][-+0-9.:TZe]*|""[^""\n]*""|\w+|\[[^\[\]]*\]|\{[^{}]*\}")]
    private static partial Regex Value();

    /// <summary>One random change to a file.</summary>
    /// <param name="Kind">Picks the kind of change. Most numbers replace a value, which makes that the commonest.</param>
    /// <param name="Where">Picks the byte or the value that is changed.</param>
    /// <param name="What">Picks the length of the change, and the byte, token or other value that is put in.</param>
    private sealed record Edit(int Kind, int Where, int What)
    {
        public byte[] ApplyTo(byte[] bytes)
        {
            var start = Where % (bytes.Length + 1);
            var end = Math.Min(bytes.Length, start + 1 + (What % 40));
            var token = Encoding.UTF8.GetBytes(Tokens[What % Tokens.Length]);
            var values = Value().Matches(Encoding.Latin1.GetString(bytes));
            var value = PickValue(Where);
            return Kind switch
            {
                // Cut the file short, delete a span, or repeat a span.
                0 => bytes[..start],
                1 => [.. bytes[..start], .. bytes[end..]],
                2 => [.. bytes[..end], .. bytes[start..]],

                // Overwrite one byte, or insert a token.
                3 => [.. bytes[..start], (byte)What, .. bytes[Math.Min(start + 1, end)..]],
                4 => [.. bytes[..start], .. token, .. bytes[start..]],

                // Replace a value with another of the file's, with a token in quotes, or with a bare token.
                5 or 6 => ReplaceValue(Encoding.Latin1.GetBytes(PickValue(What).Value)),
                7 when value.Value is ['"', .., '"'] => ReplaceValue([(byte)'"', .. token, (byte)'"']),
                _ => ReplaceValue(token),
            };

            Match PickValue(int choice) => values.Count > 0 ? values[choice % values.Count] : Match.Empty;

            byte[] ReplaceValue(byte[] text) => [.. bytes[..value.Index], .. text, .. bytes[(value.Index + value.Length)..]];
        }
    }
}
