using SisrPhase.Model;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments.Trials;

/// <summary>The verdict on a run's step, from runs at other steps. It holds only if it does for every result.</summary>
internal sealed class StepBias
{
    // Steps whose ratios agree to so many digits are the same step.
    private const int Digits = 9;

    private readonly Trial run;
    private readonly MetricBias[] biases;

    /// <summary>Of several other runs at one step, the last counts.</summary>
    public StepBias(Trial run, IEnumerable<Trial> others)
    {
        this.run = run;
        double Distance(Trial other) => Math.Round(Math.Abs(Math.Log(MetricBias.StepRatio(run, other))), Digits);
        Trial[] nearestFirst = [.. others.Reverse().DistinctBy(Distance).OrderBy(Distance)];
        Trial reference = nearestFirst.FirstOrDefault(other => Distance(other) == 0, run);
        Trial[] apart = [.. nearestFirst.Where(other => other != reference)];
        IsMeasured = apart.Length >= 2;
        biases =
        [
            .. from metric in Enumerable.Range(0, run.Metrics.Count)
            where run.Metrics[metric].Value is not null
            select new MetricBias(run, metric, reference, apart),
        ];
    }

    /// <summary>Whether two other steps have given results. One alone might agree by chance.</summary>
    public bool IsMeasured { get; }

    public bool Holds => IsMeasured && Array.TrueForAll(biases, bias => bias.Holds);

    /// <summary>The largest bias that is shown, over its aim. Above 1, a shorter step is wanted.</summary>
    public double Excess => biases.Select(bias => bias.Excess).DefaultIfEmpty().Max();

    /// <summary>Whether the fault may lie with the longer steps, and not with this one.</summary>
    public bool MayBlameOthers => !IsMeasured || Worst is { IsConsistent: false };

    /// <summary>The bound on the bias of the first result.</summary>
    public Estimate? OfFirst => Array.Find(biases, bias => bias.Metric == run.Metrics[0])?.Bound;

    public Warning? Warning
    {
        get
        {
            if (!IsMeasured)
            {
                return Unknown("The bias of the step is not known, as runs at other steps broke down.");
            }

            if (Worst is { } worst)
            {
                string found = Invariant($"moves {Named(worst)}, by about {worst.Bound?.Value:G2}.");
                return new(WarningCode.StepBias, $"Runs at other steps show that {Step} {found}", IStepAdvice.Remedy);
            }

            return Array.Find(biases, bias => !bias.Holds) switch
            {
                null => null,
                { Bound: { } bound } open => Unknown(
                    Invariant($"Runs at other steps cannot rule out that {Step} moves {Named(open)}, ")
                        + Invariant($"by up to {bound.Value:G2}.")
                ),
                var open => Unknown($"Runs at other steps have no value to compare with {Named(open)}."),
            };
        }
    }

    private MetricBias? Worst => biases.Where(bias => bias.Fails).MaxBy(bias => bias.Excess);

    private string Step =>
        run.Dynamics.TakesSteps
            ? Invariant($"the {run.Dynamics.Method} step of {run.Clock.Schedule.Step:G3}")
            : $"the {run.Dynamics.Method} solver's error";

    private static string Named(MetricBias bias) =>
        Invariant($"{bias.Metric.Name}, which is {bias.Metric.Value?.Value:G4}");

    private static Warning Unknown(string message) => new(WarningCode.StepBiasUnknown, message, IStepAdvice.Remedy);
}
