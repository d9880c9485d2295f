namespace SisrPhase.Tests.Draws;

/// <summary>
/// v' = μ + g u + s ξ₁, where u' = u − u³ + q ξ₂ hops between two wells and starts in one. The rate is μ by symmetry.
/// The variance grows at s² + g² × the variance growth of ∫u dt, which <see cref="StationaryDensity"/> gives.
/// </summary>
internal static class SwitchingInput
{
    public static Problem Sample(Sampler random)
    {
        double mu = random.LogUniform(0.5, 2);
        double g = Sampler.Round(mu * random.LogUniform(0.05, 0.4));
        double s = PerfectIntegrator.Noise(random, mu);
        // Kramers' time between hops, π√2 exp(1/2q²), is 260 at q = 0.35 and 10 at q = 0.8.
        double q = random.LogUniform(random.Mild ? 0.8 : 0.35, 1);
        Equation[] equations = [new("v", "mu+g*u+s*xi", 0), new("u", "u-u^3+q*xj", 1)];
        return new(
            [("mu", mu), ("g", g), ("s", s), ("q", q)],
            equations,
            Exact(mu, g, s, q),
            PerfectIntegrator.Step(mu)
        )
        {
            Resets = [PerfectIntegrator.Reset(random)],
        };
    }

    public static Answer Exact(double mu, double g, double s, double q)
    {
        var input = new StationaryDensity(u => u - u * u * u, _ => q, -3.5, 3.5);
        return Answer.OfCount(mu, s * s + g * g * input.VarianceGrowth(u => u));
    }
}
