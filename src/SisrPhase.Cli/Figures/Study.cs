using SisrPhase.Experiments;
using SisrPhase.Model;
using SisrPhase.Phase;
using SisrPhase.Simulation;

namespace SisrPhase.Cli.Figures;

/// <summary>What the figures share. Each experiment's noise follows from its name, so a figure is the same alone as among others.</summary>
internal sealed class Study(RunSettings settings, bool quick, double scale, Runner runner)
{
    public const double ForcingStrength = 0.05;

    public const string SizesInWords = "128 to 1024 paths to t = 500 at most, and 64 to 256 with --quick";

    public Runner Runner => runner;

    public Neuron Neuron => settings.Neuron;

    public bool Quick => quick;

    /// <summary>The model asked for.</summary>
    public ModelKind Model => settings.Model;

    /// <summary>The nearest model to it that has an x and a y: jump or full.</summary>
    public ModelKind StateModel => Model == ModelKind.Jump ? ModelKind.Jump : ModelKind.Full;

    /// <summary>The paths or pairs of one experiment, times --scale. An error needs at least two.</summary>
    public int Size(int usual, int? quick = null) => Math.Max((int)Math.Round(scale * (Quick ? quick ?? usual : usual)), 2);

    /// <summary>The free run that measures the jump positions, ω_e and D_e.</summary>
    public FreeRun Free(ModelKind model) => runner.Free(Run("free", model, Size(1024, quick: 256), quick ? 250 : 500));

    /// <summary>The direct measurement of Z_y.</summary>
    public KickResponse Kicks(ModelKind model)
    {
        RunSettings run = Run("kicks", model, Size(256, quick: 64), 1) with { Rhythm = model is ModelKind.Phase or ModelKind.Averaged ? Rhythm(model) : null };
        return runner.Once(run, () => new KickResponse(run, [0.025, 0.05, 0.1, 0.2], 32, runner));
    }

    /// <summary>An ensemble forced at a detuning, with the paper's μ.</summary>
    public ForcedRun Forced(ModelKind model, double detuning, int paths, double duration)
    {
        RunSettings run = Calibrated($"forced {model} {detuning}", model, paths, duration);
        return runner.Once(run, () => ForcedRun.Detuned(run, ForcingStrength, detuning, runner));
    }

    /// <summary>Coupled pairs, run to t = 500.</summary>
    public CoupledRun Pairs(ModelKind model, double mu)
    {
        RunSettings run = Calibrated($"pairs {model} {mu}", model, Size(1024, quick: 128), 500);
        return runner.Once(run, () => new CoupledRun(run, mu, runner));
    }

    /// <summary>Eq. (9) with the measured D_e.</summary>
    public AveragedEquation PairEquation(ModelKind model, double mu) => new(runner.Profile(Neuron).Coupling().Antisymmetric(), mu, 0, 2 * Rhythm(model).Diffusion);

    /// <summary>Settings for one experiment. --dt applies to the model asked for.</summary>
    public RunSettings Run(string name, ModelKind model, int paths, double duration) => new(Neuron)
    {
        Model = model,
        Step = model == Model ? settings.Step : null,
        Paths = paths,
        Duration = duration,
        Seed = new Seed(settings.Seed).Child(name).Value,
    };

    /// <summary>The same with ω_e and D_e, as forcing and phase models need.</summary>
    private RunSettings Calibrated(string name, ModelKind model, int paths, double duration) => Run(name, model, paths, duration) with { Rhythm = Rhythm(model) };

    /// <summary>ω_e and D_e: measured on the full model, or exact for the jump process. A phase model takes those of the state model.</summary>
    public Rhythm Rhythm(ModelKind model)
    {
        ModelKind source = model is ModelKind.Full or ModelKind.Jump ? model : StateModel;
        return source == ModelKind.Jump ? runner.RhythmOf(new RunSettings(Neuron) { Model = source }) : Models.RhythmOf(Free(source));
    }
}
