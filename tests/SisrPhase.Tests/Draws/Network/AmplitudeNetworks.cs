namespace SisrPhase.Tests.Draws;

/// <summary>Networks of z' = (g (1 − |z|²) + i w) z + s ξ, whose coupling changes the amplitude r.</summary>
internal static class AmplitudeNetworks
{
    private static readonly (string, string)[] Diffusive = [("x", "x_pre-x"), ("y", "y_pre-y")];

    /// <summary>
    /// In phase at Ω = 1 under the delay τ, w = 1 + K sin τ. With the coupling K (z_pre − z), the cycle shrinks to
    /// r² = 1 − (1 − cos τ) K/g. With K z_pre it grows to r² = 1 + cos τ K/g. Kτ &lt; 1 leaves no other Ω.
    /// </summary>
    public static Draw? Delayed(Sampler random)
    {
        bool shrinks = random.Variant(3) < 2;
        int size = (int)random.LogUniform(6, random.Mild ? 20 : 100);
        double delay = random.Uniform(0.3, shrinks ? 1.4 : 1);
        double mu = Sampler.Round(random.Uniform(0.2, 0.95) / delay);
        double square = shrinks ? random.LogUniform(random.Mild ? 0.1 : 0.02, 0.9) : random.LogUniform(1.5, 30);
        double g = mu * (Math.Cos(delay) - (shrinks ? 1 : 0)) / (square - 1);

        // Where only the motion in phase can grow from rest, there is no other attractor.
        if (shrinks && mu * (size - 2) / (size - 1) < 1.05 * g)
        {
            return null;
        }

        // A node's phase returns to the others' at K cos τ, and has this variance about it. The noise must also leave
        // the free amplitude clear.
        double variance = random.Chance(0.3) ? 0 : random.LogUniform(1e-4, 5e-3);
        double s = Math.Sqrt(2 * variance * Math.Min(mu * Math.Cos(delay) * square, 2 * g));
        double order = 1 - s * s / (4 * mu * Math.Cos(delay) * square);
        var network = new NetworkProblem(Circle(g, 1 + mu * Math.Sin(delay), s, 1), size, order)
        {
            Mu = mu,
            Delay = delay,
            Coupling = shrinks ? Diffusive : [("x", "x_pre"), ("y", "y_pre")],
        };
        return network.Disguised(random);
    }

    /// <summary>
    /// Two nodes whose w differ by Δ = 1 have one amplitude, so φ' = 1 − 2K sin φ and R = |cos φ/2|. They lock with
    /// r² = 1 − (1 − cos φ) K/g, or beat at √(1 − 4K²).
    /// </summary>
    public static Draw UnlikePair(Sampler random)
    {
        double w = random.LogUniform(1.8, 10);
        bool locks = random.Variant(2) == 0;
        double mu = Sampler.Round(
            0.5 / (locks ? random.Uniform(0.3, 0.95) : random.LogUniform(random.Mild ? 2 : 1.2, 5))
        );
        double lag = Math.Asin(Math.Min(0.5 / mu, 1));
        double g = locks
            ? mu * (1 - Math.Cos(lag)) / (1 - random.LogUniform(random.Mild ? 0.1 : 0.02, 0.9))
            : mu / random.Uniform(0.1, 0.85);

        double[] lags = [.. Enumerable.Range(0, 1000).Select(cell => Math.Tau * (cell + 0.5) / 1000)];
        double Stay(double at) => 1 / (1 - 2 * mu * Math.Sin(at));
        double order = locks
            ? Math.Cos(lag / 2)
            : lags.Sum(at => Math.Abs(Math.Cos(at / 2)) * Stay(at)) / lags.Sum(Stay);
        var network = new NetworkProblem(Circle(g, w, s: 0, w), Size: 2, order)
        {
            Mu = mu,
            Coupling = Diffusive,
            Frequencies = [w - 0.5, w + 0.5],
            Spread = locks ? 0 : Math.Sqrt(1 - 4 * mu * mu) / 2,
        };
        return network.Disguised(random);
    }

    private static Problem Circle(double g, double w, double s, double frequency)
    {
        Equation[] equations = [new("x", "g*x*(1-x^2-y^2)-w*y+s*xi", 1), new("y", "g*y*(1-x^2-y^2)+w*x+s*xj", 0)];
        return new([("g", g), ("w", w), ("s", s)], equations, new Answer(frequency, s * s), 0.02 / (w + g));
    }
}
