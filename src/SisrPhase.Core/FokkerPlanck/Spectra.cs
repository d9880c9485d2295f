using System.Numerics;

namespace SisrPhase.FokkerPlanck;

/// <summary>The slow modes of the backward equation, and the power spectra that they make.</summary>
internal static class Spectra
{
    // Enough to resolve the narrow first peak of a regular neuron.
    private const int Points = 4000;
    private const double Harmonics = 3.5;

    // An eigenvalue has converged at this relative residual, and oscillates if Im λ/|λ| exceeds LeastOscillation.
    private const double Residual = 1e-7;
    private const double LeastOscillation = 1e-3;

    /// <summary>
    /// The eigenvalue with an imaginary part that decays most slowly, and its eigenfunction. Null if none is found
    /// among the slowest few dozen.
    /// </summary>
    public static (Complex Value, Func<Complex[]> Function)? Oscillation(SpikingChain chain)
    {
        var space = new Arnoldi(chain.Backward, chain.Backward(ValuesOfX(chain)), chain.Masses);
        foreach (int size in (int[])[14, 28, 56])
        {
            space.GrowTo(size);
            var modes = space.Modes(Residual).Where(mode => Oscillates(mode.Value)).ToList();
            if (modes.Count > 0)
            {
                return modes.MaxBy(mode => mode.Value.Real);
            }
        }

        return null;
    }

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

    private static bool Oscillates(Complex eigenvalue) =>
        eigenvalue.Imaginary > LeastOscillation * eigenvalue.Magnitude;

    private static double[] ValuesOfX(SpikingChain chain) =>
        [.. chain.Ones.Select((_, cell) => chain.Grid.X.Centres[cell / chain.Grid.Y.Count])];
}
