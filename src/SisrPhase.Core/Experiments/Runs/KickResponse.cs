using MathNet.Numerics.Statistics;
using SisrPhase.Experiments.Estimation;
using SisrPhase.Experiments.Runs;
using SisrPhase.Experiments.Trials;
using SisrPhase.Model;
using static System.FormattableString;

namespace SisrPhase.Experiments;

/// <summary>The direct measurement of Z_y at one kick and phase.</summary>
/// <param name="Kick">δ.</param>
/// <param name="Phase">θ at the kick.</param>
/// <param name="Sensitivity">The mean of g/δ, Eq. (C6).</param>
/// <param name="Deviation">Its standard deviation over paths.</param>
public readonly record struct KickPoint(double Kick, double Phase, Estimate Sensitivity, double Deviation);

/// <summary>
/// The direct method, Eqs. (C1)–(C6): a neuron on its cycle is kicked in y, and after T_h its phase is compared
/// with that of an unkicked one under independent noise.
/// </summary>
public sealed partial class KickResponse
{
    // In single precision, as a share of the range of the kicked variable.
    private const double SmallestResolvedKick = 1e-4;

    /// <summary>
    /// Runs the settings' number of paths for every kick, at equally spaced phases. Their duration is not used.
    /// </summary>
    /// <exception cref="NoAnswerException">There is no cycle to kick.</exception>
    public KickResponse(RunSettings settings, IReadOnlyList<double> kicks, int phases, Runner runner)
        : this(SelfCheck.Run(settings, own => new KickTrial(own, kicks, phases, runner))) { }

    internal KickResponse(KickTrial trial)
    {
        KickPoint PointOf(RunningStatistics shifts, int point)
        {
            double kick = trial.KickOf(point);
            Estimate sensitivity = shifts.MeanEstimate().Times(1 / kick);
            return new KickPoint(kick, trial.PhaseOf(point), sensitivity, shifts.StandardDeviation / Math.Abs(kick));
        }

        Points = [.. trial.Shifts.Select(PointOf)];
        double[] inverses = [.. trial.Kicks.Select(kick => 1 / Math.Abs(kick))];
        Estimate[] spreads = [.. trial.Shifts.Chunk(trial.Phases).Zip(inverses, (row, by) => Pooled(row).Times(by))];
        Spreads = [.. trial.Kicks.Zip(spreads)];

        // The error of σ_g is in proportion to σ_g, and so to 1/|δ|.
        (Intercept, Slope) = LineFit.Of(inverses, spreads, inverse => 1 / (inverse * inverse));
        double diffusion = Slope.Value * Slope.Value / (2 * trial.Period);
        Diffusion = new Estimate(diffusion, Math.Abs(Slope.Value) * Slope.StandardError / trial.Period);
        Diagnostics = [.. CheckRounding(trial), .. CheckSettling(trial), .. trial.Warnings(input: null)];
    }

    /// <summary>Why a result may mislead. Empty where all are sound.</summary>
    public IReadOnlyList<Warning> Diagnostics { get; }

    /// <summary>One point for each kick and phase.</summary>
    public IReadOnlyList<KickPoint> Points { get; }

    /// <summary>σ_g for each kick, as the root mean square over phases.</summary>
    public IReadOnlyList<(double Kick, Estimate Deviation)> Spreads { get; }

    /// <summary>The slope of σ_g against 1/|δ|.</summary>
    public Estimate Slope { get; }

    /// <summary>That line's value at 1/δ = 0.</summary>
    public Estimate Intercept { get; }

    /// <summary>D_e = slope²/(2 T_h).</summary>
    public Estimate Diffusion { get; }

    private static IEnumerable<Warning> CheckSettling(KickTrial trial)
    {
        if (trial.Settling is { Holds: false } check)
        {
            string changes = check.Fails ? "still changes" : "may still change";
            double times = Math.Sqrt(check.Fails ? check.Least : check.Most);
            yield return new Warning(
                check.Fails ? WarningCode.Transient : WarningCode.ShortRun,
                Invariant(
                    $"A kick's effect on the phase {changes} {trial.Clock.Duration:G3} after it. So Z may be off "
                ) + Invariant($"by {times:G2} times its error and tolerance."),
                $"Use more paths and phases, or {SettingNames.Adjoint}, which needs no wait."
            );
        }
    }

    private static IEnumerable<Warning> CheckRounding(KickTrial trial)
    {
        double smallest = SmallestResolvedKick * trial.Problem.Units.Input;
        if (trial.Problem.IsSinglePrecision && trial.Kicks.Any(kick => Math.Abs(kick) < smallest))
        {
            yield return new Warning(
                WarningCode.SinglePrecision,
                Invariant($"Rounding in single precision blurs the effect of a kick below {smallest:0.#e0}, ")
                    + "and the errors leave that out.",
                $"Use a larger kick."
            );
        }
    }

    // The root mean square over phases of the shifts' standard deviation.
    private static Estimate Pooled(RunningStatistics[] row)
    {
        double deviation = Math.Sqrt(row.Average(shifts => shifts.Variance));
        double varianceError = Math.Sqrt(row.Sum(VarianceOfVariance)) / row.Length;
        return new Estimate(deviation, deviation > 0 ? varianceError / (2 * deviation) : 0);
    }

    private static double VarianceOfVariance(RunningStatistics shifts)
    {
        double excess = double.IsFinite(shifts.Kurtosis) ? Math.Max(shifts.Kurtosis, -1) : 0;
        return shifts.Variance * shifts.Variance * (2 + excess) / shifts.Count;
    }
}
