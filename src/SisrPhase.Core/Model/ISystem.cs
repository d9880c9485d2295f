namespace SisrPhase.Model;

/// <summary>
/// A system of Itô equations, dX = (F(X) + input) dt + G(X) dW: the paper's neuron, or a user's. Equal systems share
/// their results in a runner.
/// </summary>
internal interface ISystem
{
    IReadOnlyList<string> Variables { get; }

    /// <summary>The length of a run, unless the settings give another.</summary>
    double Duration { get; }

    /// <summary>Whether no noise reaches any variable.</summary>
    bool IsNoiseless { get; }

    /// <summary>The variable that takes the input, if one was chosen.</summary>
    int? Input => null;

    /// <summary>The variable in which spikes are counted, if one was chosen.</summary>
    int? Spike => null;

    /// <summary>The variable in which they are counted otherwise, unless one is fast and bistable.</summary>
    int Voltage => 0;

    /// <summary>The quantity in which they are counted, if that is no variable.</summary>
    string? SpikeQuantityName => null;

    double[] InitialState();

    /// <summary>F(X).</summary>
    double[] Drift(double[] state);

    /// <summary>∂F_i/∂X_j.</summary>
    double[,] Jacobian(double[] state);
}
