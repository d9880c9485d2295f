using SisrPhase.Model;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments;

/// <summary>Makes an observer of a slice of a free run, from the run's clock, the slice's first path and its length.</summary>
internal delegate Observer Watcher(Clock clock, int first, int count);

/// <summary>More observers of a free run. They change none of its results.</summary>
/// <param name="Watchers">What makes them.</param>
/// <param name="Samples">The equal intervals at which they are shown the states, or null if they need only the jumps.</param>
internal sealed record Recording(IReadOnlyList<Watcher> Watchers, long? Samples = null)
{
    public Recording And(Watcher watcher) => this with { Watchers = [.. Watchers, watcher] };
}

/// <summary>An ensemble of neurons with no input, Eq. (1). An estimate is null where there were too few spikes for it.</summary>
public sealed class FreeRun
{
    private readonly IntervalEstimator intervals;
    private readonly CountEstimator counts;

    /// <summary>Runs the ensemble.</summary>
    public FreeRun(RunSettings settings, Runner runner)
        : this(settings, runner, new Recording([]))
    {
    }

    internal FreeRun(RunSettings settings, Runner runner, Recording recording)
    {
        Dynamics dynamics = Stepless(settings, runner, recording) ?? runner.DynamicsOf(settings);
        var clock = new Clock(dynamics.PaceFor(0), settings.Duration, recording.Samples ?? 1);
        intervals = new IntervalEstimator(settings.Paths, clock.Duration);
        counts = new CountEstimator(settings.Paths, clock.Duration);
        Left = new JumpPositions(settings.Paths, clock.Duration);
        Right = new JumpPositions(settings.Paths, clock.Duration);

        Seed seed = new Seed(settings.Seed).Child("free");
        runner.Run(new Ensemble(
            "free running",
            clock,
            settings.Paths,
            i => new Oscillator(dynamics, seed.Child(i), Models.SpreadPhase(i)),
            (first, count) => new Tally(this, clock, count, [.. recording.Watchers.Select(watch => watch(clock, first, count))])));

        RhythmEstimate found = intervals.Estimate() ?? counts.Estimate();
        Rhythm? assumed = settings.IsPhaseModel ? runner.RhythmOf(settings) : null;
        Frequency = found.Frequency?.Widened(assumed?.FrequencyError ?? 0);
        Diffusion = found.Diffusion?.Widened(assumed?.DiffusionError ?? 0);
        PeriodVariation = found.Variation;
        Step = dynamics is FreeJumpDynamics ? null : clock.Pace.Step;
        Warnings = [.. Doubts(found, clock), .. dynamics.StepWarnings(clock, hasInput: false), .. runner.ModelWarnings(settings)];
    }

    /// <summary>ω_e.</summary>
    public Estimate? Frequency { get; }

    /// <summary>D_e, the long-time growth rate of the phase variance.</summary>
    public Estimate? Diffusion { get; }

    /// <summary>The coefficient of variation of the interval between spikes.</summary>
    public Estimate? PeriodVariation { get; }

    /// <summary>y_l. A phase model has none.</summary>
    public JumpPositions Left { get; }

    /// <summary>y_r. A phase model has none.</summary>
    public JumpPositions Right { get; }

    /// <summary>The number of jumps from the left branch, over all paths.</summary>
    public long Spikes { get; private set; }

    /// <summary>The step that was taken, or null for the jump process run from jump to jump.</summary>
    public double? Step { get; }

    /// <summary>Why the estimates are missing or biased. Empty where they are sound.</summary>
    public IReadOnlyList<string> Warnings { get; }

    // With no input, the jump process needs no steps.
    private static FreeJumpDynamics? Stepless(RunSettings settings, Runner runner, Recording recording)
    {
        if (settings is not { Model: ModelKind.Jump, Step: null })
        {
            return null;
        }

        PhaseFrame? frame = recording.Samples is null ? null : PhaseFrame.Of(settings.Neuron);
        return NoAnswerException.OrNull(() => new FreeJumpDynamics(runner.Kinetic(settings.Neuron), frame));
    }

    private IEnumerable<string> Doubts(RhythmEstimate found, Clock clock)
    {
        if (Spikes == 0)
        {
            yield return "Nothing fired: no path left the left branch. Bring a nearer to 0, raise the noise, or run for longer.";
        }
        else if (found.Doubt is { } doubt)
        {
            yield return doubt;
        }
        else if (new Stretches(clock.Duration).IsHurried)
        {
            yield return Invariant($"By t = {clock.Duration:G4} a path has hardly forgotten its start, so the estimates may be biased. Run for longer.");
        }
    }

    private sealed class Tally(FreeRun run, Clock clock, int count, Observer[] recorders) : Observer
    {
        private readonly IntervalEstimator intervals = new(count, clock.Duration);
        private readonly CountEstimator counts = new(count, clock.Duration);
        private readonly JumpPositions left = new(count, clock.Duration);
        private readonly JumpPositions right = new(count, clock.Duration);
        private long spikes;

        public override void Record(in Jump jump)
        {
            foreach (Observer recorder in recorders)
            {
                recorder.Record(jump);
            }

            if (jump.From == Branch.Left)
            {
                spikes++;
                intervals.Spike(jump.Lane, jump.Time);
                counts.Spike(jump.Lane, jump.Time);
            }

            if (jump.Y is { } y)
            {
                JumpPositions positions = jump.From == Branch.Left ? left : right;
                positions.Push(jump.Lane, jump.Time, y);
            }
        }

        public override void Sample(long index, Slice slice)
        {
            foreach (Observer recorder in recorders)
            {
                recorder.Sample(index, slice);
            }
        }

        public override void Fold()
        {
            foreach (Observer recorder in recorders)
            {
                recorder.Fold();
            }

            run.Spikes += spikes;
            run.intervals.Add(intervals);
            run.counts.Add(counts);
            run.Left.Add(left);
            run.Right.Add(right);
        }
    }
}
