namespace SisrPhase.Tests.Draws;

/// <summary>
/// v' = m (1 + cos θ)² and θ' = w + s ξ, so a burst comes in each turn of θ. As N = ∫v' dt + O(1), the rate is 3m/2.
/// A harmonic a cos nθ of v' decorrelates at γ = n²s²/2, and adds a²γ/(γ² + n²w²) to the variance's growth.
/// </summary>
internal static class NoisyBurster
{
    public static Problem Sample(Sampler random)
    {
        double m = random.LogUniform(0.5, 5);
        double w = Sampler.Round(Math.Tau * 1.5 * m / random.LogUniform(3, random.Mild ? 6 : 30));
        double s = Sampler.Round(Math.Sqrt(w) * random.LogUniform(random.Mild ? 0.4 : 0.1, 0.8));
        double Growth(int n, double a) =>
            a * a * (n * n * s * s / 2) / (Math.Pow(n * n * s * s / 2, 2) + n * n * w * w);

        var exact = Answer.OfCount(1.5 * m, Growth(1, 2 * m) + Growth(2, m / 2));
        Equation[] equations = [new("v", "m*(1+cos(th))^2", 0), new("th", "w+s*xi", 0)];
        return new([("m", m), ("w", w), ("s", s)], equations, exact, PerfectIntegrator.Step(m))
        {
            Resets = [PerfectIntegrator.Reset(random)],
        };
    }
}
