using SisrPhase.Cli.Commands;
using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Screen;

namespace SisrPhase.Tests.Cli;

public sealed class PlainErrorTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("dmc --out --json", "--out needs a value")]
    [InlineData("merge . --fromat pdf", "--format")]
    [InlineData("plot -x", "-x")]
    [InlineData("simulate --seed 3.5", "whole number")]
    public void A_slip_on_the_command_line_is_named(string words, string cause)
    {
        Tool run = Tool.Type(words);
        Assert.Equal(2, run.Code);
        Assert.Contains(cause, run.Error);
    }

    [Fact]
    public void A_seed_may_be_written_as_a_count_may()
    {
        static string Run(string seed) =>
            Tool.Type($"simulate --model jump --paths 8.0 --json --seed {seed}").Json.ToString();
        Assert.Equal(Run("3"), Run("3.0"));
        Assert.NotEqual(Run("3"), Run("4.0"));
    }

    [Theory]
    [InlineData("""{"out": "\ud800"}""")]
    [InlineData("""{"\udc00": 1}""")]
    public void Half_a_character_in_a_config_is_bad_input(string config) =>
        Assert.Contains("surrogate", Tool.Type("dmc --config", scratch.Write("c.json", config)).Error);

    [DrawingFact]
    public void Plot_reads_a_spreadsheet_s_dialect_and_names_an_empty_table()
    {
        Tool.Type("adjoint --out", scratch.Location);
        byte[] before = File.ReadAllBytes(scratch["adjoint.png"]);
        string[] tables = Directory.GetFiles(scratch.Location, "*.csv");
        Array.ForEach(tables, path =>
            File.WriteAllText(path, File.ReadAllText(path).Replace(',', ';').Replace('.', ','))
        );
        File.Delete(scratch["adjoint.png"]);
        Assert.Equal(0, Tool.Run("plot", scratch.Location).Code);
        Assert.Equal(before, File.ReadAllBytes(scratch["adjoint.png"]));

        Array.ForEach(tables, path => File.WriteAllText(path, File.ReadLines(path).First()));
        Assert.Contains("only a header", Tool.Run("plot", scratch.Location).Error);
    }

    [DrawingFact]
    public void An_svg_has_each_text_once_and_a_cloud_as_one_image()
    {
        double[] x = [.. Enumerable.Range(0, 50_000).Select(i => Math.Sin(i))];
        var sheet = new Sheet(400, 400);
        sheet
            .Add(new Panel(new SkiaSharp.SKRect(60, 40, 360, 340), "x", "y"))
            .Points(x, [.. x.Select(value => value * value)], Ink.Grey, size: 1);
        using var stream = new MemoryStream();
        sheet.Save(stream, new PictureStyle("svg", 200, null));
        string svg = System.Text.Encoding.UTF8.GetString(stream.ToArray());
        Assert.Equal(1, svg.AsSpan().Count("\t0.8\n"));
        Assert.Equal(1, svg.AsSpan().Count("<image"));
    }

    [Fact]
    public void A_broken_standard_error_does_not_change_the_exit_code()
    {
        bool wasWrittenTo = false;
        using var error = new ErrorStream(() =>
        {
            wasWrittenTo = true;
            throw new IOException("No space left on device");
        });
        var invocation = new Invocation(new Terminal(TextWriter.Null, error, _ => null), CancellationToken.None);
        Assert.Equal(ExitCode.BadInput, CommandLine.Run(["nonsense"], invocation));
        Assert.True(wasWrittenTo);
    }
}
