using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Sweeps;
using SisrPhase.Cli.Tables;

namespace SisrPhase.Tests;

/// <summary>
/// The two promises to users of release 4d01d39: their scripts keep working, and what they stored still opens.
/// That commit wrote everything in Releases/4d01d39, where surface.json lists its flags, keys and columns.
/// </summary>
public sealed class ReleaseTests : IDisposable
{
    private static readonly string Stored = Path.Combine(Tool.Root, "tests", "SisrPhase.Tests", "Releases", "4d01d39");
    private static readonly JsonElement Surface = JsonElement.Parse(File.ReadAllText($"{Stored}/surface.json"));

    private readonly Scratch scratch = new();

    public static TheoryData<string> Commands =>
        [.. Surface.GetProperty("runs").EnumerateArray().Select(run => run.GetProperty("command").GetString()!)];

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Every_verb_still_has_its_flags()
    {
        foreach (JsonProperty verb in Surface.GetProperty("flags").EnumerateObject())
        {
            string help = Tool.Run(verb.Name, "--help").Output;
            MatchCollection listed = Regex.Matches(help, @"^  (--[\w-]+)", RegexOptions.Multiline);
            Assert.Contains($"sisr {verb.Name}", help, StringComparison.Ordinal);
            Assert.Empty(Words(verb.Value).Except(listed.Select(flag => flag.Groups[1].Value)));
        }
    }

    [Theory]
    [MemberData(nameof(Commands))]
    public void Every_key_and_column_is_still_there_and_in_its_place(string command)
    {
        JsonElement released = Surface
            .GetProperty("runs")
            .EnumerateArray()
            .Single(run => run.GetProperty("command").GetString() == command);

        // The verdicts do not matter here, so a reproduction may be tiny.
        string[] smaller = command.StartsWith("reproduce", StringComparison.Ordinal) ? ["--scale", "0.1"] : [];
        Tool run = Tool.Run([.. command.Split(' '), .. smaller, "--json", "--dpi", "30", "--out", scratch.Location]);

        // Without a font, a figure writes its tables and no summary.
        if (!run.Error.Contains("no picture. No font", StringComparison.Ordinal))
        {
            IEnumerable<string> keys = JsonElement.Parse(run.Output).EnumerateObject().Select(key => key.Name);
            AssertBeginsWith(Words(released.GetProperty("keys")), keys);
        }

        foreach (JsonProperty file in released.GetProperty("columns").EnumerateObject())
        {
            AssertBeginsWith(Words(file.Value), Table.Read(scratch[Table.FileOf(file.Name)]).Columns);
        }

        // Users' own claims name the figures' numbers, and their scripts the claims.
        foreach (JsonProperty file in released.GetProperty("rows").EnumerateObject())
        {
            Table table = Table.Read(scratch[Table.FileOf(file.Name)]);
            Assert.Empty(Words(file.Value).Except(table.Text(table.Columns[0])));
        }
    }

    [Fact]
    public void Every_public_member_is_still_there()
    {
        // The build fails if the library differs from these two lists, so it is enough that they still begin as
        // released.
        string library = Path.Combine(Tool.Root, "src", "SisrPhase.Core");
        IEnumerable<string> released = File.ReadLines($"{library}/PublicAPI.Shipped.txt").Take(265);
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', released) + "\n"));
        Assert.Equal(
            "011444fba497a667f386e99850c0f81d64e4df9d825caced739e5946c597a8d1",
            Convert.ToHexStringLower(hash)
        );
        Assert.DoesNotContain(
            "*REMOVED*",
            File.ReadAllText($"{library}/PublicAPI.Unshipped.txt"),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("figure S1", "figureS1a_left", "displacement")]
    [InlineData("forced", "forced_series", "phi_mean")]
    [InlineData("network", "network_nodes", "frequency")]
    public void A_stored_folder_replays_into_itself(string command, string table, string column)
    {
        string folder = CopyOf("folder");
        string file = Path.Combine(folder, Table.FileOf(table));
        double[] stored = Table.Read(file)[column];
        File.Delete(file);
        Tool.Run([.. command.Split(' '), "--config", $"{folder}/manifest.json", "--dpi", "30", "--out", folder]);

        // Another system's maths library may change last digits, and with them a simulation's rounding.
        double[] replayed = Table.Read(file)[column];
        Assert.Equal(stored.Length, replayed.Length);
        Assert.All(stored.Zip(replayed), both => Assert.Equal(both.First, both.Second, 1e-3));
        Assert.Equal(["figureS1", "forced", "network", "simulate"], Manifest.In(folder).Records.Keys);
    }

    [DrawingFact]
    public void Stored_folders_are_drawn_again()
    {
        Assert.Equal(4, Tool.Run("plot", CopyOf("folder"), "--dpi", "30", "--json")["pictures"]);
        Assert.Equal(1, Tool.Run("plot", CopyOf("sweep"), "--dpi", "30", "--json")["pictures"]);
    }

    [Fact]
    public void Stored_shards_merge_into_the_stored_sweep()
    {
        Assert.Equal(
            6,
            Tool.Run("merge", CopyOf("shards"), "--dpi", "30", "--out", scratch["merged"], "--json")["points"]
        );
        Assert.Equal(File.ReadAllBytes($"{Stored}/sweep/sweep.csv"), File.ReadAllBytes(scratch["merged/sweep.csv"]));
    }

    [Fact]
    public void A_stored_journal_opens_whole_and_its_sweep_replays()
    {
        string folder = CopyOf("sweep");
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
        double[] stored = Table.Read($"{folder}/sweep.csv")["period"];
        Assert.Equal(
            6,
            Tool.Run("sweep", "--config", $"{folder}/manifest.json", "--out", folder, "--json")["computed"]
        );
        double[] replayed = Table.Read($"{folder}/sweep.csv")["period"];
        Assert.All(stored.Zip(replayed), both => Assert.Equal(both.First, both.Second, 1e-9));
    }

    private static string[] Words(JsonElement text) =>
        text.GetString()!.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static void AssertBeginsWith(string[] released, IEnumerable<string> now) =>
        Assert.Equal(released, now.Take(released.Length));

    private string CopyOf(string name)
    {
        Directory.CreateDirectory(scratch[name]);
        foreach (string file in Directory.GetFiles(Path.Combine(Stored, name)))
        {
            File.Copy(file, Path.Combine(scratch[name], Path.GetFileName(file)));
        }

        return scratch[name];
    }
}
