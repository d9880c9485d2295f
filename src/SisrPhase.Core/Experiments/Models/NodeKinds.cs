using SisrPhase.Escape;
using SisrPhase.Model;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments;

/// <summary>The model of each distinct neuron of a network.</summary>
internal sealed class NodeKinds
{
    // A phase model's step is 0.013 rad, twice as wide as one of these cells.
    private const int Cells = 1024;

    // With more noises than this, tables are interpolated between anchors that are 20% apart.
    private const int MostSolved = 8;
    private const int AnchorGaps = 44;

    private readonly Dictionary<Neuron, NodeModel> models;

    public NodeKinds(IReadOnlyList<Neuron> neurons, RunSettings settings, Runner runner)
    {
        Neuron[] kinds = [.. neurons.Distinct()];
        RequireMemory(neurons.Count, kinds.Length, settings.Model.Model());
        bool interpolates = kinds.DistinctBy(neuron => neuron.Noise).Count() > MostSolved;
        Answer<WellTable> Tabulate(double noise) =>
            interpolates && CubicWell.Covers(noise) ? new(InterpolatedWells(noise, runner)) : runner.Wells(noise);

        var built = new NodeModel[kinds.Length];
        int done = 0;
        void Build(int kind)
        {
            built[kind] = BuildNode(kinds[kind], new Theories(kinds[kind], Tabulate, Cells), settings, runner);
            runner.Report("nodes", (double)Interlocked.Increment(ref done) / kinds.Length);
        }

        new Workers(runner.Threads, runner.Cancellation).For(kinds.Length, Build);
        All = built;
        models = kinds.Zip(built).ToDictionary();
        Warning = (
            from kind in kinds
            from warning in models[kind].Warnings.OfType<string>()
            select $"At {Describe(kind)}: {warning}"
        ).FirstOrDefault();
    }

    public IReadOnlyList<NodeModel> All { get; }

    /// <summary>Why a model is out of its range, at the first node where one is.</summary>
    public string? Warning { get; }

    public NodeModel Of(Neuron neuron) => models[neuron];

    /// <summary>From the four nearest of anchors that span the theory's range of noise.</summary>
    public static WellTable InterpolatedWells(double noise, Runner runner)
    {
        double gap = Math.Log(CubicWell.MostNoise / CubicWell.LeastNoise) / AnchorGaps;
        int below = (int)(Math.Log(noise / CubicWell.LeastNoise) / gap);
        int first = Math.Clamp(below - 1, 0, AnchorGaps - 3);
        double NoiseOf(int anchor) => Math.Min(CubicWell.LeastNoise * Math.Exp(anchor * gap), CubicWell.MostNoise);
        WellTable[] anchors = [.. Enumerable.Range(first, 4).Select(anchor => runner.Wells(NoiseOf(anchor)).Value)];
        return WellTable.Between(new CubicWell(noise), anchors);
    }

    private static string Describe(Neuron neuron) => Invariant($"a = {neuron.A} and noise = {neuron.Noise}");

    private static NodeModel BuildNode(Neuron neuron, Theories theories, RunSettings settings, Runner runner)
    {
        // With the kinetic Z, no node needs a simulation of its own.
        RunSettings own = settings with
        {
            Neuron = neuron,
            Rhythm = null,
            Sensitivity = settings.Sensitivity ?? Sensitivity.Kinetic,
        };
        try
        {
            return settings.Model.Model().BuildNode(own, theories, runner);
        }
        catch (NoAnswerException error)
        {
            throw new NoAnswerException($"A node with {Describe(neuron)} needs --model full. {error.Message}");
        }
    }

    private static void RequireMemory(int size, int kinds, OscillatorModel model)
    {
        double needed = (size * model.BytesPerNode) + (kinds * model.BytesPerKind);
        double available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (needed > available)
        {
            throw new NoAnswerException(
                Invariant($"{size} nodes of {kinds} kinds need about {needed / 1e9:F1} GB, ")
                    + Invariant($"and there is {available / 1e9:F1} GB. ")
                    + "Use fewer nodes, or round a and noise to fewer distinct values."
            );
        }
    }
}
