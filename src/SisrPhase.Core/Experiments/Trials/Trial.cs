using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>An experiment that is set up but has not run: its ensemble, and the sums that it will fill.</summary>
internal abstract class Trial(RunSettings settings, Runner runner)
{
    // The fractional part of the golden ratio.
    private const double GoldenTurn = 0.6180339887498949;

    public RunSettings Settings { get; } = runner.Resolve(settings);

    public Runner Runner => runner;

    public Problem Problem => Settings.Problem;

    public OscillatorModel Model => Settings.Model.Model();

    public Dynamics Dynamics { get; protected init; } = null!;

    public Ensemble Ensemble { get; protected init; } = null!;

    public Clock Clock => Ensemble.Clock;

    /// <summary>Phases that fill the circle evenly however many are taken.</summary>
    public static double SpreadPhase(int index) => Math.Tau * ((0.5 + (index * GoldenTurn)) % 1);

    /// <summary>Why the step, the model or the phases may mislead, in a run that reports phases.</summary>
    public Warning[] Warnings(Input? input) =>
        WarningLists.Found([
            .. Dynamics.StepWarnings(Clock.Schedule.Step, hasInput: input is not (null or Coupling { Mu: 0 })),
            .. Model.Warnings(Settings, runner),
            Dynamics.Reader?.Warning,
            .. input is null ? [] : Model.InputWarnings(Settings, input, runner),
        ]);
}
