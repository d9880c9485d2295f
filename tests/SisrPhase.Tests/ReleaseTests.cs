using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Sweeps;
using SisrPhase.Cli.Tables;

namespace SisrPhase.Tests;

/// <summary>
/// The two promises to users of each release: their scripts keep working, and what they stored still opens.
/// A release wrote everything in Releases/COMMIT but the inputs, and surface.json lists its flags, keys and columns.
/// Its manifests say that the folder was /study, so every replay is of a study that has moved.
/// Names, keys and columns must stay. Numbers may move within their errors.
/// </summary>
public sealed class ReleaseTests : IDisposable
{
    private const string First = "4d01d39";
    private const string Second = "fbf146b";
    private const string Third = "e62757b";

    // A theory is solved to four digits or better.
    private const double TheoryTolerance = 1e-4;

    // Two runs with one standard error each differ by √2 of it. Four times that is exceeded once in 16,000.
    private static readonly double ErrorsAllowed = 4 * Math.Sqrt(2);

    private static readonly string[] All = [First, Second, Third];

    // These say which experiment was made, so a replay must give each of them again.
    private static readonly string[] KeysOfExperiment =
    [
        "spike_variable",
        "input_variable",
        "threshold",
        "rearm",
        "mu",
        "duration",
        "cycle",
        "sensitivity",
        "regime",
        "node_count",
        "edge_count",
    ];

    // New keys come before these, which are no columns of a sweep.
    private static readonly string[] ClosingKeys = ["cycle", "sensitivity", "remark", "warning_codes"];

    private readonly Scratch scratch = new();

    public static TheoryData<string> Releases => [.. All];

    // A command that several releases list is run once, and held against each of them.
    public static TheoryData<string> QuickCommands => [.. Commands.Where(command => !IsSlow(command))];

    public static TheoryData<string> SlowCommands => [.. Commands.Where(IsSlow)];

    private static IEnumerable<string> Commands => Runs.Select(CommandOf).Distinct();

