using System.Text;

namespace SisrPhase.Tests.Cli;

public sealed class ConfigTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", false)]
    public void A_config_as_people_write_it_equals_the_flags(string encodingName, bool mark)
    {
        Encoding encoding = Encoding.GetEncoding(encodingName);
        File.WriteAllBytes(
            scratch["c.json"],
            [
                .. mark ? encoding.Preamble : [],
                .. encoding.GetBytes("// ε\r\n{ \"Noise\": \"0.02\", /* a */\r\n \"A\": 0.9,\r\n}\r\n"),
            ]
        );
        Assert.Equal(
            Tool.Run("dmc", "--json", "--a", "0.9", "--noise", "0.02")["period"],
            Tool.Run("dmc", "--json", "--config", scratch["c.json"])["period"]
        );
    }

    [Fact]
    public void Flags_win_and_the_shipped_config_is_the_default()
    {
        double usual = Tool.Run("dmc", "--json")["period"];
        Assert.Equal(
            usual,
            Tool.Run("dmc", "--json", "--noise", "0.01", "--config", scratch.Write("c.json", """{"noise": 0.03}"""))[
                "period"
            ]
        );
        Assert.Equal(
            usual,
            Tool.Run("dmc", "--json", "--config", Path.Combine(Tool.Root, "configs", "paper.json"))["period"]
        );
    }

    [Theory]
    [InlineData("""{"nosie": 1}""", "'nosie'. The nearest valid one is 'noise'")]
    [InlineData("""{"a": 1, "A": 2}""", "'a' is repeated")]
    [InlineData("{\n\"a\": 1\n\"eps\": 2}", "line 3")]
    [InlineData("""{"a": "1,01"}""", "decimal point")]
    [InlineData("""{"noise": -1}""", "--noise must be from 0 to 10")]
    [InlineData("""{"format_version": 99, "records": {}}""", "format version 99")]
    [InlineData("""{"a": null}""", "but is 'null'")]
    [InlineData("[]", "one JSON object")]
    [InlineData("", "empty")]
    public void A_bad_config_names_the_cause(string text, string message)
    {
        Tool run = Tool.Run("dmc", "--config", scratch.Write("c.json", text));
        Assert.Equal(2, run.Code);
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }
}
