namespace SisrPhase.Model;

/// <summary>
/// The noisy FitzHugh–Nagumo neuron of Eq. (1). In fast time τ = t/ε,
/// dx = (x − x³/3 − y) dτ + √D dW and dy = ε (x + a) dτ.
/// </summary>
public sealed record Neuron : ISystem
{
    /// <summary>Weaker noise induces no jump before the fold.</summary>
    internal const double LeastNoise = 1e-5;

    /// <summary>Checks and holds the three parameters.</summary>
    /// <exception cref="ParameterException">One is outside its range.</exception>
    public Neuron(double a, double epsilon, double noise)
    {
        A = Limit.A.Check(a);
        Epsilon = Limit.Epsilon.Check(epsilon);
        Noise = Limit.Noise.Check(noise);
    }

    /// <summary>The parameters that the paper uses throughout.</summary>
    public static Neuron Paper { get; } = new(1.01, 1e-4, 0.01);

    /// <summary>
    /// The bifurcation parameter. Beyond ±1 the neuron is excitable; within, it oscillates without noise too.
    /// </summary>
    public double A { get; }

    /// <summary>The ratio ε of the fast time scale to the slow one.</summary>
    public double Epsilon { get; }

    /// <summary>The noise intensity D, in fast time.</summary>
    public double Noise { get; }

    IReadOnlyList<string> ISystem.Variables => ["x", "y"];

    double ISystem.Duration => 200;

    bool ISystem.IsNoiseless => Noise == 0;

    // The top of the left branch.
    double[] ISystem.InitialState() => [-2, Nullcline.Fold];

    double[] ISystem.Drift(double[] state) => [(Nullcline.F(state[0]) - state[1]) / Epsilon, state[0] + A];

    double[,] ISystem.Jacobian(double[] state) =>
        new[,]
        {
            { -Potential.Curvature(state[0]) / Epsilon, -1 / Epsilon },
            { 1, 0 },
        };
}