    private static IEnumerable<JsonElement> Runs =>
        All.SelectMany(release => SurfaceOf(release).GetProperty("runs").EnumerateArray());

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(Releases))]
    public void Every_verb_still_has_its_flags(string release)
    {
        JsonProperty[] verbs = [.. SurfaceOf(release).GetProperty("flags").EnumerateObject()];
        Assert.NotEmpty(verbs);
        foreach (JsonProperty verb in verbs)
        {
            string help = Tool.Run(verb.Name, "--help").Output;
            MatchCollection listed = Regex.Matches(help, @"^  (--[\w-]+)", RegexOptions.Multiline);

            // An unknown verb gets the general help, whose example names a verb too.
            Assert.Matches($@"Usage:\s+\S+ {verb.Name} ", help);
            Assert.Empty(Words(verb.Value).Except(listed.Select(flag => flag.Groups[1].Value)));
        }
    }

    [Theory]
    [Trait("Category", "Slow")]
    [MemberData(nameof(QuickCommands))]
    public void Every_key_and_column_is_still_there_and_in_its_place(string command) => AssertSameSurface(command);

    [Theory]
    [Trait("Category", "Slow")]
    [MemberData(nameof(SlowCommands))]
    public void So_is_every_key_and_column_of_a_long_run(string command) => AssertSameSurface(command);

    // The build fails if the library differs from its two lists, so it is enough that they still begin as released.
    [Theory]
    [InlineData(265, "011444fba497a667f386e99850c0f81d64e4df9d825caced739e5946c597a8d1")]
    [InlineData(631, "1cece470f0147b8b71c410d8abb9e2375a91c9af1734d41b5f7b95021c56d689")]
    public void Every_public_member_is_still_there(int lines, string hash)
    {
        string library = Path.Combine(Tool.Root, "src", "SisrPhase.Core");
        IEnumerable<string> released = File.ReadLines($"{library}/PublicAPI.Shipped.txt").Take(lines);
        byte[] bytes = Encoding.UTF8.GetBytes(string.Join('\n', released) + "\n");
        Assert.Equal(hash, Convert.ToHexStringLower(SHA256.HashData(bytes)));
        Assert.DoesNotContain(
            "*REMOVED*",
            File.ReadAllText($"{library}/PublicAPI.Unshipped.txt"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Every_member_that_the_third_release_added_is_still_there()
    {
        string[] lists = Directory.GetFiles(Path.Combine(Tool.Root, "src", "SisrPhase.Core"), "PublicAPI.*.txt");
        Assert.Empty(File.ReadLines(Stored(Third, "added-members.txt")).Except(lists.SelectMany(File.ReadLines)));
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(First, "folder")]
    [InlineData(Second, "folder")]
    [InlineData(Second, "figure")]
    [InlineData(Third, "folder")]
    public void A_stored_figure_replays_into_its_folder(string release, string name)
    {
        string file = Path.Combine(CopyOf(release, name), "figureS1a_left.csv");
        File.Delete(file);
        Replay("figure S1", release, name);
        AssertSameColumn(Stored(release, name, "figureS1a_left.csv"), file, "displacement");
    }

    // A key has the standard error that was stored with it. One that has none is a theory's, unless ± gives its error.
    // A network's mean frequency scatters by √(D_e/(nodes × 0.8 × duration)), or without noise by its step's 0.1%.
    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(First, "folder", "simulate", "omega_e D_e period_cv y_l_mean y_r_mean")]
    [InlineData(First, "folder", "forced", "forcing_frequency locked_phase drift predicted_phase tongue_high")]
    [InlineData(First, "folder", "network", "frequency_mean±0.018")]
    [InlineData(Second, "folder", "dmc", "y_l y_r period mass")]
    [InlineData(Second, "folder", "simulate", "omega_e D_e period_cv dt")]
    [InlineData(Second, "folder", "forced", "forcing_frequency detuning locked_phase drift vector_strength")]
    [InlineData(Second, "folder", "coupled", "")]
    [InlineData(Second, "folder", "network", "frequency_mean±0.021")]
    [InlineData(Third, "folder", "trace", "period spike_count final_x final_y max_radius")]
    [InlineData(Third, "folder", "dmc", "y_l y_r period mass")]
    [InlineData(Third, "folder", "adjoint", "period delta_c z_v_max z_h_min slope_antiphase floquet_exponent")]
    [InlineData(Third, "folder", "simulate", "omega_e D_e period_cv y_l_mean y_l_sd y_r_mean y_r_sd")]
    [InlineData(Third, "folder", "network", "frequency_mean±0.0002 order_parameter")]
    [InlineData(Third, "measured", "forced", "omega_e tongue_low tongue_high predicted_phase locked_phase drift")]
    [InlineData(Third, "summaries", "fptd", "peak_l peak_r mass omega_e D_e")]
    [InlineData(Third, "summaries", "kinetic", "omega_e D_e period_cv y_l_mean y_r_sd delta_c")]
    public void A_stored_run_replays_within_its_errors(string release, string name, string verb, string keys)
    {
        // A manifest holds a system's text, and only the names of other files.
        if (release != First)
        {
            CopyOf(release, "inputs");
        }

        if (name == "measured")
        {
            CopyOf(release, "folder");
        }

        CopyOf(release, name);
        Tool run = Replay(verb, release, name);
        AssertSameResults(Stored(release, name, $"{verb}_summary.json"), run.Json, keys);
        Assert.DoesNotContain("replay_differs", run.Json.GetProperty("warning_codes").GetString()!.Split(' '));
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(Third, "folder", "response", "delta_c z_mean omega_e D_e slope_inphase")]
    [InlineData(Third, "folder", "forced", "omega_e locked_phase drift vector_strength")]
    [InlineData(Third, "summaries", "coupled", "antiphase_share predicted_antiphase_share±0.002")]
    [InlineData(Third, "summaries", "fokker-planck", "omega_e D_e period_cv eigenvalue_real eigenvalue_imag delta_c")]
    public void So_does_a_longer_one(string release, string name, string verb, string keys) =>
        A_stored_run_replays_within_its_errors(release, name, verb, keys);

    [Theory]
    [InlineData(Second, "dmc", "neuron.json", "y_l y_r period")]
    [InlineData(Second, "simulate", "config.json", "omega_e D_e period_cv dt")]
    [InlineData(Third, "forced", "config.json", "omega_e locked_phase drift vector_strength")]
    public void A_stored_config_gives_what_it_gave(string release, string verb, string config, string keys)
    {
        Tool run = Tool.Run(verb, "--json", "--config", Stored(release, "inputs", config));
        AssertSameResults(Stored(release, "folder", $"{verb}_summary.json"), run.Json, keys);
    }

    [Fact]
    public void A_stored_measurement_is_used_again()
    {
        const string words =
            "forced --json --model averaged --sensitivity measured --mu 0.05 --frequency 0.7 --paths 2";
        string system = Stored(Third, "inputs", "rotor.ode");
        Tool run = Tool.Type(words, "--system", system, "--measurement", Stored(Third, "folder"));
        Assert.Contains("used the measurement", run.Error, StringComparison.Ordinal);
        JsonElement measured = JsonElement.Parse(File.ReadAllText(Stored(Third, "folder", "response_summary.json")));
        Assert.Equal(measured.GetProperty("omega_e").GetDouble(), run["omega_e"]);
        Expect.Relative(
            measured.GetProperty("delta_c").GetDouble(),
            (run["tongue_high"] - run["tongue_low"]) / 0.1,
            1e-3
        );
    }

    [DrawingTheory]
    [InlineData(First, "folder", 4)]
    [InlineData(First, "sweep", 1)]
    [InlineData(Second, "folder", 6)]
    [InlineData(Second, "sweep", 1)]
    [InlineData(Third, "folder", 9)]
    [InlineData(Third, "sweep", 1)]
    public void Stored_folders_are_drawn_again(string release, string folder, int pictures)
    {
        Tool run = Tool.Type("plot --dpi 30 --json", CopyOf(release, folder), "--out", scratch["drawn"]);
        Assert.Equal(pictures, run["pictures"]);
        Assert.Equal(pictures, Directory.GetFiles(scratch["drawn"], "*.png").Length);
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public void Stored_shards_merge_into_the_stored_sweep(string release)
    {
        Tool run = Tool.Type("merge --dpi 30 --json", CopyOf(release, "shards"), "--out", scratch["merged"]);
        Assert.Equal(6, run["points"]);
        Assert.Equal(
            File.ReadAllBytes(Stored(release, "sweep", "sweep.csv")),
            File.ReadAllBytes(scratch["merged/sweep.csv"])
        );

        // The rows are that release's, and so are the defaults with which they replay.
        Assert.StartsWith(release, Manifest.In(scratch["merged"]).Records["sweep"].Commit, StringComparison.Ordinal);
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(First, "period")]
    [InlineData(Second, "period")]
    [InlineData(Third, "omega_e")]
    public void A_stored_journal_opens_whole_and_its_sweep_replays(string release, string column)
    {
        string folder = CopyOf(release, "sweep");
        string path = Path.Combine(folder, ".sisr-sweep.jsonl");
        JsonElement[] entries =
        [
            .. File.ReadLines(path).Where(line => line.Length > 0).Select(line => JsonElement.Parse(line)),
        ];
        Assert.Equal(6, entries.Length);
        using (var journal = new Journal(path))
        {
            foreach (JsonElement entry in entries)
            {
                JsonElement read = journal.ResultOf(entry.GetProperty("key").GetString()!);
                Assert.True(JsonElement.DeepEquals(entry.GetProperty("result"), read));
            }
        }

        // A point's key holds the version, so a later one, which may have corrected it, computes it again.
        File.Delete($"{folder}/sweep.csv");
        Tool run = Tool.Type("sweep --dpi 30 --json --config", $"{folder}/manifest.json", "--out", folder);
        Assert.Equal(6, run["computed"]);
        AssertSameColumn(Stored(release, "sweep", "sweep.csv"), $"{folder}/sweep.csv", column);
    }

    private static string Stored(params string[] parts) =>
        Path.Combine([Tool.Root, "tests", "SisrPhase.Tests", "Releases", .. parts]);

    // The second release was the first whose commands read files. Later ones name their own folder.
    private static string Located(string word) =>
        word.Split('/') switch
        {
            ["inputs", _] => Stored(Second, word),
            [_, "inputs", _] => Stored(word),
            _ => word,
        };

    // Whole figures take seconds, and so does any grid of the Fokker–Planck solver.
    private static bool IsSlow(string command) =>
        Regex.IsMatch(command, "^(reproduce|figure (all|phases)|fokker-planck)|--theory");

    private static JsonElement SurfaceOf(string release) =>
        JsonElement.Parse(File.ReadAllText(Stored(release, "surface.json")));

    private static string CommandOf(JsonElement run) => run.GetProperty("command").GetString()!;

    private static string[] NamesIn(JsonElement json) => [.. json.EnumerateObject().Select(key => key.Name)];

    private static string[] RecordsIn(string folder) =>
        NamesIn(JsonElement.Parse(File.ReadAllText($"{folder}/manifest.json")).GetProperty("records"));

    private static string[] Words(JsonElement text) =>
        text.GetString()!.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static void AssertBeginsWith(string[] released, IEnumerable<string> now) =>
        Assert.Equal(released, now.Take(released.Length));

    private static void AssertSameResults(string storedFile, JsonElement now, string keys)
    {
        JsonElement stored = JsonElement.Parse(File.ReadAllText(storedFile));
        foreach (JsonProperty key in stored.EnumerateObject().Where(key => KeysOfExperiment.Contains(key.Name)))
        {
            Assert.Equal($"{key.Name}: {key.Value}", $"{key.Name}: {now.GetProperty(key.Name)}");
        }

        foreach (string[] entry in keys.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(key => key.Split('±')))
        {
            string key = entry[0];
            double error =
                entry is [_, string given] ? Csv.Number(given)
                : stored.TryGetProperty($"{key}_se", out JsonElement own) ? own.GetDouble()
                : 0;
            AssertWithin(key, stored.GetProperty(key).GetDouble(), error, now.GetProperty(key).GetDouble());
        }
    }

    // A point with no answer has an empty cell, and must still have none.
    private static void AssertSameColumn(string storedFile, string replayedFile, string column)
    {
        Table table = Table.Read(storedFile);
        (double[] stored, double[] replayed) = (table[column], Table.Read(replayedFile)[column]);
        double[] errors = table.Columns.Contains($"{column}_se") ? table[$"{column}_se"] : new double[stored.Length];
        Assert.Contains(stored, value => Math.Abs(value) > 0);
        Assert.Equal(stored.Select(double.IsNaN), replayed.Select(double.IsNaN));
        foreach (int row in Enumerable.Range(0, stored.Length).Where(row => !double.IsNaN(stored[row])))
        {
            AssertWithin($"{column} in row {row}", stored[row], errors[row], replayed[row]);
        }
    }

    private static void AssertWithin(string what, double stored, double error, double now)
    {
        double tolerance = (ErrorsAllowed * error) + (TheoryTolerance * Math.Abs(stored));
        Assert.True(Math.Abs(now - stored) <= tolerance, $"{what} was {stored} ± {error:G2}, and is {now}.");
    }

    // The copy of a stored folder is its own config, and the run must keep the folder's other records.
    private Tool Replay(string command, string release, string name)
    {
        Tool run = Tool.Type(
            $"{command} --json --dpi 30 --config",
            scratch[$"{name}/manifest.json"],
            "--out",
            scratch[name]
        );
        Assert.Equal(RecordsIn(Stored(release, name)), RecordsIn(scratch[name]));
        return run;
    }

    private void AssertSameSurface(string command)
    {
        string[] words = [.. command.Split(' ').Select(Located)];
        string[] output = words[0] == "describe" ? [] : ["--dpi", "30", "--out", scratch.Location];

        // The verdicts do not matter here, so a reproduction may be tiny.
        string[] smaller = words[0] == "reproduce" ? ["--scale", "0.1"] : [];
        Tool run = Tool.Run([.. words, .. smaller, .. output, "--json"]);

        foreach (JsonElement released in Runs.Where(listed => CommandOf(listed) == command))
        {
            // Without a font, a figure writes its tables and no summary.
            if (words[0] != "figure" || Fonts.Problem(null) is null)
            {
                JsonElement summary = words[0] == "reproduce" ? JsonElement.Parse(run.Output) : run.Json;
                string[] keys = Words(released.GetProperty("keys"));
                Assert.Empty(keys.Except(NamesIn(summary)));
                AssertBeginsWith([.. keys.Except(ClosingKeys)], NamesIn(summary).Except(ClosingKeys));
            }

            foreach (JsonProperty file in released.GetProperty("columns").EnumerateObject())
            {
                // A sweep's status is always its last column.
                string[] columns = [.. Table.Read(scratch[Table.FileOf(file.Name)]).Columns];
                Assert.Equal(Words(file.Value)[^1] == "status", columns[^1] == "status");
                AssertBeginsWith([.. Words(file.Value).Where(column => column != "status")], columns);
            }

            // Users' own claims name the figures' numbers, and their scripts the claims and the labels.
            foreach (JsonProperty file in released.GetProperty("rows").EnumerateObject())
            {
                Table table = Table.Read(scratch[Table.FileOf(file.Name)]);
                Assert.Empty(Words(file.Value).Except(table.Text(table.Columns[0])));
            }
        }
    }

    private string CopyOf(string release, string name)
    {
        Directory.CreateDirectory(scratch[name]);
        foreach (string file in Directory.GetFiles(Stored(release, name)))
        {
            File.Copy(file, Path.Combine(scratch[name], Path.GetFileName(file)));
        }

        return scratch[name];
    }
}
