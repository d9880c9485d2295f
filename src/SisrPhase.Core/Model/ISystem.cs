namespace SisrPhase.Model;

/// <summary>
/// A system of Itô equations, dX = (F(X) + input) dt + G(X) dW: the paper's neuron, or a user's. Equal systems share
/// their results in a runner.
/// </summary>
internal interface ISystem
{
    /// <summary>Whether the noise is so weak that the limit cycle stands for the orbit.</summary>
    bool IsNoiseless { get; }

    double[] InitialState();

    /// <summary>F(X).</summary>
    double[] Drift(double[] state);

    /// <summary>∂F_i/∂X_j.</summary>
    double[,] Jacobian(double[] state);
}
