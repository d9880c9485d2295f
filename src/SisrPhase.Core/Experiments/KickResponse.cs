using MathNet.Numerics.Statistics;
using SisrPhase.Model;
using SisrPhase.Simulation;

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
public sealed class KickResponse
{
    private const double SmallestKick = 1e-6;
    private const double SmallestResolvedKick = 1e-4;

    /// <summary>Runs the settings' number of paths for every kick, at equally spaced phases. The settings' duration is not used.</summary>
    /// <exception cref="NoAnswerException">There is no cycle to kick.</exception>
    public KickResponse(RunSettings settings, IReadOnlyList<double> kicks, int phases, Runner runner)
    {
        double[] sizes = [.. kicks.Select(CheckKick).Distinct()];
        int paths = settings.Paths;
        if (sizes.Length == 0 || paths < 2 || (double)sizes.Length * Limit.Phases.Check(phases) * paths > 1e9)
        {
            throw new ParameterException("paths", $"must be at least 2, and kicks × phases × paths from 2 to 1e9, but it is {sizes.Length} × {phases} × {paths}.");
        }

        double period = runner.PeriodOf(settings.Neuron);
        Dynamics dynamics = runner.DynamicsOf(settings);
        var clock = new Clock(dynamics.PaceFor(0), period, 1);
        Seed seed = new Seed(settings.Seed).Child("response");
        double KickOf(int point) => sizes[point / phases];
        double PhaseOf(int point) => Math.Tau * ((point % phases) + 0.5) / phases;
        RunningStatistics[] shifts = [.. Enumerable.Range(0, sizes.Length * phases).Select(_ => new RunningStatistics())];
        runner.Run(new Ensemble(
            "kicks",
            clock,
            2 * shifts.Length * paths,
            i => new Oscillator(dynamics, seed.Child(i), PhaseOf(i / 2 / paths), i % 2 == 0 ? KickOf(i / 2 / paths) : 0),
            (first, count) => new Shifts(count / 2, (pair, shift) => shifts[((first / 2) + pair) / paths].Push(shift))));

        Points = [.. shifts.Select((g, point) => new KickPoint(KickOf(point), PhaseOf(point), g.MeanEstimate().Times(1 / KickOf(point)), g.StandardDeviation / Math.Abs(KickOf(point))))];
        Spreads = [.. shifts.Chunk(phases).Zip(sizes, (row, kick) => (kick, Pooled(row).Times(1 / Math.Abs(kick))))];

        // The error of σ_g is in proportion to σ_g, and so to 1/|δ|.
        (Intercept, Slope) = LineFit.Of([.. sizes.Select(kick => 1 / Math.Abs(kick))], [.. Spreads.Select(spread => spread.Deviation)], inverse => 1 / (inverse * inverse));
        Diffusion = new Estimate(Slope.Value * Slope.Value / (2 * period), Math.Abs(Slope.Value) * Slope.StandardError / period);
        Warnings = [.. Doubts(sizes), .. dynamics.StepWarnings(clock, hasInput: false), .. runner.InputWarnings(settings, strength: 0)];
    }

    /// <summary>Why a result may mislead. Empty where all are sound.</summary>
    public IReadOnlyList<string> Warnings { get; }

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

    /// <summary>A kick may have either sign, but not vanish.</summary>
    internal static double CheckKick(double kick) => Math.Abs(Limit.Kick.Check(kick)) >= SmallestKick
        ? kick
        : throw new ParameterException("kicks", FormattableString.Invariant($"must be at least 1e-6 in size, but one is {kick}."));

    private static IEnumerable<string> Doubts(double[] kicks)
    {
        if (kicks.Any(kick => Math.Abs(kick) < SmallestResolvedKick))
        {
            yield return "Rounding in single precision blurs the effect of a kick below 1e-4, and the errors leave that out. Use a larger kick.";
        }
    }

    private static Estimate Pooled(RunningStatistics[] row)
    {
        double deviation = Math.Sqrt(row.Average(g => g.Variance));
        double varianceError = Math.Sqrt(row.Sum(g => g.Variance * g.Variance * (2 + (double.IsFinite(g.Kurtosis) ? Math.Max(g.Kurtosis, -1) : 0)) / g.Count)) / row.Length;
        return new Estimate(deviation, deviation > 0 ? varianceError / (2 * deviation) : 0);
    }

    private sealed class Shifts(int pairs, Action<int, double> add) : Observer
    {
        private readonly double[] shifts = new double[pairs];

        public override void Sample(long index, Slice slice)
        {
            for (int pair = 0; index > 0 && pair < pairs; pair++)
            {
                shifts[pair] = slice.Phase(2 * pair) - slice.Phase((2 * pair) + 1);
            }
        }

        public override void Fold()
        {
            for (int pair = 0; pair < pairs; pair++)
            {
                add(pair, shifts[pair]);
            }
        }
    }
}
