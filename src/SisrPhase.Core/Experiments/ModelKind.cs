namespace SisrPhase.Experiments;

/// <summary>Which description of the neuron is simulated.</summary>
public enum ModelKind
{
    /// <summary>Eq. (1), by Euler–Maruyama or Heun's method.</summary>
    [Model<FullModel>]
    Full,

    /// <summary>The phase equation (5), before averaging.</summary>
    [Model<PhaseModel>]
    Phase,

    /// <summary>The averaged equations (7) and (9). Without an input it is the phase equation.</summary>
    [Model<AveragedModel>]
    Averaged,

    /// <summary>The jump process of the kinetic theory.</summary>
    [Model<JumpModel>]
    Jump,
}
