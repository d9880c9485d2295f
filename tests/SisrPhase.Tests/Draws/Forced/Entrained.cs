using System.Numerics;

namespace SisrPhase.Tests.Draws;

/// <summary>The lasting state of a forced oscillator.</summary>
/// <param name="Drift">The mean of dφ/dt.</param>
/// <param name="Phasor">⟨e^(iφ)⟩.</param>
/// <param name="IsLocked">Null where that is a matter of definition.</param>
internal sealed record Entrained(double Drift, Complex Phasor, bool? IsLocked)
{
    /// <summary>
    /// Adler's φ' = ν − K sin φ + √D ξ. With noise, the Fourier modes of the density obey a recurrence of three terms,
    /// whose continued fraction gives ⟨e^(iφ)⟩.
    /// </summary>
    public static Entrained OfAdler(double nu, double k, double diffusion)
    {
        if (diffusion == 0)
        {
            double drift = Math.Sign(nu) * Math.Sqrt(Math.Max(nu * nu - k * k, 0));
            double cosine = Math.Sqrt(Math.Max(1 - nu * nu / (k * k), 0));
            return new(drift, new Complex(cosine, (nu - drift) / k), drift == 0);
        }

        Complex ratio = 0;
        for (int mode = 5000; mode > 0; mode--)
        {
            ratio = k / (new Complex(mode * diffusion, -2 * nu) + k * ratio);
        }

        // The barrier against a slip, in units of the noise.
        double x = Math.Min(Math.Abs(nu) / k, 1);
        double barrier = 4 * k * (Math.Sqrt(1 - x * x) - x * Math.Acos(x)) / diffusion;
        return new(
            nu - k * ratio.Imaginary,
            ratio,
            barrier > 6 ? true
                : barrier < 0.5 ? false
                : null
        );
    }

    /// <summary>
    /// From the spike times of a long run without noise, with φ = 0 − Ωt at a spike. Null if it has neither come to a
    /// stand nor slipped often.
    /// </summary>
    public static Entrained? OfSpikes(IReadOnlyList<double> times, double frequency)
    {
        double[] late = [.. times.Skip(times.Count / 3)];
        double PhaseAt(int spike) => Math.Tau * spike - frequency * late[spike];
        double gained = PhaseAt(late.Length - 1) - PhaseAt(0);
        if (Math.Abs(gained) < 1e-3)
        {
            return new(0, Complex.FromPolarCoordinates(1, PhaseAt(late.Length - 1)), IsLocked: true);
        }

        // Averages with Hann's weights converge as the cube of the number of slips.
        int[] spikes = [.. Enumerable.Range(1, late.Length - 1)];
        double Weight(int spike) => Math.Pow(Math.Sin(Math.PI * spike / late.Length), 2);
        double total = spikes.Sum(Weight);
        double interval = spikes.Sum(spike => Weight(spike) * (late[spike] - late[spike - 1])) / total;
        Complex phasor = spikes.Aggregate(Complex.Zero, (sum, spike) =>
            sum + Complex.FromPolarCoordinates(Weight(spike) / total, PhaseAt(spike))
        );

        // Within a tenth of 1:1 there is no ratio of small whole numbers.
        double drift = Math.Tau / interval - frequency;
        bool? isLocked = Math.Abs(drift) < 0.1 * frequency ? false : null;
        return Math.Abs(gained) > 10 * Math.Tau ? new(drift, phasor, isLocked) : null;
    }

    /// <summary>
    /// The times at which a variable rises through a level, by the classical Runge–Kutta method. The last variable is
    /// t. Where it is reset, it goes to 0.
    /// </summary>
    public static List<double> Spikes(
        VectorField field,
        double[] state,
        int variable,
        double level,
        double step,
        double duration
    )
    {
        var method = new RungeKutta(field, state.Length, tolerance: 0);
        double[] next = new double[state.Length];
        List<double> times = [];
        while (state[^1] < duration)
        {
            method.TwoHalfSteps(state, step, next);
            if (state[variable] < level && next[variable] >= level)
            {
                double part = step;
                for (int secant = 0; secant < 6; secant++)
                {
                    part *= (level - state[variable]) / (next[variable] - state[variable]);
                    method.TwoHalfSteps(state, part, next);
                }

                times.Add(next[^1]);
                next[variable] = 0;
            }

            (state, next) = (next, state);
        }

        return times;
    }
}
