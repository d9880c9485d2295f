using SisrPhase.FokkerPlanck;
using SisrPhase.Model;

namespace SisrPhase.Experiments;

public sealed partial class Theories
{
    /// <summary>
    /// Solves the Fokker–Planck equation with the quartiles of the spike variable as its levels. That gives the
    /// system's eigenvalue and density even where <see cref="FokkerPlanck"/> has no spikes to count.
    /// </summary>
    public Answer<FokkerPlanckSolution> FokkerPlanckAtQuartiles() =>
        WhyNoFokkerPlanck is { } refusal
            ? new(refusal)
            : FokkerPlanckSolution.SolveInBulk(problem.Diffusion(), problem.Choices.Workspace.Parallel);
}
