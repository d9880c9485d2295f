using System.Collections.Concurrent;
using SisrPhase.Experiments.Estimation;
using SisrPhase.Experiments.Surveying;
using SisrPhase.Model;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments.Trials;

/// <summary>
/// Whether a driven run's spike levels count its turns. They were read off the free system, and an input may shrink,
/// shift or widen the cycle. Every path is watched, and the verdict is read once the run has ended.
/// </summary>
/// <param name="trial">The run.</param>
internal sealed class LevelCheck(Trial trial)
{
    // A second fit finds the small turns of a cycle that the first has only located.
    private const int MostMoves = 2;

    // The free system is watched in so many paths, for at most so many periods.
    private const int FreePaths = 32;
    private const int FreePeriods = 100;

    // An input may multiply the free system's own miscounts by this, as they depend steeply on the noise.
    private const double FreeMiscountFactor = 2;

    // An oscillation is fading if its turns rise by less than this share of what they did half a run before.
    private const double LastingShare = 0.8;

    private readonly ConcurrentDictionary<int, Watched> watched = [];

    // Kicked paths are watched from their start. They return to the free cycle, so their levels stay.
    private bool isKicked;

    /// <summary>The settings of the same run at levels that fit it. Null if these stand, or none would.</summary>
    public RunSettings? Refitted()
    {
        int moves = trial.Settings.Levels?.Moves ?? 0;
        bool mayMove = moves < MostMoves && !isKicked;
        if (!mayMove || !Array.Exists(Miscounted, path => path.MayMove))
        {
            return null;
        }

        bool areOneSystem = Array.TrueForAll(Paths, path => path.Dynamics == Paths[0].Dynamics);
        (int, TurnWatch)[] clear = [.. Paths.Where(path => path.MayMove).Select(path => (path.Index, path.Watch))];
        return trial.Settings with { Levels = MovedLevels.Fit(clear, areOneSystem, moves + 1) };
    }

    /// <summary>Only a longer run shows whether a small oscillation dies, or grows until levels can count it.</summary>
    public Need Need => (Fading() ?? Growing()) is null ? Need.None : Need.Must;

    /// <summary>The first path's levels, if they were moved.</summary>
    public (double Rearm, double Threshold)? Moved =>
        trial.Settings.Levels?.Of(0) is { } rule ? (rule.Rearm, rule.Threshold) : null;

    /// <summary>Why the spikes of the paths that turn may be miscounted.</summary>
    public Warning[] Warnings => WarningLists.Found(Miscounting(), Fading() ?? Growing());

    private Watched[] Paths => field ??= [.. watched.Values.OrderBy(path => path.Index)];

    private Watched[] Miscounted => field ??= FindMiscounted();

    private string Variable => trial.Problem.SpikeName;

    /// <summary>A path or node at the run's levels, with a watch on it if an input could mislead them.</summary>
    public Oscillator Fit(int index, Oscillator member, bool isWatched = true)
    {
        if (member.Dynamics is not OdeDynamics { MayMissTurns: true } dynamics)
        {
            return member;
        }

        isKicked = member.Kick is not null;
        SpikeRule rule = trial.Settings.Levels?.Of(index) ?? dynamics.Rule;
        TurnWatch? watch = isWatched && !trial.Settings.IsCheck ? NewWatch(rule, trial.Clock.Duration) : null;
        if (watch is not null)
        {
            watched[index] = new Watched(index, dynamics, watch);
        }

        return member with
        {
            Rule = rule,
            Watch = watch,
        };
    }

    /// <summary>Says so if the input has silenced enough paths to move a result.</summary>
    public Warning? Silence()
    {
        // An excitable system may well stay below its levels.
        static bool IsSilenced(Watched path) =>
            path.IsSilent && (path.Watch.Turns > 0 || path.Dynamics.Reader.InitialConditionAt(0) is not null);

        double share = (double)Paths.Count(IsSilenced) / Math.Max(Paths.Length, 1);
        return share > Tolerance.Order.ForOneCause(new(1, 0))
            ? new Warning(
                WarningCode.SilentNodes,
                Invariant($"Under the input, {share:0%} of the paths stop spiking, and {Variable} shows no clear ")
                    + "turns that other levels could count. So their rates and phases mean little.",
                $"If a small oscillation should count, give {SettingNames.Levels}."
            )
            : null;
    }

    private static double MiscountShare(IReadOnlyCollection<TurnWatch> paths) =>
        (double)paths.Sum(path => path.Miscounts) / Math.Max(paths.Sum(path => path.Turns), 1);

    private TurnWatch NewWatch(SpikeRule rule, double duration) =>
        new(rule, start: isKicked ? 0 : duration / 5, duration);

