using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Screen;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Text;
using SisrPhase.Experiments;

namespace SisrPhase.Cli.Sweeps;

/// <summary>The points of a sweep, numbered with the last axis running fastest.</summary>
internal sealed class Grid
{
    private readonly Settings common;
    private readonly IReadOnlyList<Option> options;
    private readonly Axis[] axes;
    private readonly string provenance;

    public Grid(ISweepable verb, Settings common, IEnumerable<string> varied, Terminal terminal)
    {
        Verb = verb;
        this.common = common;
        options = verb.Accepts;
        axes = [.. varied.Select(text => Axis.Parse(text, options, common.System.Problem))];
        double points = axes.Aggregate(1.0, (product, axis) => product * axis.Values.Length);
        if (points > Axis.MostPoints || axes.DistinctBy(axis => (axis.Option, axis.Prefix)).Count() < axes.Length)
        {
            throw new UsageException("--vary must name each option once, and make at most 1e6 points in all.");
        }

        Count = (int)points;

        // A name that the system lacks is a mistake of the whole sweep, and not of one point.
        First = SettingsAt(0);
        _ = First.System.Problem;
        terminal.Warn(First.System.SettingWarnings);

        // What the first point drops, all drop: they differ only in the values of flags.
        First.Terminal = terminal;
        verb.Reconcile(First);
        common.Following(First);

        IEnumerable<string> inputFiles = options
            .OfType<Option<string>>()
            .Where(option => option is { IsPath: true, ShapesResults: true } && common.Has(option))
            .Select(common.Get);
        Inputs = string.Concat(inputFiles.Where(File.Exists).Select(FileSet.Hash));
        provenance = $"{Build.FullVersion} {verb.Name} {Inputs}";
    }

    public ISweepable Verb { get; }

    public int Count { get; }

    /// <summary>The settings of its first point, reconciled.</summary>
    public Settings First { get; }

    /// <summary>The hashes of the files that the verb reads.</summary>
    public string Inputs { get; }

    /// <summary>Names everything that a point's result depends on.</summary>
    public string KeyOf(int point)
    {
        // The provenance has the files' contents, wherever they lie.
        string description = $"{provenance} {WithoutFiles(SettingsAt(point).Resolved).ToJsonString()}";
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(description)));
    }

    /// <summary>
    /// The point's row, as the text of each cell by its column: the varied values, then what it gave.
    /// </summary>
    public SweepRow Row(int point, JsonElement result)
    {
        JsonObject row = [];
        foreach ((Axis axis, string value) in ValuesAt(point))
        {
            row[axis.Name] = value;
        }

        foreach (JsonProperty cell in result.EnumerateObject())
        {
            // A result with an option's name is that option. A user's parameter may share its name by chance.
            bool isOther = axes.Any(axis => axis.Prefix.Length > 0 && axis.Name == cell.Name);
            row.TryAdd(isOther ? $"result.{cell.Name}" : cell.Name, cell.Value.ToString());
        }

        return new SweepRow(row);
    }

    public Settings SettingsAt(int point)
    {
        Settings settings = common;
        foreach ((Axis axis, string value) in ValuesAt(point))
        {
            settings = settings.With(axis.Option, axis.Prefix + value);
        }

        return options.Contains(Options.Seed) ? WithOwnSeed(settings) : settings;
    }

    private (Axis Axis, string Value)[] ValuesAt(int point)
    {
        var values = new (Axis, string)[axes.Length];
        int rest = point;
        for (int axis = axes.Length - 1; axis >= 0; axis--)
        {
            (rest, int place) = Math.DivRem(rest, axes[axis].Values.Length);
            values[axis] = (axes[axis], axes[axis].Values[place]);
        }

        return values;
    }

    private JsonObject WithoutFiles(JsonObject resolved)
    {
        foreach (Option file in options.Where(option => option.IsPath || option.IsHash))
        {
            resolved.Remove(file.Name);
        }

        return resolved;
    }

    // The seed follows from the run's seed and the point's own settings, so the grid around it does not change it.
    private Settings WithOwnSeed(Settings point)
    {
        ulong common = point.Get(Options.Seed);
        JsonObject description = WithoutFiles(point.Resolved);
        description.Remove(SystemOptions.SystemText.Name);
        ulong own = RunSettings.SeedFor(common, description.ToJsonString());

        // The other seeds stay the run's, so that points share one random graph and one measurement of ω_e.
        return point.With(Options.Seed, $"{own}").Assuming(options.OfType<Option<ulong>>(), common);
    }
}
