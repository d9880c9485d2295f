using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using SisrPhase.Cli.Commands;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;
using SisrPhase.Cli.Text;
using SisrPhase.Experiments;
using SisrPhase.Simulation;

namespace SisrPhase.Cli.Sweeps;

/// <summary>The points of a sweep, numbered with the last axis running fastest.</summary>
internal sealed class Grid
{
    private readonly ComputingVerb verb;
    private readonly Settings common;
    private readonly Axis[] axes;

    public Grid(ComputingVerb verb, Settings common, IEnumerable<string> varied)
    {
        (this.verb, this.common) = (verb, common);
        axes = [.. varied.Select(text => Axis.Parse(text, verb.Accepts))];
        double points = axes.Aggregate(1.0, (product, axis) => product * axis.Values.Length);
        Count = points <= Axis.MostPoints && axes.DistinctBy(axis => axis.Name).Count() == axes.Length
            ? (int)points
            : throw new UsageException("--vary must name each option once, and make at most 1e6 points in all.");
        Inputs = string.Concat(verb.Accepts.OfType<Option<string>>().Where(option => option is { IsPath: true, ShapesResults: true } && common.Has(option))
            .Select(common.Get).Where(File.Exists).Select(FileSet.Hash));
    }

    public int Count { get; }

    /// <summary>The hashes of the files that the verb reads.</summary>
    public string Inputs { get; }

    /// <summary>How many points of the full model fit into one block of lanes together.</summary>
    public int PointsPerBlock
    {
        get
        {
            JsonObject first = SettingsAt(0).Resolved;
            int lanes = (int?)first["paths"] ?? (2 * (int?)first["pairs"]) ?? LaneRows.Width;
            return (string?)first["model"] == "full" ? Math.Max(LaneRows.Width / lanes, 1) : 1;
        }
    }

    /// <summary>Names everything that a point's result depends on.</summary>
    public string KeyOf(int index) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{Build.FullVersion} {verb.Name} {Inputs} {SettingsAt(index).Resolved.ToJsonString()}")));

    /// <summary>The point's row: its varied values, then what it gave.</summary>
    public JsonObject Row(int index, JsonObject result) =>
        new(ValuesAt(index).Concat(result.Select(cell => (Name: cell.Key, Value: (string)cell.Value!))).DistinctBy(cell => cell.Name).Select(cell => KeyValuePair.Create(cell.Name, (JsonNode?)cell.Value)));

    /// <summary>The verb's keys as the text of their cells, and the status.</summary>
    public JsonObject Compute(int index, Runner runner)
    {
        try
        {
            Outcome outcome = verb.Compute(SettingsAt(index), runner, null);
            return new JsonObject(outcome.Summary.Select(entry => KeyValuePair.Create(entry.Key, (JsonNode?)Csv.Format(entry.Value))))
            {
                [SweepTable.Status] = outcome.Warnings.Count == 0 ? "ok" : $"warning: {string.Join(' ', outcome.Warnings)}",
            };
        }
        catch (Exception error) when (error.GetBaseException() is Model.NoAnswerException or Model.ParameterException)
        {
            return new JsonObject { [SweepTable.Status] = $"no answer: {CommandLine.Explain(error).Message}" };
        }
    }

    private IEnumerable<(string Name, string Value)> ValuesAt(int index) =>
        axes.Select((axis, i) => (axis.Name, axis.Values[axes[(i + 1)..].Aggregate(index, (rest, faster) => rest / faster.Values.Length) % axis.Values.Length]));

    // The seed follows from the run's seed and the point's own settings, so it does not change with the grid around it.
    private Settings SettingsAt(int index)
    {
        Settings point = ValuesAt(index).Aggregate(common, (settings, cell) => settings.With(cell.Name, cell.Value));
        if (!verb.Accepts.Contains(Options.Seed))
        {
            return point;
        }

        ulong seed = point.Get(Options.Seed);
        JsonObject own = point.Resolved;
        verb.Accepts.Where(option => option.IsPath).ToList().ForEach(option => own.Remove(option.Name));
        point = point.With(Options.Seed.Name, $"{new Seed(seed).Child(own.ToJsonString()).Value}");

        // The other seeds stay the run's, so that points share one random graph and one measurement of ω_e.
        return point.Assuming(verb.Accepts.OfType<Option<ulong>>(), seed);
    }
}
