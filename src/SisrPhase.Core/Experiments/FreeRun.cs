using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>A second observer of a free run, which is shown the given number of equally spaced samples.</summary>
internal sealed record Recording(long Samples, Func<Clock, int, int, Observer> Observe);

/// <summary>An ensemble of neurons with no input, Eq. (1). An estimate is null where there were too few spikes for it.</summary>
public sealed class FreeRun
{
    private readonly PeriodStatistics periods = new(0);

    /// <summary>Runs the ensemble.</summary>
    public FreeRun(RunSettings settings, Runner runner)
        : this(settings, runner, null)
    {
    }

    internal FreeRun(RunSettings settings, Runner runner, Recording? recording)
    {
        // With no input and no states to record, the jump process needs no steps.
        bool stepless = settings is { Model: ModelKind.Jump, Step: null } && recording is null;
        Dynamics dynamics = (stepless ? NoAnswerException.OrNull(() => new FreeJumpDynamics(runner.Kinetic(settings.Neuron))) : null) ?? runner.DynamicsOf(settings);
        var clock = new Clock(dynamics.PaceFor(0), settings.Duration, recording?.Samples ?? 1);
        Seed seed = new Seed(settings.Seed).Child("free");
        runner.Run(new Ensemble(
            "free running",
            clock,
            settings.Paths,
            i => new Oscillator(dynamics, seed.Child(i), Models.SpreadPhase(i)),
            (first, count) => new Tally(this, count, recording?.Observe(clock, first, count))));
        (Frequency, Diffusion, PeriodVariation) = periods.Estimates();
        Step = dynamics is FreeJumpDynamics ? null : clock.Pace.Step;
        Warnings = [.. Doubts(settings)];
    }

    /// <summary>ω_e.</summary>
    public Estimate? Frequency { get; }

    /// <summary>D_e, the long-time growth rate of the phase variance.</summary>
    public Estimate? Diffusion { get; }

    /// <summary>The coefficient of variation of the interval between spikes.</summary>
    public Estimate? PeriodVariation { get; }

    /// <summary>y_l. A phase model has none.</summary>
    public JumpPositions Left { get; } = new();

    /// <summary>y_r. A phase model has none.</summary>
    public JumpPositions Right { get; } = new();

    /// <summary>The number of jumps from the left branch, over all paths.</summary>
    public long Spikes => periods.Spikes;

    /// <summary>The step that was taken, or null for the jump process run from jump to jump.</summary>
    public double? Step { get; }

    /// <summary>Why the estimates are missing or biased. Empty where they are sound.</summary>
    public IReadOnlyList<string> Warnings { get; }

    private IEnumerable<string> Doubts(RunSettings settings)
    {
        if (Spikes == 0)
        {
            yield return "Nothing fired: no path left the left branch. Lower a, raise the noise, or run for longer.";
        }
        else if (periods.PeriodsPerPath < 20)
        {
            yield return FormattableString.Invariant($"A path holds only {periods.PeriodsPerPath:G2} periods, so the estimates may be biased. Run for longer.");
        }

        if (settings.Model == ModelKind.Full && Step > 0.25 * settings.Neuron.Epsilon)
        {
            yield return "The step is more than eps/4, so Euler's method is coarse. Its bias grows in proportion to dt/eps.";
        }
    }

    private sealed class Tally(FreeRun run, int count, Observer? recorder) : Observer
    {
        private readonly PeriodStatistics periods = new(count);
        private readonly JumpPositions left = new();
        private readonly JumpPositions right = new();
        private readonly bool[] hasJumped = new bool[count];

        public override void Record(in Jump jump)
        {
            recorder?.Record(jump);
            if (jump.From == Branch.Left)
            {
                periods.Spike(jump.Lane, jump.Time);
            }

            // A path may have been started right at a jump, so its first position is no fair sample.
            if (hasJumped[jump.Lane] && jump.Y is { } y)
            {
                (jump.From == Branch.Left ? left : right).Push(y);
            }

            hasJumped[jump.Lane] = true;
        }

        public override void Sample(long index, Slice slice) => recorder?.Sample(index, slice);

        public override void Fold()
        {
            recorder?.Fold();
            run.periods.Add(periods);
            run.Left.Add(left);
            run.Right.Add(right);
        }
    }
}
