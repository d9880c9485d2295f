using System.Text.Json;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;
using SisrPhase.Cli.Text;
using SisrPhase.Experiments;

namespace SisrPhase.Cli.Input;

/// <summary>
/// What the version that wrote a record chose. The first releases recorded no choices. Theirs are read from the
/// results beside the manifest, and else follow from the defaults that they had.
/// </summary>
/// <param name="name">The record's name.</param>
/// <param name="record">The record.</param>
/// <param name="folder">Where the manifest lies.</param>
internal sealed class EarlierChoices(string name, ManifestRecord record, string folder)
{
    // The first two releases both call themselves 1.0.0, so only the commit tells them apart.
    private const string FirstVersion = "1.0.0";
    private const string FirstCommit = "4d01d39ba96e5535a73b59742bf19987b9a8636e";

    public string Version => record.ToolVersion;

    private Dictionary<Choice, string?> InResults => field ??= ReadResults();

    // Any other value of these options made the neuron run as equations, which had today's rule for their cycle.
    private bool IsPlainNeuron =>
        SystemOptions
            .OfTheory.Concat(SystemOptions.OfSimulation)
            .Select(option => (option.Name, record.Settings[option.Name]?.ToString()))
            .All(setting => setting is (_, null) or ("input", "y") or ("spike", "x") or ("precision", "single"));

    /// <summary>Null if it is not known. <paramref name="now"/> is what this version chooses.</summary>
    public string? Of(Choice choice, Settings settings, string now) =>
        record.Choices is { } recorded
            ? recorded.GetValueOrDefault(choice.Name)
            : InResults.GetValueOrDefault(choice) ?? OldDefault(choice, settings, now);

    private static string FastOrFirst(Problem problem) =>
        new Runner(threads: 1).TheoriesOf(problem).Plane.OrNull?.Fast ?? problem.Variables[0];

    // The first release knew the column of weights by that name, or by its place, alone.
    private static string WithoutOtherWeights(string columns) =>
        columns.Split(',') is [var source, var target, not ("weight" or "3")] ? $"{source},{target}" : columns;

    private static string? TextOf(JsonElement value) => value.ValueKind == JsonValueKind.Null ? null : $"{value}";

    private string? OldDefault(Choice choice, Settings settings, string now) =>
        choice.Name switch
        {
            // Since a file's default is another method, every record names its method.
            "method" => "euler",
            _ when record.ToolVersion != FirstVersion => null,
            "spike" => FastOrFirst(settings.System.Pose()),
            "edge-values" => NetworkOptions.NoEdgeValues,
            "columns" when record.Commit == FirstCommit => WithoutOtherWeights(now),
            "cycle" when IsPlainNeuron && !settings.System.Problem.IsNoiseless => "hybrid",
            "sensitivity" => "hybrid",
            "mu" when name == "figure3" => Csv.Format(settings.System.Problem.Scales.Force),
            _ => null,
        };

    private Dictionary<Choice, string?> ReadResults()
    {
        Dictionary<Choice, string?> found = [];
        if (Unchanged($"{name}_summary.json") is { } summaryFile)
        {
            JsonElement summary = LenientJson.Parse(TextFile.Read(summaryFile), summaryFile);
            found = Choice.InSummary(key => summary.TryGetProperty(key, out JsonElement value) ? TextOf(value) : null);
        }

        if (Unchanged(Table.FileOf($"{name}_labels")) is { } labelFile)
        {
            found[Choice.Mu] = Table.Read(labelFile).Where("label", Choice.Mu.Name).Text("value").FirstOrDefault();
        }

        return found;
    }

    private string? Unchanged(string fileName)
    {
        string path = Path.Combine(folder, fileName);
        return File.Exists(path) && record.Files.GetValueOrDefault(fileName) == FileSet.Hash(path) ? path : null;
    }
}
