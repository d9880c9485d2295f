using SisrPhase.Equations;
using SisrPhase.Experiments.Tracing;
using SisrPhase.Hybrid;
using SisrPhase.Model;

namespace SisrPhase.Experiments;

/// <summary>
/// One run of a system as its file is written, and what it does. Without noise it is solved adaptively.
/// </summary>
public sealed class TraceRun
{
    // A value diverges if it passes this size, and the last quarter of the run multiplies it by this much.
    private const double HugeValue = 1e6;
    private const double LateGrowth = 30;

    // Fewer humps than this are spikes only if they feed themselves.
    private const int FewHumps = 3;

    // A variable has not come to rest if the last tenth of the run moves it by this share of its range.
    private const double LateChange = 0.01;

    // A second, rougher solution must have the same range and count to within this share.
    private const double Agreement = 0.005;

    // The second solution checks the first, and shares neither its tolerance nor its steps.
    private static readonly Accuracy[] Accuracies = [new(1e-8, FewestSteps: 1000), new(2e-7, FewestSteps: 3000)];

    private readonly TracedPath path;

    /// <summary>Runs one path with the settings' duration, stepper, step and seed.</summary>
    public TraceRun(RunSettings settings, Runner runner)
    {
        settings = runner.Resolve(settings);
        Problem problem = settings.Problem;
        var paths = new TracedPath[TracedPath.IsAdaptive(settings) ? Accuracies.Length : 1];

        Attractor? attractor = null;
        runner.Parallel.For(paths.Length, which =>
        {
            // Once the first solution has fallen back on equal steps, there is nothing for the second to check.
            bool HasEqualSteps() => Volatile.Read(ref paths[0]) is { Step: not null };
            paths[which] = TracedPath.Of(settings, Accuracies[which], HasEqualSteps, runner);
            if (which == 0)
            {
                attractor = TraceOutcome.AttractorAfter(paths[0], problem, runner.Parallel.CancellationToken);
            }
        });
        path = paths[0];
        Names = [.. problem.Variables, .. problem.Equations.Outputs];
        Points = path.Log.Points;

        // A passive response to a stimulus may have a hump or two.
        double[] spikes = path.SpikeTimes;
        bool isNoisy = !problem.IsNoiseless;
        TraceRhythm? RhythmOf(IEnumerable<double> times) =>
            TraceRhythm.Of([.. times.Where(time => time < path.Log.End)], path.Log.End, isNoisy);
        TraceRhythm? firing = RhythmOf(spikes);
        bool areHumps =
            path.Spikes is null
            && !path.Log.Peaks.AreMillivolts
            && firing is null
            && attractor?.Kind != AttractorKind.Cycle
            && spikes.Length < FewHumps
            && !IsRegenerative(problem);
        Spikes = [.. (areHumps ? [] : spikes).Select(time => problem.Equations.StartTime + time)];
        TakesMillivolts = path.Spikes is null && spikes.Length < path.Log.Peaks.All.Length;

        TraceRhythm? rhythm = firing
            ?? (
                isNoisy
                    ? null
                    : RhythmOf(path.Log.Peaks.OscillationAfter(spikes.LastOrDefault()).Select(peak => peak.Time))
            );
        string? moving = isNoisy
            ? null
            : problem.Variables.Where((_, variable) => StillMoves(variable)).FirstOrDefault();

        // A stimulus may keep a resting cell moving. Otherwise only an attractor can show that such a motion ends.
        Regime withNoRhythm =
            moving is not null && attractor is null && !problem.DependsOnTime ? Regime.Unsettled
            : Spikes.Count > 0 ? Regime.Transient
            : Regime.Rest;
        TraceOutcome outcome =
            path.IsCut || RunsAway(problem)
                ? new(Regime.Diverges)
                : new(rhythm?.Regime ?? withNoRhythm, rhythm, IsFiring: firing is not null);
        if (attractor is not null && outcome.Regime != Regime.Diverges)
        {
            outcome = outcome.Given(
                attractor,
                problem,
                path,
                hasFired: Spikes.Count > 0,
                stillMoves: moving is not null
            );
        }

        (Regime, IsFiring) = (outcome.Regime, outcome.IsFiring);
        (Period, SpikesPerBurst) = (outcome.Rhythm?.Period, outcome.Rhythm?.SpikesPerBurst);
        Unsettled = outcome.Rhythm is null ? moving : null;
        IsExtended = outcome.IsExtended;
        Diagnostics = WarningLists.Found(
            path.Warning ?? attractor?.EventWarning?.Within("With t counted from the end of the run"),
            paths is [{ Step: null }, var rough] ? Compare(rough, problem.SpikeName) : null,
            outcome.Warning,
            CheckUnits(problem.SpikeName)
        );
    }

    /// <summary>The variables, and then the aux quantities.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The solver's steps, thinned to at most 100,000. A reset has two at one time.</summary>
    public IReadOnlyList<TracePoint> Points { get; }

