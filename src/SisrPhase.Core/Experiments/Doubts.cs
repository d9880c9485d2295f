using SisrPhase.Escape;
using SisrPhase.Hybrid;
using SisrPhase.Model;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments;

/// <summary>Why a model, or the phases read from it, may not stand for the neuron.</summary>
internal static class Doubts
{
    public static IReadOnlyList<string> StepWarnings(this Dynamics dynamics, Clock clock, bool hasInput) =>
        dynamics.DoubtAbout(clock.Pace.Step, hasInput) is { } doubt ? [doubt] : [];

    /// <summary>Where the cycle that the adjoint equation is solved on is out of its range. A limit cycle is exact.</summary>
    public static IReadOnlyList<string> CycleWarnings(this Runner runner, Neuron neuron) =>
        NeuronHybrid.IsNoiseless(neuron) ? [] : runner.Matching(neuron).Warnings;

    /// <summary>What a reduced model rests on: the kinetic theory, or the hybrid cycle and a measured rhythm.</summary>
    public static IReadOnlyList<string> ModelWarnings(this Runner runner, RunSettings settings) => settings.Model switch
    {
        ModelKind.Full => [],
        ModelKind.Jump => JumpWarnings(() => runner.Kinetic(settings.Neuron)),
        _ => [.. runner.CycleWarnings(settings.Neuron), .. runner.CalibrationWarnings(settings)],
    };

    /// <summary>The jump process also runs where its theory has no answer, and is then no better than that theory.</summary>
    public static IReadOnlyList<string> JumpWarnings(Func<KineticTheory> theory)
    {
        try
        {
            return theory().Warnings;
        }
        catch (NoAnswerException none)
        {
            return [$"The jump process may not stand for the neuron, as its theory has no answer here. {none.Message}"];
        }
    }

    /// <summary>The same for a run that reports phases, and has an input of this strength.</summary>
    public static IEnumerable<string> InputWarnings(this Runner runner, RunSettings settings, double strength)
    {
        IEnumerable<string?> ofInput = settings.IsPhaseModel
            ? [StrongInput(runner, settings, strength)]
            : [runner.Frame(settings.Neuron).Doubt, BeyondTables(settings, strength)];
        return runner.ModelWarnings(settings).Concat(ofInput.OfType<string>());
    }

    /// <summary>What a figure, which also draws the paper's theory, rests on.</summary>
    public static IEnumerable<string> FigureWarnings(this Runner runner, RunSettings settings)
    {
        IReadOnlyList<string> ofModel = settings.IsPhaseModel ? [] : runner.ModelWarnings(settings);
        return ofModel.Concat(NoAnswerException.OrNull(() => runner.Passage(settings.Neuron))?.Warnings ?? []);
    }

    private static IEnumerable<string> CalibrationWarnings(this Runner runner, RunSettings settings) => settings.Rhythm is null
        ? runner.Calibration(settings).Warnings.Select(warning => $"In the run that measures omega_e and D_e: {warning}")
        : [];

    // The jump process is tabulated a little beyond |x| = 2, and a slow input holds the neuron near x = −a − input.
    private static string? BeyondTables(RunSettings settings, double strength) =>
        settings.Model == ModelKind.Jump && Math.Abs(settings.Neuron.A) + strength > 2
            ? "The input is so strong that it may carry y beyond the jump process's tables. Use --model full."
            : null;

    private static string? StrongInput(Runner runner, RunSettings settings, double strength)
    {
        double pull = strength * runner.Profile(settings.Neuron).Sensitivity.Max(Math.Abs) / runner.RhythmOf(settings).Frequency;
        return pull > 1
            ? Invariant($"The input is not weak: mu Z_y reaches {pull:G2} times omega_e, and the phase models are first order in it. Use --model full or jump.")
            : null;
    }
}
