using System.Numerics;
using MathNet.Numerics;

namespace SisrPhase.FokkerPlanck;

/// <summary>
/// The interval from one spike to the next, from the backward equation of paths that stop at their spike.
/// </summary>
internal sealed class Intervals
{
    private const int Points = 600;
    private const int MostHarmonics = 1500;

    // The Fourier series ends at the first term that is smaller than this.
    private const double SmallestHarmonic = 1e-4;

    // In standard deviations from the mean interval: the range of the density, and the end of its series' period.
    private const double RangeBelow = 7;
    private const double RangeAbove = 8;
    private const double PeriodAbove = 16;

    private readonly SpikingChain chain;
    private readonly Func<double[], double[]> ofArmed;
    private readonly Func<double[], double[]> ofDisarmed;

    public Intervals(SpikingChain chain, ParallelOptions parallel)
    {
        this.chain = chain;
        ofArmed = chain.Armed.Backward(chain.Generator, parallel);
        ofDisarmed = chain.Disarmed.Backward(chain.Generator, parallel);

        // The mean wait for the next spike from a random moment is ⟨T²⟩/2⟨T⟩.
        double wait = -Backward(new OnSheets(chain.Ones, chain.Ones)).Dot(chain.Stationary);
        Variation = Math.Sqrt((2 * wait * chain.Rate) - 1);
    }

    /// <summary>The coefficient of variation of the intervals.</summary>
    public double Variation { get; }

    /// <summary>The density at equally spaced times, from the Fourier series of its characteristic function.</summary>
    public Curve Density()
    {
        double mean = 1 / chain.Rate;
        double shortest = Math.Max(mean * (1 - (RangeBelow * Variation)), 0);
        double[] times = Generate.LinearSpaced(Points, shortest, mean * (1 + (RangeAbove * Variation)));

        // The series repeats after this time, by when nothing is left of the density.
        double span = (mean * (1 + (PeriodAbove * Variation))) - times[0];
        double[] start = new OnSheets(new double[chain.Ones.Length], chain.Spikes.Times(-mean)).Joined;
        var space = new Arnoldi(
            given => Backward(OnSheets.Split(given)).Joined,
            [.. chain.Ones, .. chain.Ones],
            chain.Stationary.Joined
        );

        double[] Series()
        {
            Func<double, Complex> characteristic = space.Transfer(start);
            var harmonics = Enumerable.Range(1, MostHarmonics).Select(n => characteristic(Math.Tau * n / span));
            Complex[] terms = [.. harmonics.TakeWhile(term => term.Magnitude > SmallestHarmonic).Reverse()];
            double DensityAt(double time)
            {
                Complex turn = Complex.FromPolarCoordinates(1, Math.Tau * time / span);
                Complex total = terms.Aggregate(Complex.Zero, (sum, term) => (sum + term) * turn);
                return (1 + (2 * total.Real)) / span;
            }

            return [.. times.Select(DensityAt)];
        }

        return Curve.Converge(times, space, Series, isLogarithmic: false);
    }

    // An armed path stops at its spike, and a disarmed one goes on from where it is armed again.
    private OnSheets Backward(OnSheets given)
    {
        double[] armed = ofArmed(given.Armed);
        return new OnSheets(armed, ofDisarmed(given.Disarmed.Plus(-1, chain.Disarmed.Leak(armed, transposed: true))));
    }
}
