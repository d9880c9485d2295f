namespace SisrPhase.Tests.Draws;

/// <summary>
/// v' = μ − a + s ξ and a' = −a/τ, where a spike takes 1 from v and adds b to a. As v and a stay bounded,
/// (1 + bτ) N = μt + s W + O(1). So the rate is μ/(1 + bτ), and the variance grows at s²/(1 + bτ)².
/// </summary>
internal static class PerfectIntegrator
{
    public static Problem Sample(Sampler random)
    {
        double mu = random.LogUniform(0.5, 5);
        double s = Noise(random, mu);
        Reset reset = Reset(random);
        if (random.Variant(3) != 1)
        {
            return new([("mu", mu), ("s", s)], [new("v", "mu+s*xi", 0)], Exact(mu, s), Step(mu)) { Resets = [reset] };
        }

        double tau = Sampler.Round(random.LogUniform(1, random.Mild ? 5 : 50) / mu);
        double b = Sampler.Round(random.LogUniform(0.2, 4) / tau);
        Equation[] equations = [new("v", "mu-a+s*xi", 0), new("a", "-a/tau", 0)];
        return new([("mu", mu), ("s", s), ("tau", tau), ("b", b)], equations, Exact(mu, s, b * tau), Step(mu))
        {
            Resets = [reset with { Assignments = [.. reset.Assignments, ("a", "a+b")] }],
        };
    }

    public static Answer Exact(double mu, double s, double bTau = 0) =>
        Answer.OfCount(mu / (1 + bTau), Math.Pow(s / (1 + bTau), 2));

    /// <summary>A reset to 0, or one that keeps the overshoot. They differ only at a finite step.</summary>
    public static Reset Reset(Sampler random) => new(1, "1", ("v", random.Chance(0.5) ? "0" : "v-1"));

    /// <summary>The s that gives intervals a coefficient of variation, s/√μ, from 0.03 to 0.7.</summary>
    public static double Noise(Sampler random, double mu) =>
        Sampler.Round(random.LogUniform(0.03, 0.7) * Math.Sqrt(mu));

    public static double Step(double mu) => 0.01 / mu;
}
