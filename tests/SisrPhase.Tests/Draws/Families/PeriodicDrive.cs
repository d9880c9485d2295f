namespace SisrPhase.Tests.Draws;

/// <summary>
/// v' = μ + A sin 2πft + s ξ. The drive's integral is bounded, so the rate is μ and the variance grows at s²,
/// however much the intervals vary.
/// </summary>
internal static class PeriodicDrive
{
    public static Problem Sample(Sampler random)
    {
        double mu = random.LogUniform(0.5, 5);
        double s = PerfectIntegrator.Noise(random, mu);
        double amp = Sampler.Round(mu * random.Uniform(0.1, 0.9));
        double f = Sampler.Round(mu * random.LogUniform(random.Mild ? 0.2 : 0.01, 2));
        return new(
            [("mu", mu), ("s", s), ("amp", amp), ("f", f)],
            [new("v", "mu+amp*sin(2*pi*f*t)+s*xi", 0)],
            PerfectIntegrator.Exact(mu, s),
            PerfectIntegrator.Step(mu)
        )
        {
            Resets = [PerfectIntegrator.Reset(random)],
        };
    }
}
