using SisrPhase.Experiments.Inputs;
using SisrPhase.Experiments.Trials;
using SisrPhase.Model;
using static System.FormattableString;

namespace SisrPhase.Experiments.Models;

/// <summary>The model of each distinct system among a network's nodes.</summary>
internal sealed class NodeKinds
{
    private readonly Dictionary<Problem, NodeModel> models;

    public NodeKinds(Problem[] kinds, Connection connection, RunSettings settings, Runner runner)
    {
        OscillatorModel model = settings.Model.Model();
        RequireMemory(connection.Graph.Size, kinds.Length, model);
        RequireOneKernel(kinds);

        // With the kinetic Z, no node needs a simulation of its own.
        bool MayBeKinetic() =>
            !settings.Model.HasStates()
            && kinds[0].Choices.Cycle is null
            && connection.Concerns(settings.Problem.Input)
            && runner.TheoriesOf(settings.Problem).Profile(Sensitivity.Kinetic).OrNull is not null;
        Sensitivity = settings.Sensitivity
            ?? (
                MayBeKinetic() ? Sensitivity.Kinetic
                : settings.Model.HasStates() ? Sensitivity.Hybrid
                : new PhaseReduction(settings with { Rhythm = null }, runner).Sensitivity
            );
        RunSettings common = settings with { Rhythm = null, Sensitivity = Sensitivity };
        All = model.BuildNodes(
            [.. kinds.Select(kind => connection.Posed(common with { Problem = kind }))],
            connection,
            runner
        );
        models = kinds.Zip(All).ToDictionary();
    }

    public IReadOnlyList<NodeModel> All { get; }

    public Sensitivity Sensitivity { get; }

    public NodeModel Of(Problem node) => models[node];

    /// <summary>Each kind of warning about a model or its step, at the first node that has it.</summary>
    public IEnumerable<Warning> Warnings(double step, bool hasInput)
    {
        IEnumerable<(Problem Node, Warning Warning)> all =
            from kind in models
            let dynamics = kind.Value.Dynamics
            from warning in WarningLists.Found([
                .. dynamics.StepWarnings(step, hasInput),
                .. kind.Value.Warnings,
                dynamics.Reader?.Warning,
            ])
            select (kind.Key, warning);
        return all.DistinctBy(one => one.Warning.Code)
            .Select(one => models.Count > 1 ? one.Warning.Within($"At {one.Node}") : one.Warning);
    }

    private static void RequireOneKernel(Problem[] kinds)
    {
        if (kinds.Any(kind => !kind.Kernel.Equals(kinds[0].Kernel)))
        {
            throw new ParameterException(
                kinds[0].Kernel.Name,
                "must be the same for all nodes, which may differ only in their other parameters."
            );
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
                    + Invariant($"and there is {available / 1e9:F1} GB."),
                $"Use fewer nodes, or round their parameters to fewer distinct values."
            );
        }
    }
}
