using SisrPhase.Experiments.Estimation;
using SisrPhase.Model;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments.Trials;

/// <summary>
/// The bias of a run's step, from runs at two other steps. Each gives its own estimate, and both must be small: one
/// alone might agree by chance.
/// </summary>
internal sealed class StepBias
{
    // A bias beyond ErrorsToRefine standard errors shortens the step. A warning needs one beyond both ErrorsToWarn
    // standard errors and TolerancesToWarn tolerances.
    private const double ErrorsToRefine = 2.5;
    private const double ErrorsToWarn = 3.5;
    private const double TolerancesToWarn = 5;

    // Two estimates of a bias b agree if they differ by less than Errors · σ + Slack · b. If they agree at no order of
    // the step, the bias is taken to fall with the power LeastOrder.
    private const double Errors = 2;
    private const double Slack = 0.15;
    private const double LeastOrder = 0.5;

    // Two estimates of a bias have the same size if the smaller is this share of the larger.
    private const double SameSize = 0.8;

    private readonly Trial run;
    private readonly Reading[][] readings;

    /// <summary>The other runs are in order, with the nearest step last.</summary>
    public StepBias(Trial run, IEnumerable<Trial> others)
    {
        this.run = run;
        Trial[] both = [.. others];
        Change?[][] changes =
        [
            .. both.Select(other =>
                run.Metrics.Zip(other.Metrics, (own, theirs) => Change.Of(run, own, other, theirs)).ToArray()
            ),
        ];
        double[] orders =
        [
            .. run.Metrics.Select((_, metric) => OrderOf([.. changes.Select(ofOne => ofOne[metric]).OfType<Change>()])),
        ];
        IEnumerable<Reading> Read(Change?[] ofOne) =>
            from metric in Enumerable.Range(0, ofOne.Length)
            where ofOne[metric] is not null
            select new Reading(run.Metrics[metric], ofOne[metric]!.BiasAt(orders[metric]));

        readings = [.. changes.Select(ofOne => Read(ofOne).ToArray())];
    }

    public bool IsAccepted => IsKnown && All.All(one => one.Excess(ErrorsToRefine) <= 1);

    /// <summary>
    /// Whether both other steps give the largest bias the same size, so that neither failed on its own.
    /// </summary>
    public bool IsConsistent =>
        All.MaxBy(one => one.Excess(ErrorsToWarn)) is { } worst
        && All.Count(one => one.Metric == worst.Metric && one.Bias.Value > SameSize * worst.Bias.Value) > 1;

    /// <summary>The bias over its tolerance, as the nearest step shows it.</summary>
    public double Excess =>
        readings
            .LastOrDefault()
            ?.Where(one => one.Excess(ErrorsToRefine) > 1)
            .Select(one => one.Excess(0))
            .DefaultIfEmpty(1)
            .Max()
        ?? 1;

    /// <summary>The size of the bias in the first metric, as far as it stands out from the noise.</summary>
    public Estimate? OfFirst =>
        All.Where(one => one.Metric == run.Metrics[0])
            .MaxBy(one => (one.Beyond(ErrorsToRefine), -one.Bias.StandardError))
            is { } largest
            ? largest.Bias with
            {
                Value = largest.Beyond(ErrorsToRefine),
            }
            : null;

    public Warning? Warning
    {
        get
        {
            if (!IsKnown)
            {
                return new Warning(
                    WarningCode.StepBiasUnknown,
                    "The bias of the step is not known, as runs at other steps broke down.",
                    IStepAdvice.Remedy
                );
            }

            if (
                All.MaxBy(one => one.Excess(ErrorsToWarn)) is not { } worst
                || !(worst.Excess(ErrorsToWarn) > TolerancesToWarn)
            )
            {
                return null;
            }

            string step = run.Dynamics.TakesSteps
                ? Invariant($"step of {run.Clock.Schedule.Step:G3}")
                : "solver's error";
            return new Warning(
                WarningCode.StepBias,
                Invariant($"Runs at other steps show that the {run.Dynamics.Method} ")
                    + Invariant($"{step} moves {worst.Metric.Name}, which is ")
                    + Invariant($"{worst.Metric.Value?.Value:G4}, by about {worst.Bias.Value:G2}."),
                IStepAdvice.Remedy
            );
        }
    }

    private bool IsKnown => readings.Length >= 2;

    private IEnumerable<Reading> All => readings.SelectMany(ofOne => ofOne);

    // The scheme's own order, unless the change falls more slowly with the step than that, as it does at a kink.
    private double OrderOf(Change[] changes)
    {
        if (changes is not [var far, var near])
        {
            return run.Dynamics.Order;
        }

        bool Fits(double order)
        {
            Estimate surplus = near.BiasAt(order).Minus(far.BiasAt(order));
            return surplus.Value * (far.Ratio > 1 ? 1 : -1)
                <= (Errors * surplus.StandardError) + (Slack * far.BiasAt(order).Value);
        }

        return new double[] { run.Dynamics.Order, 1 }.FirstOrDefault(Fits, LeastOrder);
    }

    /// <summary>How a result differs at another step.</summary>
    /// <param name="Size">The difference, without its sign.</param>
    /// <param name="Ratio">That step over this one.</param>
    private sealed record Change(Estimate Size, double Ratio)
    {
        public static Change? Of(Trial run, ConvergenceMetric own, Trial other, ConvergenceMetric theirs)
        {
            if ((own.Value, theirs.Value) is not ({ } here, { } there))
            {
                return null;
            }

            // A run of few paths knows its error poorly or not at all, and the other run tells it.
            double theirError = there.StandardError ?? 0;
            double ownError = Math.Max(
                here.StandardError ?? 0,
                theirError * Math.Sqrt((double)other.Settings.Paths / run.Settings.Paths)
            );
            return new Change(
                new Estimate(Math.Abs(there.Value - here.Value), double.Hypot(ownError, theirError)),
                other.Settings.StepFactor / run.Settings.StepFactor
            );
        }

        // A bias b at this step is b·r^p at r times the step.
        public Estimate BiasAt(double order) => Size.Times(1 / Math.Abs(Math.Pow(Ratio, order) - 1));
    }

    private sealed record Reading(ConvergenceMetric Metric, Estimate Bias)
    {
        /// <summary>What is left of it, once the square of so many errors is taken from its own.</summary>
        public double Beyond(double errors) =>
            Math.Sqrt(Math.Max(Math.Pow(Bias.Value, 2) - Math.Pow(errors * Bias.StandardError!.Value, 2), 0));

        public double Excess(double errors) => Beyond(errors) > 0 ? Beyond(errors) / Metric.Tolerance : 0;
    }
}
