using SisrPhase.Model;
using static System.FormattableString;

namespace SisrPhase.Experiments;

/// <summary>The model of each distinct system among a network's nodes.</summary>
internal sealed class NodeKinds
{
    private readonly Dictionary<ISystem, NodeModel> models;

    public NodeKinds(IReadOnlyList<ISystem> nodes, RunSettings settings, Runner runner)
    {
        ISystem[] kinds = [.. nodes.Distinct()];
        OscillatorModel model = settings.Model.Model();
        RequireMemory(nodes.Count, kinds.Length, model);

        // With the kinetic Z, no node needs a simulation of its own.
        Theories first = runner.TheoriesOf(kinds[0]);
        bool hasKinetic =
            kinds[0] is Neuron || (!model.HasStates && first.Profile(Sensitivity.Kinetic).OrNull is not null);
        RunSettings common = settings with
        {
            Rhythm = null,
            Sensitivity = settings.Sensitivity ?? (hasKinetic ? Sensitivity.Kinetic : Sensitivity.Hybrid),
        };

        All = model.BuildNodes([.. kinds.Select(common.For)], runner);
        models = kinds.Zip(All).ToDictionary();
        Warning = (
            from kind in kinds
            from warning in models[kind].Warnings.OfType<string>()
            select $"At {Describe(kind)}: {warning}"
        ).FirstOrDefault();
    }

    public IReadOnlyList<NodeModel> All { get; }

    /// <summary>Why a model is out of its range, at the first node where one is.</summary>
    public string? Warning { get; }

    public NodeModel Of(ISystem node) => models[node];

    public static string Describe(ISystem system) =>
        system is Neuron neuron ? Invariant($"a = {neuron.A} and noise = {neuron.Noise}") : $"{system}";

    private static void RequireMemory(int size, int kinds, OscillatorModel model)
    {
        double needed = (size * model.BytesPerNode) + (kinds * model.BytesPerKind);
        double available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (needed > available)
        {
            throw new NoAnswerException(
                Invariant($"{size} nodes of {kinds} kinds need about {needed / 1e9:F1} GB, ")
                    + Invariant($"and there is {available / 1e9:F1} GB. ")
                    + "Use fewer nodes, or round their parameters to fewer distinct values."
            );
        }
    }
}
