using System.ComponentModel;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

public sealed partial class Coupling
{
    /// <summary>Whether it is just that of Eq. (8), with no delay and no common noise.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public bool IsPapers => Formulas.Count == 0 && Delay == 0 && CommonNoise.Count == 0;

    /// <summary>Short for <see cref="PhaseReduction.WeakMu"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public double WeakMu(RunSettings settings, Graph? graph, Runner runner) =>
        new PhaseReduction(settings, runner).WeakMu(this, graph);
}