    // A share p of miscounted turns moves a rate by p. That of all paths is known exactly, as they are the run. A
    // single path must stand out beyond chance, since it is one of many.
    private Watched[] FindMiscounted()
    {
        Watched[] turning = [.. Paths.Where(path => !path.IsSilent)];
        Watched[] Beyond(double allowed)
        {
            bool areAll = MiscountShare([.. turning.Select(path => path.Watch)]) > allowed;
            bool StandsOut(TurnWatch path) =>
                new Check(new Estimate(path.Miscounts, Math.Sqrt(path.Miscounts)), allowed * path.Turns).Fails;
            return [.. turning.Where(path => path.Watch.Miscounts > 0 && (areAll || StandsOut(path.Watch)))];
        }

        double tolerated = Tolerance.Frequency.ForOneCause(new(1, 0));
        if (Beyond(tolerated) is not [var first, ..])
        {
            return [];
        }

        // The free system has its own: noise makes false turns, and given levels may skip the spikes within a burst.
        double allowed = tolerated + (FreeMiscountFactor * FreeMiscountShare(first.Dynamics));
        return [.. Beyond(allowed).Union(turning.Where(path => !path.Watch.HasFired))];
    }

    private double FreeMiscountShare(OdeDynamics driven)
    {
        var free = new OdeDynamics(driven.System, driven.Stepper, [driven.Ports[0]], driven.Rule, driven.Reader)
        {
            Time = driven.Time,
        };
        double duration = Math.Min(trial.Clock.Duration, FreePeriods * Units.PerPeriod * driven.Time);
        var clock = new Clock(new StepSchedule(trial.Clock.Schedule.Step), duration, samples: 1);
        Oscillator Member(int path) =>
            new(free, new Seed(0).Child("levels").Child(path), Trial.SpreadPhase(path))
            {
                Watch = NewWatch(driven.Rule, duration),
            };

        Oscillator[] members = [.. Enumerable.Range(0, FreePaths).Select(Member)];
        ((OdePopulation)free.Create(members, clock)).TakeSteps(clock.Steps);
        return MiscountShare([.. members.Select(member => member.Watch!).Where(watch => watch.HasFired)]);
    }

    private Warning? Miscounting()
    {
        if (Miscounted.MaxBy(path => MiscountShare([path.Watch]))?.Watch is not { } worst)
        {
            return null;
        }

        (double low, double high) = MovedLevels.BandOf([worst]);
        string band = MovedLevels.CanFit(worst)
            ? Invariant($"Its turns there all go from {low:G3} to {high:G3}.")
            : "Its turns there differ too much for any levels.";
        return new Warning(
            WarningCode.UnclearSpikes,
            Invariant($"Under the input, the levels {worst.Rule.Rearm:G4} and {worst.Rule.Threshold:G4} miscount up ")
                + Invariant($"to {MiscountShare([worst]):0.#%} of the turns of {Variable} in a path, ")
                + $"so rates and phases are off. {band}",
            $"Look at the driven motion, and give {SettingNames.Levels}."
        );
    }

    private Warning? Fading()
    {
        TurnWatch[] moved =
        [
            .. Paths
                .Where(path => path.Watch.HasFired && path.Watch.Rule != path.Dynamics.Rule)
                .Select(one => one.Watch),
        ];
        (double early, double late) = (moved.Sum(path => path.EarlyRises), moved.Sum(path => path.LateRises));
        return late < LastingShare * early
            ? new Warning(
                WarningCode.Transient,
                Invariant($"The transient has not died: the oscillation of {Variable} still shrank by ")
                    + Invariant($"{1 - (late / early):0%} between the halves of the run, and may stop."),
                $"Run for longer to see the lasting state."
            )
            : null;
    }

    private Warning? Growing()
    {
        TurnWatch[] uncounted = [.. Paths.Select(path => path.Watch).Where(watch => !watch.HasFired)];
        (double early, double late) = (uncounted.Sum(one => one.EarlyRises), uncounted.Sum(one => one.LateRises));

        // The ripples of a dead oscillation are seen at random, so their sum has Poisson's error.
        double error = (early + late) / Math.Sqrt(uncounted.Sum(one => one.Turns));
        return
            !isKicked && late > early && new Check(new Estimate(late - early, error), (1 - LastingShare) * late).Fails
            ? new Warning(
                WarningCode.Transient,
                $"The transient has not died: an oscillation of {Variable} below the spike levels still grows.",
                $"Run for longer to see the lasting state."
            )
            : null;
    }

    private sealed record Watched(int Index, OdeDynamics Dynamics, TurnWatch Watch)
    {
        /// <summary>Whether it has neither spikes, nor turns that other levels could count.</summary>
        public bool IsSilent => !Watch.HasFired && !MovedLevels.CanFit(Watch);

        /// <summary>Levels that were given stay.</summary>
        public bool MayMove => Dynamics.System is { Threshold: null, Rearm: null } && MovedLevels.CanFit(Watch);
    }
}
