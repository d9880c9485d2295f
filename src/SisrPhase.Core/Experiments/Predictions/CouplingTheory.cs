using SisrPhase.Experiments.Inputs;
using SisrPhase.Model;
using SisrPhase.Phase;

namespace SisrPhase.Experiments;

/// <summary>What phase reduction makes of a coupling between two like oscillators.</summary>
public sealed class CouplingTheory
{
    private readonly CouplingFunction undelayed;
    private readonly double delay;

    /// <summary>Averages the coupling with the settings' sensitivity.</summary>
    /// <exception cref="NoAnswerException">
    /// There is no cycle, or that sensitivity lacks one of the variables.
    /// </exception>
    public CouplingTheory(RunSettings settings, Coupling coupling, Runner runner)
        : this(runner.Resolve(settings.Problem), coupling, new PhaseReduction(settings, runner)) { }

    /// <summary>Averages the coupling with a phase model's Z and orbit.</summary>
    /// <exception cref="NoAnswerException">The model lacks one of the variables.</exception>
    public CouplingTheory(PhaseModel model, Coupling coupling)
        : this(new RunSettings(Problem.Of(model)), coupling, new Runner(threads: 1)) { }

    internal CouplingTheory(Problem problem, Coupling coupling, PhaseReduction reduction)
    {
        var connection = new Connection(coupling, [problem], graph: null);
        PhaseModel model = reduction.SourceOf(connection.Scope).Value;
        CouplingOnCycle onCycle = CouplingOnCycle.Of(connection, problem, model).Value;
        (undelayed, delay) = (onCycle.Average(), coupling.Delay);
        (SharedNoise, Doubt) = (onCycle.SharedNoise, model.Omission);
        Diagnostics = WarningLists.Found([.. connection.Warnings, Doubt]);
    }

    /// <summary>Where a formula may not mean what it says, or Z leaves out part of its effect.</summary>
    public IReadOnlyList<Warning> Diagnostics { get; } = [];

    internal CouplingFunction? SharedNoise { get; }

    internal Warning? Doubt { get; }

    /// <summary>Γ(φ) = ⟨Z(θ) · G(X(θ), X(θ − φ − ωτ))⟩, for oscillators of the frequency ω.</summary>
    public CouplingFunction Gamma(double frequency) => delay > 0 ? undelayed.Shifted(frequency * delay) : undelayed;
}
