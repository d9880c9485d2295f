using SisrPhase.Experiments.Trials;

namespace SisrPhase.Experiments.Models;

/// <summary>The model that each kind names.</summary>
internal static class OscillatorModels
{
    public static OscillatorModel Model(this ModelKind kind) =>
        kind switch
        {
            ModelKind.Full => new FullModel(),
            ModelKind.Phase => new PhaseEquation(),
            ModelKind.Averaged => new AveragedModel(),
            ModelKind.Jump => new JumpModel(),
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };
}
