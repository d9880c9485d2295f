namespace SisrPhase.Tests.Draws;

/// <summary>Neurons with a reset, whose noise differs between the threshold and the landing.</summary>
internal static class StateNoise
{
    public static Problem? Sample(Sampler random) =>
        random.Variant(4) switch
        {
            0 => Growing(random),
            1 => Feller(random),
            2 => Conductance(random),
            _ => Refractory(random),
        };

    /// <summary>v' = a v + s v ξ, reset from k to 1. So ln v is a perfect integrator, at a − s²/2.</summary>
    public static Answer OfGrowth(double a, double s, double k) =>
        PerfectIntegrator.Exact((a - s * s / 2) / Math.Log(k), s / Math.Log(k));

    /// <summary>v' = μ − v + s √v ξ, reset from 1 to v_r.</summary>
    public static Answer OfFeller(double mu, double s, double vr) =>
        FirstPassage.Renewal(v => mu - v, v => s * Math.Sqrt(Math.Max(v, 0)), vr, 1);

    /// <summary>The same intervals, each after a pause.</summary>
    public static Answer WithPause(Answer exact, double pause)
    {
        double share = exact.MeanInterval / (exact.MeanInterval + pause);
        return new Answer(exact.Omega * share, exact.Diffusion * Math.Pow(share, 3));
    }

    private static Problem Growing(Sampler random)
    {
        (double s, double k) = (random.LogUniform(0.1, 0.9), random.LogUniform(1.5, 10));
        return new([("s", s), ("k", k)], [new("v", "v+s*v*xi", 1)], OfGrowth(1, s, k), Step: 0.01)
        {
            Resets = [new(1, "k", ("v", random.Chance(0.5) ? "1" : "v/k"))],
        };
    }

    private static Problem? Feller(Sampler random)
    {
        (double mu, double s) = (random.LogUniform(0.7, 3), random.LogUniform(0.1, 0.8));
        double vr = random.Uniform(0.05, 0.6);
        return Leaky(random, [("mu", mu), ("s", s), ("vr", vr)], "mu-v+s*sqrt(max(v,0))*xi", OfFeller(mu, s, vr));
    }

    // The noise falls towards the threshold, as that of an excitatory synapse does.
    private static Problem? Conductance(Sampler random)
    {
        (double mu, double s) = (random.LogUniform(0.9, 3), random.LogUniform(0.05, 0.4));
        (double e, double vr) = (random.LogUniform(1.2, 3), random.Uniform(-0.5, 0.5));
        Answer exact = FirstPassage.Renewal(v => mu - v, v => v > -30 ? s * (e - v) : 0, vr, 1);
        return Leaky(random, [("mu", mu), ("s", s), ("e", e), ("vr", vr)], "mu-v+s*(e-v)*xi", exact);
    }

    // A timer holds both the drift and the noise after each spike.
    private static Problem Refractory(Sampler random)
    {
        (double mu, double s) = (random.LogUniform(1.1, 3), random.LogUniform(0.1, 0.6));
        double pause = random.LogUniform(0.05, 1);
        Answer exact = WithPause(FirstPassage.Renewal(v => mu - v, s, 0, 1), pause);
        Equation[] equations = [new("v", "heav(age-pause)*(mu-v+s*xi)", 0), new("age", "1", 0)];
        return new([("mu", mu), ("s", s), ("pause", pause)], equations, exact, Step: 0.01)
        {
            Resets = [new(1, "1", ("v", "0"), ("age", "0"))],
        };
    }

    private static Problem? Leaky(Sampler random, (string, double)[] parameters, string rate, Answer exact) =>
        exact.MeanInterval > (random.Mild ? 10 : 100)
            ? null
            : new(parameters, [new("v", rate, 0.5)], exact, 0.01 * Math.Min(1, exact.MeanInterval))
            {
                Resets = [new(1, "1", ("v", "vr"))],
            };
}
