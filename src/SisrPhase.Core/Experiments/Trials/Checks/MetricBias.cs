using MathNet.Numerics.Statistics;
using SisrPhase.Experiments.Estimation;
using SisrPhase.Model;

namespace SisrPhase.Experiments.Trials;

/// <summary>
/// What a run's step does to one of its results. A bias b at this step is b·r^p at r times the step, so each run at
/// another step gives an estimate of b. The two nearest may show that it is large, and any may show that it is small.
/// </summary>
internal sealed class MetricBias
{
    private const int NearRuns = 2;

    // The order p where the scheme's own does not fit the data. An edge that the noise overshoots leaves this one.
    private const double LeastOrder = 0.5;

    // Terms of higher order let two estimates of one bias differ by this share.
    private const double Slack = 0.2;

    private readonly Estimate result;
    private readonly Check[] near;
    private readonly Check[] all;

    /// <param name="run">The run.</param>
    /// <param name="metric">The place of the result among its metrics. It must have a value.</param>
    /// <param name="reference">The run itself, or one of more paths at the same step.</param>
    /// <param name="others">Runs at other steps, the nearest first.</param>
    public MetricBias(Trial run, int metric, Trial reference, IReadOnlyList<Trial> others)
    {
        Metric = run.Metrics[metric];
        result = WithError(Metric.Value!.Value, run, others.Select(other => (other, other.Metrics[metric].Value)));
        ConvergenceMetric own = reference == run ? Metric with { Value = result } : reference.Metrics[metric];
        IEnumerable<Change> ChangesIn(IEnumerable<Trial> runs) =>
            runs.Select(other => Change.Of(own, other.Metrics[metric], StepRatio(run, other))).OfType<Change>();

        Change[] nearest = [.. ChangesIn(others.Take(NearRuns))];
        double order = OrderOf(nearest, run.Dynamics.Order);
        double allowed = Metric.Tolerance.ForOneCause(result);
        near = [.. nearest.Select(change => change.BiasAt(order, allowed))];

        // Far from this step a bias may level off, so it is not trusted to have grown faster than the step.
        all = [.. near, .. ChangesIn(others.Skip(NearRuns)).Select(far => far.BiasAt(Math.Min(order, 1), allowed))];
    }

    public ConvergenceMetric Metric { get; }

    public bool Fails => Array.Exists(near, check => check.Fails);

    public bool Holds => !Fails && Array.Exists(all, check => check.Holds);

    /// <summary>The most that the bias may be, with the standard error of the estimate that says so.</summary>
    public Estimate? Bound =>
        all.Length > 0 && all.MinBy(check => check.Most) is var tightest
            ? new(Math.Max(tightest.Most, Least), tightest.Deviation?.StandardError)
            : null;

    /// <summary>The least that it is, over what the run aims at.</summary>
    public double Excess => Least > 0 ? Least / (Metric.Tolerance.Aim(result.Value) + result.StandardError!.Value) : 0;

    /// <summary>Whether both near runs find it too large by the same amount, so neither is itself at fault.</summary>
    public bool IsConsistent =>
        near is [{ Fails: true } one, { Fails: true } other] && !Exceeds(one, other) && !Exceeds(other, one);

    private double Least => near.Select(check => check.Least).DefaultIfEmpty().Max();

    public static double StepRatio(Trial run, Trial other) =>
        other.Settings.StepFactor.Value / run.Settings.StepFactor.Value;

    // A run of few paths knows its error poorly or not at all, and a larger one tells it.
    private static Estimate WithError(Estimate own, Trial run, IEnumerable<(Trial Run, Estimate? Value)> others)
    {
        IEnumerable<double> told =
            from other in others.Take(NearRuns)
            where other.Run.Settings.Paths > run.Settings.Paths
            select (other.Value?.StandardError ?? 0) * Math.Sqrt((double)other.Run.Settings.Paths / run.Settings.Paths);
        return own with { StandardError = told.Append(own.StandardError ?? 0).Max() };
    }

    private static bool Exceeds(Check one, Check other) => one.Least > (1 + Slack) * other.Most;

    // The scheme's own order, unless the change falls more slowly with the step than that, as it does at a kink. The
    // shorter step then seems to show the larger bias.
    private static double OrderOf(Change[] changes, double ofScheme)
    {
        if (changes.OrderBy(change => change.Ratio).ToArray() is not [var shorter, var longer])
        {
            return ofScheme;
        }

        bool Fits(double order) => !Exceeds(shorter.BiasAt(order, 0), longer.BiasAt(order, 0));
        return new[] { ofScheme, Math.Min(ofScheme, 1) }.FirstOrDefault(Fits, LeastOrder);
    }

    /// <summary>How a result differs at another step.</summary>
    /// <param name="Size">The difference.</param>
    /// <param name="Freedom">The degrees of freedom of its error.</param>
    /// <param name="Ratio">That step over this one.</param>
    private sealed record Change(Estimate Size, double Freedom, double Ratio)
    {
        // Fewer pairs may all miss the rare slip that makes up the difference.
        private const int FewestPairs = 16;

        /// <summary>Between the results, or path by path where shared noise makes that more precise.</summary>
        public static Change? Of(ConvergenceMetric own, ConvergenceMetric theirs, double ratio)
        {
            if ((own.Value, theirs.Value) is not ({ } here, { } there))
            {
                return null;
            }

            double error = double.Hypot(here.StandardError ?? 0, there.StandardError ?? 0);
            var pairs = new RunningStatistics(theirs.ByPath.Zip(own.ByPath, (one, other) => own.Gain * (one - other)));
            return pairs.Count >= FewestPairs && pairs.MeanEstimate().StandardError < error
                ? new Change(pairs.MeanEstimate(), pairs.Count - 1, ratio)
                : new Change(new Estimate(there.Value - here.Value, error), double.PositiveInfinity, ratio);
        }

        public Check BiasAt(double order, double allowed) =>
            new(Size.Times(1 / (Math.Pow(Ratio, order) - 1)), allowed, Freedom);
    }
}
