using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>An experiment that is set up but has not run: its ensemble, and the sums that it will fill.</summary>
internal interface ITrial
{
    Ensemble Ensemble { get; }
}

internal static class Trials
{
    /// <summary>Phases that fill the circle evenly however many are taken, by the golden ratio.</summary>
    public static double SpreadPhase(int index) => Math.Tau * ((0.5 + (index * 0.6180339887498949)) % 1);

    /// <summary>What is doubtful about the step, the model and the phases, under an input of this strength.</summary>
    public static IEnumerable<string> Warnings(RunSettings settings, string? ofStep, double strength, Runner runner)
    {
        OscillatorModel model = settings.Model.Model();
        string?[] all =
        [
            ofStep,
            .. model.Warnings(settings, runner),
            .. model.InputWarnings(settings, strength, runner),
        ];
        return all.OfType<string>();
    }
}
