using SisrPhase.Cli.Input;
using SisrPhase.Experiments;

namespace SisrPhase.Cli.Commands;

/// <summary>The settings of a run that a prediction stands beside.</summary>
internal static class PredictedRun
{
    /// <summary>Kicks would take each spike of a burst for a turn, so a burster keeps its cycle's Z.</summary>
    public static RunSettings In(Settings settings, Runner runner)
    {
        RunSettings run = settings.Run();
        bool isOpen = run is { Sensitivity: null, Model: ModelKind.Full } && !settings.Has(Measurements.Option);
        return isOpen && runner.TheoriesOf(run.Problem).SpikesPerCycle > 1
            ? run with
            {
                Sensitivity = Sensitivity.Hybrid,
            }
            : run;
    }
}
