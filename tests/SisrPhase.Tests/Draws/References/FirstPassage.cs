namespace SisrPhase.Tests.Draws;

/// <summary>
/// The time that x' = f(x) + s ξ takes from a reset to a threshold. With D = s²/2 and U' = −f, its mean and variance
/// are T = ∫a dx and V = ∫b dx between the two, where
/// a(x) = (1/D) ∫_{−∞}^x exp((U(x) − U(y))/D) dy and b(x) = 2 ∫_{−∞}^x exp((U(x) − U(y))/D) a(y)² dy.
/// A renewal process of such intervals has the rate 1/T, and its count's variance grows at V/T³.
/// </summary>
internal static class FirstPassage
{
    private const int Cells = 100_000;

    /// <summary>The inner integrals start where U is this many D above its value at the reset.</summary>
    private const double TailExponent = 30;

    public static Answer Renewal(Func<double, double> drift, double s, double reset, double threshold)
    {
        double d = s * s / 2;
        double width = (threshold - reset) / Cells;
        double PotentialDrop(int cell) => drift(reset + (cell + 0.5) * width) * width / d;

        int first = 0;
        for (double rise = 0; rise < TailExponent; rise += PotentialDrop(first))
        {
            first--;
        }

        // U is taken as linear in each cell, where the exponential is then integrated exactly, however weak the noise.
        (double a, double b, double mean, double variance) = (0, 0, 0, 0);
        for (int cell = first; cell < Cells; cell++)
        {
            double drop = PotentialDrop(cell);
            double decay = Math.Exp(-drop);
            double weight = width * (Math.Abs(drop) < 1e-6 ? 1 - drop / 2 : (1 - decay) / drop);
            double nextA = a * decay + weight / d;
            double nextB = b * decay + weight * (a * a + nextA * nextA);
            if (cell >= 0)
            {
                mean += width * (a + nextA) / 2;
                variance += width * (b + nextB) / 2;
            }

            (a, b) = (nextA, nextB);
        }

        return Answer.OfCount(1 / mean, variance / Math.Pow(mean, 3));
    }
}
