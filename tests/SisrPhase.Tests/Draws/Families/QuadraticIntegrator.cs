namespace SisrPhase.Tests.Draws;

/// <summary>
/// v' = μ + v² + s ξ, reset from v_t to v_r. It is excitable if μ is negative. <see cref="FirstPassage"/> solves it.
/// </summary>
internal static class QuadraticIntegrator
{
    public static Problem? Sample(Sampler random)
    {
        bool meanDriven = random.Variant(2) == 0;
        double mu = meanDriven ? random.LogUniform(0.1, 3) : random.Uniform(-1, 0);
        double s = random.LogUniform(meanDriven ? 0.05 : 0.4, 1.5);
        double vt = random.LogUniform(3, random.Mild ? 10 : 50);
        double vr = -random.LogUniform(1, vt);
        Answer exact = FirstPassage.Renewal(v => mu + v * v, s, vr, vt);
        if (exact.MeanInterval > (random.Mild ? 20 : 100))
        {
            return null;
        }

        double step = Math.Min(0.01, 0.1 / vt);
        return new([("mu", mu), ("s", s), ("vt", vt), ("vr", vr)], [new("v", "mu+v^2+s*xi", vr)], exact, step)
        {
            Resets = [new(1, "vt", ("v", "vr"))],
        };
    }
}
