using SisrPhase.Escape;
using SisrPhase.Model;
using SisrPhase.Phase;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments;

/// <summary>One node's model. Only the averaged one has spectra.</summary>
internal sealed record NodeModel(Dynamics Dynamics, Spectra? Spectra = null, string? Warning = null);

/// <summary>Builds the models of unlike nodes. The reduced ones come from the kinetic theory, so no node needs a simulation of its own.</summary>
internal static class NodeModels
{
    // A phase model's step is 0.013 rad, twice as wide as one of these cells.
    private const int Cells = 1024;

    // With more noises than this, tables are interpolated between anchors that are 20% apart and span the theory's range.
    private const int MostSolved = 8;
    private const int AnchorGaps = 44;

    public static NodeModel[] Build(Neuron[] kinds, RunSettings settings, Runner runner)
    {
        bool interpolate = kinds.DistinctBy(neuron => neuron.Noise).Count() > MostSolved;
        var models = new NodeModel[kinds.Length];
        int built = 0;
        new Workers(runner.Threads, runner.Cancellation).For(kinds.Length, i =>
        {
            Neuron neuron = kinds[i];
            models[i] = settings.Model == ModelKind.Full ? Full(neuron, settings) : Reduced(neuron, settings, runner, interpolate);
            runner.Report("nodes", (double)Interlocked.Increment(ref built) / kinds.Length);
        });
        return models;
    }

    public static WellTable InterpolatedWells(double noise, Runner runner)
    {
        double gap = Math.Log(WellTable.MostNoise / WellTable.LeastNoise) / AnchorGaps;
        int first = Math.Clamp((int)(Math.Log(noise / WellTable.LeastNoise) / gap) - 1, 0, AnchorGaps - 3);
        return WellTable.Between(noise, [.. Enumerable.Range(first, 4).Select(k => runner.Wells(Math.Min(WellTable.LeastNoise * Math.Exp(k * gap), WellTable.MostNoise)))]);
    }

    private static string Where(Neuron neuron) => Invariant($"a = {neuron.A} and noise = {neuron.Noise}");

    private static string? At(Neuron neuron, IEnumerable<string?> warnings) =>
        warnings.OfType<string>().Select(warning => $"At {Where(neuron)}: {warning}").FirstOrDefault();

    private static NodeModel Full(Neuron neuron, RunSettings settings)
    {
        var dynamics = new FullDynamics(neuron, settings.Step);
        return new NodeModel(dynamics, Warning: At(neuron, [dynamics.Frame.Doubt]));
    }

    private static NodeModel Reduced(Neuron neuron, RunSettings settings, Runner runner, bool interpolate)
    {
        try
        {
            WellTable wells = interpolate && neuron.Noise is >= WellTable.LeastNoise and <= WellTable.MostNoise ? InterpolatedWells(neuron.Noise, runner) : runner.Wells(neuron.Noise);
            if (settings.Model == ModelKind.Jump)
            {
                var dynamics = new JumpDynamics(neuron, wells, settings.Step);
                IReadOnlyList<string> warnings = Doubts.JumpWarnings(() => new KineticTheory(neuron, wells));
                return new NodeModel(dynamics, Warning: At(neuron, [.. warnings, dynamics.Frame.Doubt]));
            }

            var theory = new KineticTheory(neuron, wells);
            var profile = new PhaseProfile(theory.Pieces(), Cells);
            bool averaged = settings.Model == ModelKind.Averaged;
            return new NodeModel(
                new PhaseDynamics(theory.Frequency, theory.Diffusion, theory.SpikePhase, averaged ? null : profile, settings.Step),
                averaged ? new Spectra(profile) : null,
                At(neuron, theory.Warnings));
        }
        catch (NoAnswerException error)
        {
            throw new NoAnswerException($"A node with {Where(neuron)} needs --model full. {error.Message}");
        }
    }
}
