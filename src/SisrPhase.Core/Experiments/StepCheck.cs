using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>
/// Free runs at dt, dt/2 and dt/4, and ω_e extrapolated to dt = 0. The bias goes as dt, or for Heun's method as dt².
/// </summary>
public sealed class StepCheck
{
    private readonly int order;

    /// <summary>
    /// Runs the three ensembles of the full model, with independent noise. That costs seven single runs.
    /// </summary>
    /// <exception cref="NoAnswerException">Too few spikes to extrapolate.</exception>
    public StepCheck(RunSettings settings, Runner runner)
        : this(settings, runner, runner.Free(Checked(settings))) { }

    /// <summary>The check of a run that has been made already at  these settings.</summary>
    /// <exception cref="NoAnswerException">Too few spikes to extrapolate.</exception>
    public StepCheck(RunSettings settings, Runner runner, FreeRun first)
    {
        FreeRun Finer(int factor)
        {
            ulong seed = new Seed(settings.Seed).Child(factor).Value;
            return runner.Free(Checked(settings) with { Step = first.Step / factor, Seed = seed });
        }

        order = settings.Stepper.OrderFor(settings.Problem.Equations);
        Runs = [first, Finer(2), Finer(4)];
        Frequency = Extrapolate(run => run.SampledFrequency);
    }

    /// <summary>The runs, from the longest step to the shortest.</summary>
    public IReadOnlyList<FreeRun> Runs { get; }

    /// <summary>What the two finer runs warn of, and the first does not.</summary>
    public IReadOnlyList<Warning> Diagnostics =>
        [
            .. Runs.Skip(1)
                .SelectMany(run => run.Diagnostics)
                .ExceptBy(Runs[0].Diagnostics.Select(one => one.Code), one => one.Code)
                .Select(one => one.Within("At a shorter step")),
        ];

    /// <summary>ω_e at dt = 0.</summary>
    public Estimate Frequency { get; }

    /// <summary>Any estimate at dt = 0, from a straight line through the three runs.</summary>
    /// <exception cref="NoAnswerException">A run lacks the estimate or its error.</exception>
    public Estimate Extrapolate(Func<FreeRun, Estimate?> quantity)
    {
        Estimate Read(FreeRun run) =>
            quantity(run) is { StandardError: not null } estimate
                ? estimate
                : throw new NoAnswerException(
                    "There are too few spikes to extrapolate in the step.",
                    $"Run for longer, or with more paths."
                );

        double[] steps = [.. Runs.Select(run => Math.Pow(run.Step / Runs[0].Step ?? 0, order))];
        return LineFit.Of(steps, [.. Runs.Select(Read)], _ => 1).Intercept;
    }

    private static RunSettings Checked(RunSettings settings) =>
        settings.Model.HasStepCheck()
            ? settings
            : throw new ParameterException("model", "must be full for a step-size check.");
}
