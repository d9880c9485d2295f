using System.Diagnostics;
using SisrPhase.Cli.Storage;

namespace SisrPhase.Tests.Cli;

public sealed class ResultFolderTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [DrawingFact]
    public void A_complete_figure_is_skipped_until_its_settings_or_files_change()
    {
        double Reused(params string[] more) =>
            Tool.Run(["figure", "S1", "--json", "--out", scratch.Location, .. more])["reused"];
        Assert.Equal(0, Reused());
        Assert.Equal(1, Reused("--format", "svg"));
        Assert.True(File.Exists(scratch["figureS1.svg"]));
        File.AppendAllText(scratch["figureS1a_left.csv"], "1,2,3\n");
        Assert.Equal(0, Reused());
        Assert.Equal(0, Reused("--noise", "0.02"));
        Assert.False(File.Exists(scratch["figureS1.svg"]));
    }

    [DrawingFact]
    [Trait("Category", "Slow")]
    public void Figures_made_one_by_one_equal_all_and_are_drawn_again_from_their_files()
    {
        void Make(string which, string folder) =>
            Assert.Equal(
                0,
                Tool.Run("figure", which, "--quick", "--model", "jump", "--dpi", "50", "--out", scratch[folder]).Code
            );
        Make("all", "all");
        Make("4", "each");
        Make("3", "each");
        Manifest all = Manifest.In(scratch["all"]);
        Assert.Equal(["figure3", "figure4"], Manifest.In(scratch["each"]).Records.Keys);
        Assert.All(Manifest.In(scratch["each"]).Records, record =>
            Assert.Equal(all.Records[record.Key].Files, record.Value.Files)
        );

        Assert.Equal(
            6,
            Tool.Run("plot", scratch["all"], "--dpi", "50", "--out", scratch["again"], "--json")["pictures"]
        );
        Assert.All(all.Records, record =>
            Assert.Equal(record.Value.Files[$"{record.Key}.png"], FileSet.Hash(scratch[$"again/{record.Key}.png"]))
        );
    }

    [Theory]
    [InlineData("dmc_sides.csv", 3)]
    [InlineData("manifest.json", 2)]
    [InlineData("notes.csv", 0)]
    public void A_file_that_is_not_ours_is_never_touched(string name, int code)
    {
        scratch.Write(name, "{}");
        Assert.Equal(code, Tool.Run("dmc", "--out", scratch.Location).Code);
        Assert.Equal("{}", File.ReadAllText(scratch[name]));
    }

    [Fact]
    public void An_unwritable_folder_is_found_before_a_run_that_would_take_years()
    {
        Tool run = Tool.Run(
            "simulate",
            "--paths",
            "1e8",
            "--duration",
            "1e6",
            "--out",
            scratch.Write("file", "") + "/below"
        );
        Assert.Equal(3, run.Code);
        Assert.Contains("Cannot write to", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void An_interrupted_run_leaves_earlier_results_and_nothing_else()
    {
        Tool.Run("simulate", "--paths", "2", "--duration", "8", "--spikes", "--out", scratch.Location);
        string[] Contents() =>
            [.. Directory.GetFileSystemEntries(scratch.Location).Order().Select(file => file + FileSet.Hash(file))];
        string[] before = Contents();
        Assert.Contains(before, entry => entry.Contains("simulate_spikes.csv", StringComparison.Ordinal));

        // The signal comes once the run has begun a file in a hidden folder, so that there is something to clear away.
        using var stop = new CancellationTokenSource();
        bool HasBegun() =>
            Directory
                .EnumerateFiles(scratch.Location, "*", SearchOption.AllDirectories)
                .Any(file => Path.GetDirectoryName(file) != scratch.Location);
        bool hadBegun = false;
        var signal = new Thread(() =>
        {
            hadBegun = SpinWait.SpinUntil(HasBegun, TimeSpan.FromSeconds(60));
            stop.Cancel();
        });
        signal.Start();
        Tool run = Tool.Run(["simulate", "--duration", "1e6", "--spikes", "--out", scratch.Location], stop.Token);
        signal.Join();

        Assert.Equal((true, 130), (hadBegun, run.Code));
        Assert.Equal(before, Contents());
    }

    [Fact]
    public void A_folder_of_format_version_1_still_opens()
    {
        string manifest = Path.Combine(Tool.Root, "tests", "SisrPhase.Tests", "Cli", "manifest-v1.json");
        File.Copy(manifest, scratch["manifest.json"]);
        Assert.Equal(
            Tool.Run("dmc", "--json", "--noise", "0.02")["period"],
            Tool.Run("dmc", "--json", "--config", manifest)["period"]
        );
        Assert.Equal(0, Tool.Run("fptd", "--out", scratch.Location).Code);
        Assert.Equal(["dmc", "fptd"], Manifest.In(scratch.Location).Records.Keys);
    }

    [Fact]
    public void The_real_process_gives_the_same_bytes_under_a_German_locale()
    {
        var start = new ProcessStartInfo(
            "dotnet",
            [Path.Combine(AppContext.BaseDirectory, "sisr.dll"), "dmc", "--json", "--a", "0.9"]
        )
        {
            RedirectStandardOutput = true,
        };
        start.Environment["LC_ALL"] = "de_DE.UTF-8";
        using Process process = Process.Start(start)!;
        string printed = process.StandardOutput.ReadToEnd();
        Assert.Contains("\"y_l\": -0.6", printed, StringComparison.Ordinal);
        Assert.Equal(Tool.Run("dmc", "--json", "--a", "0.9").Output, printed);
    }
}
