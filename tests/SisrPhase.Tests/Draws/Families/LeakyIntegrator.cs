namespace SisrPhase.Tests.Draws;

/// <summary>
/// v' = μ − v + s ξ, reset from 1 to v_r. The mean drives it if μ > 1, and the noise otherwise.
/// For this drift <see cref="FirstPassage"/> gives Siegert's rate and the variance integral.
/// </summary>
internal static class LeakyIntegrator
{
    public static Problem? Sample(Sampler random)
    {
        bool meanDriven = random.Variant(2) == 0;
        double mu = meanDriven ? random.LogUniform(1.1, 4) : random.Uniform(0.5, 1);
        double s = random.LogUniform(meanDriven ? 0.02 : 0.15, 0.6);
        double vr = random.Uniform(-0.5, 0.5);
        Answer exact = FirstPassage.Renewal(v => mu - v, s, vr, 1);
        if (exact.MeanInterval > (random.Mild ? 10 : 100))
        {
            return null;
        }

        double step = 0.01 * Math.Min(1, exact.MeanInterval);
        return new([("mu", mu), ("s", s), ("vr", vr)], [new("v", "mu-v+s*xi", vr)], exact, step)
        {
            Resets = [new(1, "1", ("v", "vr"))],
        };
    }
}
