using MathNet.Numerics.Interpolation;
using SisrPhase.Model;

namespace SisrPhase.Escape;

/// <summary>The quasi-stationary state at one position along a branch, in fast time.</summary>
/// <param name="LogRate">ln k.</param>
/// <param name="Depth">M, the mean of |x| before escape.</param>
/// <param name="SurvivorDepth">M̃, the same among long survivors.</param>
/// <param name="Lead">(M − M̃)/k, what the way out of the well adds to ∫ |x| dτ.</param>
/// <param name="PlainLag">⟨ψ ∂χ/∂u⟩/k.</param>
/// <param name="DeepLag">⟨ψ |x| ∂χ/∂u⟩/k.</param>
internal readonly record struct Well(double LogRate, double Depth, double SurvivorDepth, double Lead, double PlainLag, double DeepLag);

/// <summary>The quasi-stationary state along a branch. It depends on D alone, so one table serves both branches and every a and ε.</summary>
internal sealed class WellTable
{
    /// <summary>The progress at which tables begin, well before any landing.</summary>
    public const double Start = -1.2;

    public const double LeastNoise = 1e-4;
    public const double MostNoise = 0.3;

    private const int Points = 140;

    // Below this rate, differences of order k drown in rounding. The ratios are all but constant there.
    private const double SmallestResolvedRate = 1e-8;

    private readonly Lazy<CubicSpline[]> splines;

    public WellTable(double noise)
        : this(noise, grid => Solve(grid, noise))
    {
    }

    private WellTable(double noise, Func<double[], Well[]> fill)
    {
        Noise = noise is >= LeastNoise and <= MostNoise
            ? noise
            : throw new NoAnswerException($"The kinetic theory needs a noise from 1e-4 to 0.3, not {noise}: outside that, jumps are not rare escapes from a well. Use sisr simulate with --model full.");

        // Points crowd around the fold. Three widths past it, escape is immediate.
        double scale = 0.7 * FoldWidth;
        double first = Math.Asinh((Start - Nullcline.Fold) / scale);
        double last = Math.Asinh(Math.Min(3 * FoldWidth, 0.5) / scale);
        Progress = [.. Enumerable.Range(0, Points).Select(i => Nullcline.Fold + (scale * Math.Sinh(Interpolation.Lerp(first, last, i / (Points - 1.0)))))];
        Wells = fill(Progress);
        Func<Well, double>[] columns = [w => w.LogRate, w => w.Depth, w => w.SurvivorDepth, w => w.Lead, w => w.PlainLag, w => w.DeepLag];
        splines = new(() => [.. columns.Select(column => Spline(i => column(Wells[i])))]);
    }

    public double Noise { get; }

    /// <summary>D^(2/3), the range of y over which noise rounds off the fold.</summary>
    public double FoldWidth => Math.Pow(Noise, 2.0 / 3);

    public double[] Progress { get; }

    public Well[] Wells { get; }

    /// <summary>The table at a noise between those of others, by Lagrange interpolation in ln D. It costs a hundredth of a solution.</summary>
    public static WellTable Between(double noise, WellTable[] anchors)
    {
        double[] weights = [.. anchors.Select(anchor => anchors.Where(other => other != anchor)
            .Aggregate(1.0, (weight, other) => weight * Math.Log(noise / other.Noise) / Math.Log(anchor.Noise / other.Noise)))];
        double Mix(int column, double progress)
        {
            double sum = 0;
            for (int i = 0; i < anchors.Length; i++)
            {
                sum += weights[i] * anchors[i].splines.Value[column].Interpolate(Math.Min(progress, anchors[i].Progress[^1]));
            }

            return sum;
        }

        return new WellTable(noise, grid => [.. grid.Select(u => new Well(Mix(0, u), Mix(1, u), Mix(2, u), Mix(3, u), Mix(4, u), Mix(5, u)))]);
    }

    /// <summary>A smooth function of progress, from its value at each point of the table.</summary>
    public CubicSpline Spline(Func<int, double> value) => CubicSpline.InterpolateNaturalSorted(Progress, [.. Enumerable.Range(0, Points).Select(value)]);

    private static Well[] Solve(double[] grid, double noise)
    {
        var wells = new Well[grid.Length];
        Well resolved = default;
        for (int i = grid.Length - 1; i >= 0; i--)
        {
            var state = QuasiStationaryState.Solve(grid[i], noise);
            if (state.Rate > SmallestResolvedRate)
            {
                (double plain, double deep) = state.Lag(grid[i]);
                resolved = new Well(0, 0, 0, (state.Depth - state.SurvivorDepth) / state.Rate, plain / state.Rate, deep / state.Rate);
            }

            wells[i] = resolved with { LogRate = Math.Log(state.Rate), Depth = state.Depth, SurvivorDepth = state.SurvivorDepth };
        }

        return wells;
    }
}
