using SisrPhase.Experiments.Estimation;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>
/// Free runs at dt, dt/2 and dt/4, and ω_e extrapolated to dt = 0. The bias goes as dt for Euler's method, and as
/// dt² for the others. An adaptive solver's steps are shortened by tightening its tolerance.
/// </summary>
public sealed class StepCheck
{
    // The runs must lie on a line to within this share of ω_e, beyond the error of the extrapolation.
    private const double Negligible = 1e-4;

    private readonly double[] biases;

    /// <summary>
    /// Runs the three ensembles of the full model, with independent noise. That costs seven single runs.
    /// </summary>
    /// <exception cref="NoAnswerException">Too few spikes to extrapolate.</exception>
    public StepCheck(RunSettings settings, Runner runner)
        : this(settings, runner, new FreeRun(Checked(settings), runner)) { }

    /// <summary>The check of a run that has been made already at  these settings.</summary>
    /// <exception cref="NoAnswerException">Too few spikes to extrapolate.</exception>
    public StepCheck(RunSettings settings, Runner runner, FreeRun first)
    {
        FreeRun Finer(int factor)
        {
            ulong seed = new Seed(settings.Seed).Child(factor).Value;
            RunSettings own = Checked(first.Settings) with { Seed = seed, IsCheck = true, TargetError = null };
            return new FreeRun(own with { StepFactor = own.StepFactor.Times(1.0 / factor) }, runner);
        }

        Runs = [first, Finer(2), Finer(4)];
        biases = [1, Math.Pow(2, -first.Order), Math.Pow(4, -first.Order)];
        Frequency = Extrapolate(run => run.SampledFrequency);
    }

    /// <summary>The runs, from the longest step to the shortest.</summary>
    public IReadOnlyList<FreeRun> Runs { get; }

    /// <summary>What the two finer runs warn of, and the first does not, and whether the three fit.</summary>
    public IReadOnlyList<Warning> Diagnostics =>
        [
            .. Runs.Skip(1)
                .SelectMany(run => run.Diagnostics)
                .ExceptBy(Runs[0].Diagnostics.Select(one => one.Code), one => one.Code)
                .Select(one => one.Within("At a shorter step")),
            .. WarningLists.Found(CheckFit()),
        ];

    /// <summary>ω_e at dt = 0.</summary>
    public Estimate Frequency { get; }

    /// <summary>Any estimate at dt = 0, from a straight line through the three runs.</summary>
    /// <exception cref="NoAnswerException">A run lacks the estimate or its error.</exception>
    public Estimate Extrapolate(Func<FreeRun, Estimate?> quantity) =>
        ExtrapolateOrNull(quantity)
        ?? throw new NoAnswerException(
            "There are too few spikes to extrapolate in the step.",
            $"Run for longer, or with more paths."
        );

    /// <summary>The same, or null if a run lacks the estimate or its error.</summary>
    public Estimate? ExtrapolateOrNull(Func<FreeRun, Estimate?> quantity)
    {
        Estimate[] found = [.. Runs.Select(quantity).OfType<Estimate>().Where(one => one.StandardError is not null)];
        return found.Length == Runs.Count ? LineFit.Of(biases, found, _ => 1).Intercept : null;
    }

    private static RunSettings Checked(RunSettings settings) =>
        settings.Model.HasStepCheck()
            ? settings
            : throw new ParameterException("model", "must be full for a step-size check.");

    private Warning? CheckFit()
    {
        Estimate[] found = [.. Runs.Select(run => run.SampledFrequency!.Value)];
        double share = (biases[1] - biases[2]) / (biases[0] - biases[2]);
        Estimate bend = found[1].Minus(Estimate.Sum([found[0].Times(share), found[2].Times(1 - share)]));
        double allowed = (Negligible * Math.Abs(Frequency.Value)) + Frequency.StandardError!.Value;
        return new Check(bend, allowed).Fails
            ? new Warning(
                WarningCode.StepNotConverging,
                FormattableString.Invariant($"The three runs lie {Math.Abs(bend.Value):G2} off a line in ")
                    + FormattableString.Invariant($"the step, so the extrapolation is off by more ")
                    + "than its error.",
                $"Lower {SettingNames.Step}."
            )
            : null;
    }
}
