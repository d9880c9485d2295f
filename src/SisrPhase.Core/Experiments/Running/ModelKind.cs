namespace SisrPhase.Experiments;

/// <summary>Which description of the neuron is simulated.</summary>
public enum ModelKind
{
    /// <summary>Eq. (1), by Euler–Maruyama or Heun's method.</summary>
    Full,

    /// <summary>The phase equation (5), before averaging.</summary>
    Phase,

    /// <summary>The averaged equations (7) and (9). Without an input it is the phase equation.</summary>
    Averaged,

    /// <summary>The jump process of the kinetic theory.</summary>
    Jump,
}

/// <summary>What a program may ask of a model without knowing which one it is.</summary>
public static class ModelKinds
{
    /// <summary>A few words for it, such as "averaged, Eq. (7)" under a force.</summary>
    public static string Title(this ModelKind kind) =>
        kind switch
        {
            ModelKind.Full => "full system, Eq. (6)",
            ModelKind.Phase => "before averaging, Eq. (5)",
            ModelKind.Averaged => "averaged, Eq. (7)",
            ModelKind.Jump => "jump process",
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };

    /// <summary>Whether it has an x and a y, and not only a phase.</summary>
    public static bool HasStates(this ModelKind kind) => kind is ModelKind.Full or ModelKind.Jump;

    /// <summary>Whether its bias falls with the step, so that a <see cref="StepCheck"/> removes it.</summary>
    public static bool HasStepCheck(this ModelKind kind) => kind == ModelKind.Full;
}
