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

    private readonly SpikingChain chain;
    private readonly Func<double[], double[]> ofArmed;
    private readonly Func<double[], double[]> ofSpent;

    public Intervals(SpikingChain chain, ParallelOptions parallel)
    {
        this.chain = chain;
        ofArmed = chain.Armed.Backward(chain.Plain, parallel);
        ofSpent = chain.Spent.Backward(chain.Plain, parallel);

        // The mean wait for the next spike from a random moment is ⟨T²⟩/2⟨T⟩.
        double wait = -Backward(new OnSheets(chain.Ones, chain.Ones)).Dot(chain.Stationary);
        Variation = Math.Sqrt((2 * wait * chain.Rate) - 1);
    }

    /// <summary>The CV.</summary>
    public double Variation { get; }

    /// <summary>The density at equally spaced times, from the Fourier series of its characteristic function.</summary>
    public Curve Density()
    {
        double mean = 1 / chain.Rate;
        double[] times = Generate.LinearSpaced(
            Points,
            Math.Max(mean * (1 - (7 * Variation)), 0),
            mean * (1 + (8 * Variation))
        );

        // The series repeats after this time, by when nothing is left of the density.
        double span = (mean * (1 + (16 * Variation))) - times[0];
        double[] start = new OnSheets(new double[chain.Ones.Length], chain.Spikes.Times(-mean)).Joined;
        var space = new Arnoldi(
            given => Backward(OnSheets.Split(given)).Joined,
            [.. chain.Ones, .. chain.Ones],
            chain.Stationary.Joined
        );

        double[] Series()
        {
            Func<double, Complex> characteristic = space.Transfer(start);
            Complex[] terms =
            [
                .. Enumerable
                    .Range(1, MostHarmonics)
                    .Select(n => characteristic(Math.Tau * n / span))
                    .TakeWhile(term => term.Magnitude > 1e-4),
            ];
            Complex Sum(Complex turn) =>
                Enumerable.Reverse(terms).Aggregate(Complex.Zero, (sum, term) => (sum + term) * turn);
            return
            [
                .. times.Select(time =>
                    (1 + (2 * Sum(Complex.FromPolarCoordinates(1, Math.Tau * time / span)).Real)) / span
                ),
            ];
        }

        return Curve.Settle(times, space, Series, isLogarithmic: false);
    }

    // An armed path stops at its spike, and a spent one goes on from where it is armed again.
    private OnSheets Backward(OnSheets given)
    {
        double[] armed = ofArmed(given.Armed);
        return new OnSheets(armed, ofSpent(given.Spent.Plus(-1, chain.Spent.Leak(armed, transposed: true))));
    }
}
