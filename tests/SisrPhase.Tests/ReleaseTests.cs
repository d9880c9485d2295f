using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Sweeps;
using SisrPhase.Cli.Tables;

namespace SisrPhase.Tests;

/// <summary>
/// The two promises to users of each release: their scripts keep working, and what they stored still opens.
/// A release wrote everything in Releases/COMMIT but the inputs, and surface.json lists its flags, keys and columns.
/// Its manifests say that the folder was /study, so every replay is of a study that has moved.
/// </summary>
public sealed class ReleaseTests : IDisposable
{
    private const string First = "4d01d39";
    private const string Second = "fbf146b";

    private static readonly string[] All = [First, Second];

    private readonly Scratch scratch = new();

    public static TheoryData<string> Releases => [.. All];

    // A command that several releases list is run once, and held against each of them.
    public static TheoryData<string> Commands => [.. Runs.Select(CommandOf).Distinct()];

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
    [MemberData(nameof(Commands))]
    public void Every_key_and_column_is_still_there_and_in_its_place(string command)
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
                AssertBeginsWith(Words(released.GetProperty("keys")), NamesIn(summary));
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

    [Theory]
    [InlineData(First, "folder", "figure S1", "figureS1a_left", "displacement")]
    [InlineData(First, "folder", "forced", "forced_series", "phi_mean")]
    [InlineData(First, "folder", "network", "network_nodes", "frequency")]
    [InlineData(Second, "folder", "figure S1", "figureS1a_left", "displacement")]
    [InlineData(Second, "figure", "figure S1", "figureS1a_left", "displacement")]
    [InlineData(Second, "folder", "simulate", "simulate_spikes", "t")]
    [InlineData(Second, "folder", "forced", "forced_series", "phi_mean")]
    [InlineData(Second, "folder", "coupled", "coupled_density", "density")]
    [InlineData(Second, "folder", "network", "network_nodes", "frequency")]
    public void A_stored_folder_replays_into_itself(
        string release,
        string name,
        string command,
        string table,
        string column
    )
    {
        string folder = CopyOf(release, name);
        string file = Path.Combine(folder, Table.FileOf(table));
        File.Delete(file);

        // A manifest holds a system's text, and only the names of a network's files.
        if (release != First && command == "network")
        {
            CopyOf(release, "inputs");
        }

        Tool run = Tool.Type($"{command} --dpi 30 --config", $"{folder}/manifest.json", "--out", folder);
        Assert.True(File.Exists(file), run.Error);
        AssertSameColumn(Stored(release, name, Table.FileOf(table)), file, column, 1e-3);
        Assert.Equal(RecordsIn(Stored(release, name)), RecordsIn(folder));
    }

    [Theory]
    [InlineData(Second, "dmc", "neuron.json", "dmc_sides", "displacement")]
    [InlineData(Second, "simulate --spikes", "config.json", "simulate_spikes", "t")]
    public void A_stored_config_gives_what_it_gave(
        string release,
        string command,
        string config,
        string table,
        string column
    )
    {
        Tool run = Tool.Type($"{command} --dpi 30 --config", Stored(release, "inputs", config), "--out", scratch["a"]);
        Assert.True(run.Code == 0, run.Error);
        AssertSameColumn(Stored(release, "folder", Table.FileOf(table)), scratch[$"a/{table}.csv"], column, 1e-3);
    }

    [DrawingTheory]
    [InlineData(First, "folder", 4)]
    [InlineData(First, "sweep", 1)]
    [InlineData(Second, "folder", 6)]
    [InlineData(Second, "sweep", 1)]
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
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public void A_stored_journal_opens_whole_and_its_sweep_replays(string release)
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
        AssertSameColumn(Stored(release, "sweep", "sweep.csv"), $"{folder}/sweep.csv", "period", 1e-9);
    }

    private static string Stored(params string[] parts) =>
        Path.Combine([Tool.Root, "tests", "SisrPhase.Tests", "Releases", .. parts]);

    // The second release was the first whose commands read files.
    private static string Located(string word) =>
        word.StartsWith("inputs/", StringComparison.Ordinal) ? Stored(Second, word) : word;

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

    // Another system's maths library may change last digits, and with them a simulation's rounding.
    private static void AssertSameColumn(string storedFile, string replayedFile, string column, double tolerance)
    {
        double[] stored = Table.Read(storedFile)[column];
        double[] replayed = Table.Read(replayedFile)[column];
        Assert.Contains(stored, value => Math.Abs(value) > tolerance);
        Assert.Equal(stored.Length, replayed.Length);
        Assert.All(stored.Zip(replayed), both => Assert.Equal(both.First, both.Second, tolerance));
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
