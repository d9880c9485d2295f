namespace SisrPhase.Tests.Draws;

/// <summary>The density p ∝ exp(∫2f/σ² dx)/σ² of the Itô process x' = f(x) + σ(x) ξ, on a grid that holds it.</summary>
internal sealed class StationaryDensity
{
    private const int Cells = 40_000;

    /// <summary>Cells with less mass are left out of ∫Φ²/σ²p, where they would only magnify rounding errors.</summary>
    private const double NegligibleMass = 1e-18;

    private readonly double width;
    private readonly (double X, double Mass, double Sigma)[] cells;

    public StationaryDensity(Func<double, double> drift, Func<double, double> sigma, double low, double high)
    {
        width = (high - low) / Cells;
        double[] x = [.. Enumerable.Range(0, Cells).Select(i => low + (i + 0.5) * width)];
        double[] exponent = new double[Cells];
        for (int i = 1; i < Cells; i++)
        {
            double edge = low + i * width;
            exponent[i] = exponent[i - 1] + width * 2 * drift(edge) / Math.Pow(sigma(edge), 2);
        }

        double peak = exponent.Max();
        double[] weights = [.. x.Select((at, i) => Math.Exp(exponent[i] - peak) / Math.Pow(sigma(at), 2))];
        double sum = weights.Sum();
        cells = [.. x.Select((at, i) => (at, weights[i] / sum, sigma(at)))];
    }

    public double Mean(Func<double, double> h) => cells.Sum(cell => cell.Mass * h(cell.X));

    /// <summary>lim Var(∫h dt)/t = 4 ∫Φ²/(σ²p) dx, where Φ(x) = ∫_{−∞}^x (h − ⟨h⟩) p dy.</summary>
    public double VarianceGrowth(Func<double, double> h)
    {
        double mean = Mean(h);
        (double phi, double growth) = (0, 0);
        foreach (var (x, mass, sigma) in cells.Where(cell => cell.Mass > NegligibleMass))
        {
            double gain = (h(x) - mean) * mass;
            growth += 4 * Math.Pow((phi + gain / 2) * width / sigma, 2) / mass;
            phi += gain;
        }

        return growth;
    }
}
