using System.Numerics;
using MathNet.Numerics.RootFinding;
using SisrPhase.Model;

namespace SisrPhase.Phase;

/// <summary>A phase coupling function, held as the Fourier series c₀ + 2 Re Σ c_n e^(inφ).</summary>
public sealed class CouplingFunction
{
    // Extrema are bracketed on a grid of this many phases for so many harmonics, and roots are then refined by Brent's
    // method.
    private const int Scan = 720;
    private const int HarmonicsOfScan = 513;
    private const double RootTolerance = 1e-11;
    private const int MostIterations = 200;

    // A root this close to −π is reported as π, the end that (−π, π] includes.
    private const double WrapTolerance = 1e-8;

    // A smaller slope is the rounding of a flat Z.
    private const double NoSlope = 1e-4;

    private readonly Complex[] coefficients;

    internal CouplingFunction(Complex[] coefficients) => this.coefficients = coefficients;

    internal double Mean => coefficients[0].Real;

    /// <summary>The largest |Γ|.</summary>
    internal double LargestSize => Extrema().Max(extremum => Math.Abs(extremum.Value));

    /// <summary>Γ(φ).</summary>
    public double At(double phase)
    {
        Complex turn = Complex.FromPolarCoordinates(1, phase);
        Complex sum = 0;
        for (int n = coefficients.Length - 1; n > 0; n--)
        {
            sum = (sum + coefficients[n]) * turn;
        }

        return Mean + (2 * sum.Real);
    }

    /// <summary>Γ′.</summary>
    public CouplingFunction Derivative() => new([.. coefficients.Select((c, n) => c * new Complex(0, n))]);

    /// <summary>Γ(φ) − Γ(−φ).</summary>
    public CouplingFunction Antisymmetric() => new([.. coefficients.Select(c => c - Complex.Conjugate(c))]);

    /// <summary>The largest value and its phase. For Γ_p it is the critical detuning Δ_c.</summary>
    public (double Phase, double Value) Maximum() => Extrema().MaxBy(extremum => extremum.Value);

    /// <summary>The smallest value and its phase.</summary>
    public (double Phase, double Value) Minimum() => Extrema().MinBy(extremum => extremum.Value);

    /// <summary>The solutions of Δ + Γ(φ) = 0, in rising order within (−π, π].</summary>
    public IReadOnlyList<LockedState> LockedStates(double detuning)
    {
        // Between two extrema Γ is monotonic, so no pair of close roots can be missed.
        double[] turning = [.. Extrema().Select(extremum => extremum.Phase)];
        CouplingFunction slope = Derivative();
        IEnumerable<double> roots = Roots(phase => detuning + At(phase), [.. turning, turning[0] + Math.Tau]);
        return [.. roots.Select(phase => new LockedState(phase, slope.At(phase)))];
    }

    /// <summary>The slope of Γ_d(φ) = Γ(φ) − Γ(−φ), with the tail that a corner of Γ gives its series.</summary>
    public double PairSlopeAt(double phase) => ExtrapolatedSlopeAt(phase).Slope;

    /// <summary>Why its series may be too short for the slopes of Γ_d at 0 and π, or null.</summary>
    public Warning? CheckSlopes()
    {
        double[] phases = [0, Math.PI];
        double size = phases.Max(phase => Math.Abs(PairSlopeAt(phase)));
        double change = phases.Max(phase => ExtrapolatedSlopeAt(phase).Doubt);
        return change > Tolerance.Response.ForOneCause(new(size, 0)) + NoSlope
            ? new Warning(
                WarningCode.FewHarmonics,
                $"The cycle has finer detail than the {coefficients.Length - 1} harmonics of Γ resolve, so the slopes "
                    + FormattableString.Invariant($"may be off by {change:G2} or more.")
            )
            : null;
    }

    /// <summary>A harmonic's weight in a series whose later half fades out. One that is cut off rings.</summary>
    internal static double Fade(int harmonic, int harmonics) =>
        Math.Pow(Math.Cos(Math.PI / 2 * Math.Max((2.0 * harmonic / (harmonics + 1)) - 1, 0)), 2);

    /// <summary>The series without those of its last terms that are rounding.</summary>
    internal static CouplingFunction Trimmed(Complex[] coefficients)
    {
        double least = 1e-9 * coefficients.Max(c => c.Magnitude);
        return new(coefficients[..(Array.FindLastIndex(coefficients, c => c.Magnitude >= least) + 1)]);
    }

    /// <summary>Γ(φ + lag).</summary>
    internal CouplingFunction Shifted(double lag) =>
        new([.. coefficients.Select((c, n) => c * Complex.FromPolarCoordinates(1, n * lag))]);

    /// <summary>The periodic part of ∫₀^φ Γ, up to a constant.</summary>
    internal CouplingFunction Integral() => new([.. coefficients.Select((c, n) => n == 0 ? 0 : c / new Complex(0, n))]);

    private static IEnumerable<double> Roots(Func<double, double> function, double[] grid)
    {
        bool[] negative = [.. grid.Select(phase => function(phase) < 0)];
        return Enumerable
            .Range(1, grid.Length - 1)
            .Where(i => negative[i - 1] != negative[i])
            .Select(i => Angle.Signed(Brent.FindRoot(function, grid[i - 1], grid[i], RootTolerance, MostIterations)))
            .Select(root => root < -Math.PI + WrapTolerance ? Math.PI : root)
            .Order();
    }

    // Aitken's limit of the sums over a quarter, half and all of the harmonics. Where Γ has a corner, each doubling
    // gains half as much as the last. The doubt is how far the gains are from doing that, or from having ended.
    private (double Slope, double Doubt) ExtrapolatedSlopeAt(double phase)
    {
        double Term(int n) => -4 * n * coefficients[n].Imaginary * Math.Cos(n * phase);
        double Sum(int harmonics) => Enumerable.Range(1, harmonics).Sum(n => Fade(n, harmonics) * Term(n));

        int all = coefficients.Length - 1;
        (double gain, double earlierGain) = (Sum(all) - Sum(all / 2), Sum(all / 2) - Sum(all / 4));
        double ratio = earlierGain == 0 ? 0 : Math.Clamp(gain / earlierGain, 0, 0.5);
        return (Sum(all) + (gain * ratio / (1 - ratio)), Math.Min(Math.Abs(gain), Math.Abs(earlierGain - (2 * gain))));
    }

    private IEnumerable<(double Phase, double Value)> Extrema()
    {
        int scan = coefficients.Length > HarmonicsOfScan ? 2 * coefficients.Length : Scan;
        double[] grid = [.. Enumerable.Range(0, scan + 1).Select(i => Math.Tau * (i + 0.5) / scan)];
        return Roots(Derivative().At, grid).DefaultIfEmpty(0).Select(phase => (phase, At(phase)));
    }
}
