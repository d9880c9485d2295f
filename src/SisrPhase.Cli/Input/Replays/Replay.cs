using System.Collections.Concurrent;
using SisrPhase.Cli.Tables;
using SisrPhase.Cli.Text;
using SisrPhase.Model;

namespace SisrPhase.Cli.Input;

/// <summary>
/// A run from a record that another version wrote. That version's choices of the experiment are kept, as if the user
/// had given them. Its other choices are compared with this run's, and a difference is warned of.
/// </summary>
/// <param name="earlier">What that version chose.</param>
/// <param name="flags">The options that the user gave beside the manifest.</param>
internal sealed class Replay(EarlierChoices earlier, IReadOnlyCollection<Option> flags)
{
    // Levels that move by less than this share of the gap between them count the same spikes.
    private const double SameLevels = 0.1;

    // These make a run larger or finer, and leave it the same experiment.
    private static readonly Option[] Sizes =
    [
        Options.Seed,
        Options.Paths,
        Options.Pairs,
        Options.Duration,
        Options.Quick,
        Options.TargetError,
        Options.Step,
        Options.Method,
        Measurements.Option,
    ];

    // Null where this version chooses the same. A sweep's points share what was decided for the whole sweep.
    private readonly ConcurrentDictionary<Option, object?> kept = [];

    /// <summary>Null if the record is this version's own, which makes the same choices again.</summary>
    public static Replay? Of(Config? config, string name, IEnumerable<Option> flags) =>
        config?.RecordOf(name) is { IsOfThisVersion: false } record
            ? new(new EarlierChoices(name, record, config.Folder), [.. flags])
            : null;

    /// <summary>The earlier version's value, if it is kept in place of this version's.</summary>
    public object? Kept(Option option) => kept.GetValueOrDefault(option);

    /// <summary>Keeps the earlier version's choice, if the user leaves it open and this version's is another.</summary>
    public void Keep(Choice choice, Settings settings, Func<string> ours)
    {
        if (settings.Accepts(choice.Option) && IsOpen(choice, settings) && kept.TryAdd(choice.Option, null))
        {
            string now = ours();
            string? then = earlier.Of(choice, settings, now);
            kept[choice.Option] = then is null || AreSame(then, now) ? null : choice.Option.Parse(then);
        }
    }

    /// <summary>A warning for each choice that a run has made otherwise than the earlier version.</summary>
    public IEnumerable<Warning> Differences(Settings settings) =>
        from choice in Choice.All
        where choice.Grounds is null && IsOpen(choice, settings) && settings.Choices.ContainsKey(choice.Name)
        let now = settings.Choices[choice.Name]
        let then = earlier.Of(choice, settings, now)
        where then is not null && !AreSame(then, now) && !AreCloseLevels(choice, then, settings.Choices)
        select Difference(choice, then, now, settings.Accepts(choice.Option));

    private static bool AreSame(string then, string now) => then.Equals(now, StringComparison.OrdinalIgnoreCase);

    private static bool AreCloseLevels(Choice choice, string then, IReadOnlyDictionary<string, string> ours)
    {
        double Level(Choice level) => Csv.Number(ours.GetValueOrDefault(level.Name, ""));
        double gap = Math.Abs(Level(Choice.Threshold) - Level(Choice.Rearm));
        bool isLevel = choice == Choice.Threshold || choice == Choice.Rearm;
        return isLevel && Math.Abs(Csv.Number(then) - Level(choice)) <= SameLevels * gap;
    }

    private Warning Difference(Choice choice, string then, string now, bool canBeGiven)
    {
        string remedy = canBeGiven ? $"Give --{choice.Name} {then}" : "Use that version";
        return new Warning(
            ToolCodes.ReplayDiffers,
            $"For {choice.Subject}, sisr {earlier.Version} took {then} and this version takes {now}. "
                + $"{remedy} to repeat the recorded run."
        );
    }

    private bool IsOpen(Choice choice, Settings settings)
    {
        bool ChangesExperiment(Option flag) =>
            flag is { ShapesResults: true, IsArgument: false } && !Sizes.Contains(flag);
        return !settings.Has(choice.Option) && !flags.Any(choice.Grounds is { } own ? own.Contains : ChangesExperiment);
    }
}
