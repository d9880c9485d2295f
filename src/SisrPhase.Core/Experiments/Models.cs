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

        return RhythmOf(runner.Calibration(settings));
    }

    /// <summary>The free run of the full model that measures ω_e and D_e for these settings.</summary>
    public static FreeRun Calibration(this Runner runner, RunSettings settings)
    {
        var free = new RunSettings(settings.Neuron) { Step = settings.IsPhaseModel ? null : settings.Step, Seed = settings.Seed };
        if (settings.Calibration is var (paths, duration, seed))
        {
            free = free with { Paths = paths, Duration = duration, Seed = seed };
        }

        return runner.Free(free);
    }

    public static Rhythm RhythmOf(FreeRun run) => run is { Frequency: { } frequency, Diffusion: { } diffusion }
        ? new Rhythm(frequency.Value, diffusion.Value) { FrequencyError = frequency.StandardError ?? 0, DiffusionError = diffusion.StandardError ?? 0 }
        : throw new NoAnswerException($"The neuron fired too rarely to measure omega_e and D_e. Give --omega-e and --diffusion, or --frequency in place of --detuning.");

    /// <summary>A free run, shared by everything that asks for the same one.</summary>
    public static FreeRun Free(this Runner runner, RunSettings settings) => runner.Once(settings, () => new FreeRun(settings, runner));

    /// <summary>Phases that fill the circle evenly however many are taken, by the golden ratio.</summary>
    public static double SpreadPhase(int index) => Math.Tau * ((0.5 + (index * 0.6180339887498949)) % 1);
}