    /// <summary>The least value of each name, over all steps.</summary>
    public IReadOnlyList<double> Minima => path.Log.Minima;

    /// <summary>The greatest.</summary>
    public IReadOnlyList<double> Maxima => path.Log.Maxima;

    /// <summary>The times of the spikes.</summary>
    public IReadOnlyList<double> Spikes { get; }

    /// <summary>What it does at the end, or settles on later.</summary>
    public Regime Regime { get; }

    /// <summary>Whether it still fires then. An oscillation may also be too small for spikes.</summary>
    public bool IsFiring { get; }

    /// <summary>
    /// That of its cycle or last turn, of the bursts if there are any, or the mean of irregular intervals.
    /// </summary>
    public double? Period { get; }

    /// <summary>In the last whole burst.</summary>
    public int? SpikesPerBurst { get; }

    /// <summary>A variable that still moves at the end of a run with no rhythm, or null.</summary>
    public string? Unsettled { get; }

    /// <summary>
    /// Whether the run ended too soon to show its <see cref="Regime"/>, which was found by following the path further.
    /// </summary>
    public bool IsExtended { get; }

    /// <summary>
    /// Whether its values were taken for millivolts, so that some peaks were too low to count as spikes.
    /// </summary>
    public bool TakesMillivolts { get; }

    /// <summary>The name of the scheme that took the steps.</summary>
    public string Method => path.Method;

    /// <summary>Its step, or null if it was adaptive.</summary>
    public double? Step => path.Step;

    /// <summary>Why the trace may mislead. Empty where it is sound.</summary>
    public IReadOnlyList<Warning> Diagnostics { get; }

    private IEnumerable<TracePoint> Between(double from, double to) =>
        Points.Where(point =>
            (point.Time - Points[0].Time) / path.Log.End is var share && share >= from && share <= to
        );

    private Warning? Compare(TracedPath rough, string name)
    {
        static (int Spikes, double Low, double High) Facts(TracedPath one) =>
            (one.SpikeTimes.Length, one.Log.Peaks.Low, one.Log.Peaks.High);

        var (own, other) = (Facts(path), Facts(rough));
        double reach = (Agreement * (own.High - own.Low)) + (1e-5 * Math.Abs(own.High));
        bool agree =
            Math.Abs(own.Spikes - other.Spikes) <= Agreement * own.Spikes
            && Math.Abs(own.Low - other.Low) <= reach
            && Math.Abs(own.High - other.High) <= reach;
        return agree || path.IsCut
            ? null
            : new Warning(
                WarningCode.Sensitive,
                "Tiny errors grow here, as in chaos or a slow passage through an unstable state: with other steps "
                    + FormattableString.Invariant(
                        $"{name} has {other.Spikes} spikes, between {other.Low:G4} and {other.High:G4}."
                    ),
                $"Rely on the kind of motion, and not on its details."
            );
    }

    // Of a variable that is called v the guess is safe enough.
    private Warning? CheckUnits(string name) =>
        TakesMillivolts && name is not ['v' or 'V', ..]
            ? new Warning(
                WarningCode.Subthreshold,
                FormattableString.Invariant(
                    $"{name} falls to {path.Log.Peaks.Low:G4}, so it was taken for a voltage in millivolts. "
                ) + $"In other units it would have {path.Log.Peaks.All.Length} spikes.",
                $"If they are meant to count, give {SettingNames.Levels}."
            )
            : null;

    private bool RunsAway(Problem problem)
    {
        double Size(IEnumerable<TracePoint> some, int variable) =>
            some.Select(point => Math.Abs(point.Values[variable])).DefaultIfEmpty().Max();
        bool Grows(int variable) =>
            Math.Max(Maxima[variable], -Minima[variable]) > HugeValue
            && Size(Between(0.75, 1), variable) > LateGrowth * Size(Between(0, 0.75), variable)
            && Size(Between(0.5, 0.75), variable) > LateGrowth * Size(Between(0, 0.5), variable);

        return Enumerable.Range(0, problem.Variables.Count).Any(Grows);
    }

    private bool StillMoves(int variable)
    {
        double[] late = [.. Between(0.9, 1).Select(point => point.Values[variable]).DefaultIfEmpty()];
        return late.Max() - late.Min()
            > Math.Max(LateChange * (Maxima[variable] - Minima[variable]), 1e-6 * Math.Abs(late[0]));
    }

    // Whether the variable's rate anywhere grows with the variable itself, as in the upstroke of a spike.
    private bool IsRegenerative(Problem problem)
    {
        OdeValues values = problem.Equations.Values;
        Formulas slope = values.Bind(("own slope", problem.Spike), () =>
            Derivative.By([values.Model.Drifts[problem.Spike]], problem.Spike)
        );
        return Points.Any(point => slope([.. point.Values], point.Time - Points[0].Time)[0] > 0);
    }
}
