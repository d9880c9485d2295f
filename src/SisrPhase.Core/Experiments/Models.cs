using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>Builds the model that a run asks for, and measures what it needs.</summary>
internal static class Models
{
    /// <summary>The averaged model is built without a profile only where a drive supplies Γ.</summary>
    public static Dynamics DynamicsOf(this Runner runner, RunSettings settings, bool drivenByAverage = false)
    {
        Neuron neuron = settings.Neuron;
        if (!settings.IsPhaseModel)
        {
            return settings.Model == ModelKind.Full ? new FullDynamics(neuron, settings.Step) : new JumpDynamics(neuron, runner.Wells(neuron.Noise), settings.Step);
        }

        double spikePhase = runner.Adjoint(neuron).JumpPhases[0];
        Rhythm rhythm = runner.RhythmOf(settings);
        return new PhaseDynamics(rhythm.Frequency, rhythm.Diffusion, spikePhase, drivenByAverage ? null : runner.Profile(neuron), settings.Step);
    }

    /// <summary>
    /// ω_e and D_e of the model and step being run: an error of 0.001 in ω_e would move Δ by 0.02 at μ = 0.05.
    /// The phase models take the full model's, as the paper does.
    /// </summary>
    public static Rhythm RhythmOf(this Runner runner, RunSettings settings)
    {
        if (settings.Rhythm is { } given)
        {
            return given;
        }

        if (settings.Model == ModelKind.Jump)
        {
            return new Rhythm(runner.Kinetic(settings.Neuron).Frequency, runner.Kinetic(settings.Neuron).Diffusion);
        }

        var free = new RunSettings(settings.Neuron) { Step = settings.IsPhaseModel ? null : settings.Step, Seed = settings.Seed };
        if (settings.Calibration is var (paths, duration, seed))
        {
            free = free with { Paths = paths, Duration = duration, Seed = seed };
        }

        return RhythmOf(runner.Free(free));
    }

    public static Rhythm RhythmOf(FreeRun run) => run is { Frequency: { } frequency, Diffusion: { } diffusion }
        ? new Rhythm(frequency.Value, diffusion.Value)
        : throw new NoAnswerException($"There is no oscillation to measure: the neuron fired too rarely. Lower a or raise the noise.");

    /// <summary>Where the theory behind a reduced model is out of its range.</summary>
    public static IReadOnlyList<string> ModelWarnings(this Runner runner, RunSettings settings) => settings.Model switch
    {
        ModelKind.Full => [],
        ModelKind.Jump => NoAnswerException.OrNull(() => runner.Kinetic(settings.Neuron))?.Warnings ?? [],
        _ => runner.Matching(settings.Neuron).Warnings,
    };

    /// <summary>The same for a run that reports phases, which are read off the distance-matching cycle.</summary>
    public static IReadOnlyList<string> PhaseWarnings(this Runner runner, RunSettings settings) =>
    [
        .. runner.ModelWarnings(settings).Union(NoAnswerException.OrNull(() => runner.Matching(settings.Neuron))?.Warnings
            ?? ["Distance matching finds no cycle here, so phases are read against an oscillation from fold to fold. They mean little if the neuron is silent."]),
    ];

    /// <summary>A free run, shared by everything that asks for the same one.</summary>
    public static FreeRun Free(this Runner runner, RunSettings settings) => runner.Once(settings, () => new FreeRun(settings, runner));

    /// <summary>Phases that fill the circle evenly however many are taken, by the golden ratio.</summary>
    public static double SpreadPhase(int index) => Math.Tau * ((0.5 + (index * 0.6180339887498949)) % 1);
}
