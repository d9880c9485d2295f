using SisrPhase.Equations;
using SisrPhase.Model;

namespace SisrPhase.Escape;

/// <summary>A system of two variables as dx = f dt + b dW and dy = g dt + c dW, with either of them as x.</summary>
internal sealed class PlanarField
{
    private readonly Nondimensionalisation order;
    private readonly Formulas ofFast;
    private readonly Formulas ofSlow;
    private readonly Formulas slopes;

    public PlanarField(OdeSystem system, int fast)
    {
        System = system;
        order = new Nondimensionalisation { Fast = fast };
        NoisyRate[] rates = system.Model.Rates;
        Formulas RateOf(int index) =>
            system.Values.Bind(("rate", index), () => [rates[index].Drift, rates[index].Intensity]);

        ofFast = RateOf(order.Fast);
        ofSlow = RateOf(order.Slow);
        slopes = system.Values.BindSlopes(("rate", fast), () => [rates[fast].Drift]);
    }

    public OdeSystem System { get; }

    public int Fast => order.Fast;

    public string FastName => System.Variables[order.Fast];

    public string SlowName => System.Variables[order.Slow];

    public double F(double x, double y) => ofFast(order.State(x, y))[0];

    public double G(double x, double y) => ofSlow(order.State(x, y))[0];

    /// <summary>b².</summary>
    public double FastNoise(double x, double y) => ofFast(order.State(x, y))[1];

    /// <summary>c².</summary>
    public double SlowNoise(double x, double y) => ofSlow(order.State(x, y))[1];

    /// <summary>−2f/b², whose integral over x is a barrier's height in units of the noise.</summary>
    public double Steepness(double x, double y)
    {
        double[] rate = ofFast(order.State(x, y));
        return -2 * rate[0] / rate[1];
    }

    /// <summary>∂f/∂x.</summary>
    public double FByX(double x, double y) => slopes(order.State(x, y))[order.Fast];

    /// <summary>∂f/∂y.</summary>
    public double FByY(double x, double y) => slopes(order.State(x, y))[order.Slow];
}
