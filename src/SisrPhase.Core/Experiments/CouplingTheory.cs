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
    {
        Problem problem = runner.Resolve(settings.Problem);
        PhaseReduction reduction = PhaseReduction.Of(runner.Resolve(settings), runner);
        delay = coupling.Delay;
        var connection = new Connection(coupling, [problem], graph: null);
        CouplingOnCycle onCycle = CouplingOnCycle.Of(connection, problem, reduction).Value;
        (undelayed, SharedNoise, Doubt) = (onCycle.Average(), onCycle.SharedNoise, onCycle.Doubt);
        Diagnostics = WarningLists.Found([.. connection.Warnings, Doubt]);
    }

    /// <summary>Where a formula may not mean what it says, or Z leaves out part of its effect.</summary>
    public IReadOnlyList<Warning> Diagnostics { get; } = [];

    internal CouplingFunction? SharedNoise { get; }

    internal Warning? Doubt { get; }

    /// <summary>Γ(φ) = ⟨Z(θ) · G(X(θ), X(θ − φ − ωτ))⟩, for oscillators of the frequency ω.</summary>
    public CouplingFunction Gamma(double frequency) => delay > 0 ? undelayed.Shifted(frequency * delay) : undelayed;
}
