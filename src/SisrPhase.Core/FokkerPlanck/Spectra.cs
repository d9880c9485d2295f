using System.Numerics;
using SisrPhase.Model;

namespace SisrPhase.FokkerPlanck;

/// <summary>The slow modes of the backward equation, and the power spectra that they make.</summary>
internal static class Spectra
{
    // Enough to resolve the narrow first peak of a regular neuron.
    private const int Points = 4000;
    private const double Harmonics = 3.5;

    // Relative residuals: of an eigenvalue that will do, and of one that more functions would not improve.
    private const double Usable = 1e-5;
    private const double Converged = 1e-7;

    // An eigenvalue oscillates if Im λ/|λ| exceeds this.
    private const double LeastOscillation = 1e-3;

    // The sizes of the Krylov space at which it looks for eigenvalues.
    private static readonly int[] Sizes = [14, 28, 56];

    /// <summary>
    /// The eigenvalue with an imaginary part that decays most slowly, and its eigenfunction. Null if none is found
    /// among the slowest few dozen.
    /// </summary>
    /// <param name="chain">The grid.</param>
    /// <param name="expected">
    /// A coarser grid's, or NaN. The method finds first the eigenvalues near 0, and a faster oscillation may yet decay
    /// more slowly. So the search ends early only at the one that a whole search has found before.
    /// </param>
    public static Mode? Oscillation(SpikingChain chain, Complex expected)
    {
        var space = new Arnoldi(chain.Backward, chain.Backward(ValuesOfX(chain)), chain.Masses);
        Mode? slowest = null;
        foreach (int size in Complex.IsNaN(expected) ? Sizes[^1..] : Sizes)
        {
            space.GrowTo(size);
            IEnumerable<Mode> modes = space.Modes().Where(mode => mode.Residual < Usable && Oscillates(mode.Value));
            slowest = modes.MaxBy(mode => mode.Value.Real);
            if (slowest is { Residual: < Converged } && AreAlike(slowest.Value, expected))
            {
                break;
            }
        }

        return slowest;
    }

    /// <summary>Whether two grids' eigenvalues are those of one mode.</summary>
    public static bool AreAlike(Complex one, Complex other) =>
        (one - other).Magnitude < Tolerance.Frequency.Of(one.Magnitude);

    /// <summary>
    /// The power spectrum of the spike train: the mean rate, plus twice the real part of the Fourier transform of the
    /// excess rate after a spike.
    /// </summary>
    public static Curve OfSpikes(SpikingChain chain, double highest)
    {
        double[] source = new OnSheets(new double[chain.Ones.Length], chain.Spikes).Joined;
        var space = new Arnoldi(
            given => chain.Backward(OnSheets.Split(given)).Joined,
            chain.Lead.Joined.Times(-1),
            chain.Stationary.Joined
        );
        return Of(space, source, chain.Rate, highest);
    }

    /// <summary>The power spectrum of x, which is the Fourier transform of its autocovariance.</summary>
    public static Curve OfX(SpikingChain chain, double highest)
    {
        double[] x = ValuesOfX(chain);
        double[] source = [.. x.Zip(chain.Masses, (value, mass) => value * mass)];
        return Of(new Arnoldi(chain.Backward, chain.Backward(x), chain.Masses), source, floor: 0, highest);
    }

    private static Curve Of(Arnoldi space, double[] source, double floor, double highest)
    {
        double[] frequencies = [.. Enumerable.Range(1, Points).Select(point => Harmonics * highest * point / Points)];
        double[] Powers() =>
            [.. frequencies.Select(space.Transfer(source)).Select(transform => floor + (2 * transform.Real))];
        return Curve.Converge(frequencies, space, Powers, isLogarithmic: true);
    }

    // No true mode grows, but one of a grid's ripples may.
    private static bool Oscillates(Complex eigenvalue) =>
        eigenvalue.Real < 0 && eigenvalue.Imaginary > LeastOscillation * eigenvalue.Magnitude;

    private static double[] ValuesOfX(SpikingChain chain) =>
        [.. chain.Ones.Select((_, cell) => chain.Grid.X.Centres[cell / chain.Grid.Y.Count])];
}
