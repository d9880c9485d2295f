namespace SisrPhase.Tests.Draws;

/// <summary>
/// v' = μ + n + s ξ, where n is an Ornstein–Uhlenbeck process of variance σ² and correlation time τ.
/// As N = ∫v' dt + O(1), the rate is μ and the variance grows at s² + 2σ²τ.
/// </summary>
internal static class SlowInput
{
    public static Problem Sample(Sampler random)
    {
        double mu = random.LogUniform(0.5, 5);
        double tau = Sampler.Round(random.LogUniform(1, random.Mild ? 3 : 100) / mu);
        double sd = Sampler.Round(mu * random.LogUniform(0.02, 0.3));
        double s = random.Variant(2) == 0 ? 0 : PerfectIntegrator.Noise(random, mu);
        Equation[] equations = [new("v", s == 0 ? "mu+n" : "mu+n+s*xj", 0), new("n", "-n/tau+sd*sqrt(2/tau)*xi", 0)];
        return new(
            [("mu", mu), ("tau", tau), ("sd", sd), ("s", s)],
            equations,
            Exact(mu, sd, tau, s),
            PerfectIntegrator.Step(mu)
        )
        {
            Resets = [PerfectIntegrator.Reset(random)],
        };
    }

    public static Answer Exact(double mu, double sd, double tau, double s) =>
        Answer.OfCount(mu, s * s + 2 * sd * sd * tau);
}
