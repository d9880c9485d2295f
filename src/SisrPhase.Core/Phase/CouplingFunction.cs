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

    /// <summary>Why its series may be too short for the slopes of Γ_d at 0 and π, or null.</summary>
    public Warning? CheckSlopes()
    {
        // Where Γ has a corner, the terms that are left out add as much as the later half of those that are kept.
        CouplingFunction all = Antisymmetric().Derivative();
        var firstHalf = new CouplingFunction(all.coefficients[..((coefficients.Length + 1) / 2)]);
        double[] phases = [0, Math.PI];
        double size = phases.Max(phase => Math.Abs(all.At(phase)));
        double change = phases.Max(phase => Math.Abs(all.At(phase) - firstHalf.At(phase)));
        return change > Tolerance.Response.Of(size) + NoSlope
            ? new Warning(
                WarningCode.FewHarmonics,
                $"The cycle has finer detail than the {coefficients.Length - 1} harmonics of Γ resolve, so the slopes "
                    + FormattableString.Invariant($"may be off by {change:G2} or more.")
            )
            : null;
    }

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

    private IEnumerable<(double Phase, double Value)> Extrema()
    {
        int scan = coefficients.Length > HarmonicsOfScan ? 2 * coefficients.Length : Scan;
        double[] grid = [.. Enumerable.Range(0, scan + 1).Select(i => Math.Tau * (i + 0.5) / scan)];
        return Roots(Derivative().At, grid).DefaultIfEmpty(0).Select(phase => (phase, At(phase)));
    }
}
