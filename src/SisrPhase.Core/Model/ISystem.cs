using SisrPhase.Hybrid;

namespace SisrPhase.Model;

/// <summary>A spike is the rise of a variable through the threshold, after it was below the rearm level.</summary>
internal readonly record struct SpikeRule(int Variable, double Threshold, double Rearm);

/// <summary>
/// A system of Itô equations with resets, dX = (F(X) + input) dt + G(X) dW. Theory and simulation know a system only
/// by this, unless it has closed forms or a kernel of its own. Equal systems share their results in a runner.
/// </summary>
internal interface ISystem
{
    /// <summary>The names of the components of X.</summary>
    IReadOnlyList<string> Variables { get; }

    /// <summary>The variable that is forced, kicked and coupled.</summary>
    int Input { get; }

    SpikeRule Spike { get; }

    IReadOnlyList<Transition> Resets { get; }

    /// <summary>The number of independent Wiener processes.</summary>
    int NoiseSources { get; }

    /// <summary>Whether the noise is so weak that the limit cycle stands for the orbit.</summary>
    bool IsNoiseless { get; }

    /// <summary>A step that resolves the fastest motion.</summary>
    double UsualStep { get; }

    double[] InitialState();

    /// <summary>F(X).</summary>
    double[] Drift(double[] state);

    /// <summary>∂F_i/∂X_j.</summary>
    double[,] Jacobian(double[] state);

    /// <summary>G(X): a row for each variable, and a column for each source.</summary>
    double[,] Noise(double[] state);
}
