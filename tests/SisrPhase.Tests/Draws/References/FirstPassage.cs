namespace SisrPhase.Tests.Draws;

/// <summary>
/// The time that x' = f(x) + σ(x) ξ takes from a reset to a threshold. With D = σ²/2 and U' = −f/D, its mean and
/// variance are T = ∫a dx and V = ∫b dx between the two, where
/// a(x) = ∫_{−∞}^x exp(U(x) − U(y))/D(y) dy and b(x) = 2 ∫_{−∞}^x exp(U(x) − U(y)) a(y)² dy.
/// A renewal process of such intervals has the rate 1/T, and its count's variance grows at V/T³.
/// </summary>
internal static class FirstPassage
{
    private const int Cells = 100_000;

    /// <summary>The inner integrals start where U has risen by this much, or where the noise ends.</summary>
    private const double TailExponent = 30;

    public static Answer Renewal(Func<double, double> drift, double s, double reset, double threshold) =>
        Renewal(drift, _ => s, reset, threshold);

    public static Answer Renewal(Func<double, double> drift, Func<double, double> sigma, double reset, double threshold)
    {
        double width = (threshold - reset) / Cells;
        double Centre(int cell) => reset + (cell + 0.5) * width;
        double D(int cell) => Math.Pow(sigma(Centre(cell)), 2) / 2;
        double PotentialDrop(int cell) => drift(Centre(cell)) * width / D(cell);

        int first = 0;
        for (double rise = 0; rise < TailExponent && D(first - 1) > 0; rise += PotentialDrop(first))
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
            double nextA = a * decay + weight / D(cell);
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
