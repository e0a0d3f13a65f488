using Fleet.Formats.Input;
using Fleet.Formats.Results;

namespace Fleet.Formats.Tests.Input;

public class UsersTextTests
{
    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("  @SUM(A1)", "'  @SUM(A1)")]
    [InlineData("-Infinity", "'-Infinity")]
    [InlineData("\t1", "\"'\t1\"")]
    [InlineData("a;=1\n=\"2\"", "\"a;=1\n=\"\"2\"\"\"")]
    [InlineData("-12.5", "-12.5")]
    public void No_cell_that_Fleet_writes_is_a_formula(string text, string cell)
    {
        var written = new StringWriter();

        new CsvFile(written, "id").Add(text);

        Assert.Equal($"id\n{cell}", written.ToString());
    }

    [Fact]
    public void A_quoted_text_cannot_steer_a_terminal_or_start_a_line()
    {
        Assert.Equal("\"?[2J?b?c?d?é😀\"", Wording.Quote("\u001B[2J\nb\u009Bc\u202Ed\u2028é😀"));
        Assert.EndsWith("a\uFFFD…\"", Wording.Quote(new string('a', 59) + "😀"));
    }
}
