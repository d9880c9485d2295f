using SisrPhase.Escape;
using SisrPhase.Model;
using SisrPhase.Phase;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Surveying;

/// <summary>What a problem's parts depend on, beside its system.</summary>
/// <param name="Stepper">What takes the steps of its full model.</param>
/// <param name="Workspace">What it may use to find them.</param>
/// <param name="Cycle">The cycle that was asked for, if any.</param>
internal sealed record ProblemChoices(Stepper Stepper, Workspace Workspace, CycleKind? Cycle = null);

/// <summary>What a runner lends to the problems that it runs.</summary>
/// <param name="Parallel">Its threads, and what cancels them.</param>
/// <param name="CubicWells">Gives the neuron's table of wells for a noise, so that neurons can share it.</param>
/// <param name="ProfileCells">The resolution of phase profiles.</param>
internal sealed record Workspace(
    ParallelOptions Parallel,
    Func<double, Answer<WellTable>> CubicWells,
    int ProfileCells = PhaseProfile.FineCells
)
{
    /// <summary>For a problem that no runner has taken up.</summary>
    public static Workspace Alone { get; } =
        new(new ParallelOptions { MaxDegreeOfParallelism = 1 }, CubicWell.Tabulate);
}
