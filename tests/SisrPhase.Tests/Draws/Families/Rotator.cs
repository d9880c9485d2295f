namespace SisrPhase.Tests.Draws;

/// <summary>
/// θ' = w − a sin θ + s ξ, the tilted washboard. First arrivals at successive multiples of 2π are a renewal process,
/// whose count stays within O(1) of the net turns. Its rate is Stratonovich's drift, and its variance Reimann's
/// diffusion. Here w is positive; <see cref="OdeFile"/> mirrors half of the angles, which then run backward.
/// </summary>
internal static class Rotator
{
    public static Problem? Sample(Sampler random)
    {
        double a = random.LogUniform(0.5, 2);
        double w = Sampler.Round(a * random.LogUniform(random.Mild ? 0.7 : 0.2, 3));
        double s = Sampler.Round(Math.Sqrt(a) * random.LogUniform(0.1, 1.5));
        Answer exact = Exact(w, a, s);
        if (exact.MeanInterval * a > (random.Mild ? 30 : 200))
        {
            return null;
        }

        Reset[] wraps = [new(1, "pi", ("th", "th-2*pi")), new(-1, "-pi", ("th", "th+2*pi"))];
        Equation angle = new("th", "w-a*sin(th)+s*xi", random.Uniform(-3, 3));
        return new([("w", w), ("a", a), ("s", s)], [angle], exact, Step: 0.03 / (w + a))
        {
            IsAngle = true,
            Resets = random.Variant(2) == 0 ? [] : wraps,
        };
    }

    public static Answer Exact(double w, double a, double s) =>
        FirstPassage.Renewal(theta => w - a * Math.Sin(theta), s, 0, Math.Tau);
}
