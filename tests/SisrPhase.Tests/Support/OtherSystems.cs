using SisrPhase.Hybrid;
using SisrPhase.Model;

namespace SisrPhase.Tests;

/// <summary>A regular-spiking neuron with a reset and no noise, in mV and ms.</summary>
internal sealed record Izhikevich : ISystem
{
    public IReadOnlyList<string> Variables => ["v", "u"];

    public int Input => 0;

    public SpikeRule Spike => new(Variable: 0, Threshold: 0, Rearm: -50);

    public IReadOnlyList<Transition> Resets =>
        [
            new(
                state => state[0] - 30,
                _ => [1, 0],
                state => [-65, state[1] + 8],
                _ =>
                    new double[,]
                    {
                        { 0, 0 },
                        { 0, 1 },
                    }
            ),
        ];

    public int NoiseSources => 0;

    public bool IsNoiseless => true;

    public double UsualStep => 0.01;

    public double[] InitialState() => [-65, -13];

    public double[] Drift(double[] state)
    {
        (double v, double u) = (state[0], state[1]);
        return [(0.04 * v * v) + (5 * v) + 150 - u, 0.02 * ((0.2 * v) - u)];
    }

    public double[,] Jacobian(double[] state) =>
        new[,]
        {
            { (0.08 * state[0]) + 5, -1 },
            { 0.004, -0.02 },
        };

    public double[,] Noise(double[] state) => new double[2, 0];
}

/// <summary>A Stuart–Landau oscillator with noise on both variables. It has no fast variable and no jumps.</summary>
internal sealed record NoisyHopf(double Intensity) : ISystem
{
    private const double Shear = -0.3;

    public IReadOnlyList<string> Variables => ["x", "y"];

    public int Input => 0;

    public SpikeRule Spike => new(Variable: 0, Threshold: 0.5, Rearm: -0.5);

    public IReadOnlyList<Transition> Resets => [];

    public int NoiseSources => 2;

    public bool IsNoiseless => Intensity == 0;

    public double UsualStep => 0.005;

    public double[] InitialState() => [1, 0];

    public double[] Drift(double[] state)
    {
        (double x, double y) = (state[0], state[1]);
        (double growth, double turning) = Rates(x, y);
        return [(x * growth) - (y * turning), (y * growth) + (x * turning)];
    }

    public double[,] Jacobian(double[] state)
    {
        (double x, double y) = (state[0], state[1]);
        (double growth, double turning) = Rates(x, y);

        // The derivatives of the drift with respect to the squared radius.
        double ofX = -x - (Shear * y);
        double ofY = -y + (Shear * x);
        return new[,]
        {
            { growth + (2 * x * ofX), -turning + (2 * y * ofX) },
            { turning + (2 * x * ofY), growth + (2 * y * ofY) },
        };
    }

    public double[,] Noise(double[] state) =>
        new[,]
        {
            { Math.Sqrt(Intensity), 0 },
            { 0, Math.Sqrt(Intensity) },
        };

    private static (double Growth, double Turning) Rates(double x, double y)
    {
        double square = (x * x) + (y * y);
        return (1 - square, 1 + (Shear * square));
    }
}
