using SisrPhase.Model;
using SisrPhase.Phase;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>The coupling μ Σ_j w_ij (y_j − y_i) of Eq. (8), in a pair or on a graph.</summary>
/// <param name="mu">μ.</param>
public sealed class Coupling(double mu) : Input(mu)
{
    /// <inheritdoc/>
    public override CouplingFunction Average(PhaseProfile profile) => profile.Coupling();

    internal override double Amplitude(Problem problem) =>
        Math.Abs(problem.RangeOf(Limit.Mu).Check(Mu)) * problem.Units.Input;

    internal override Drive Drive(Problem problem, Graph? graph = null)
    {
        bool mayRepel = Mu < 0 || graph?.HasNegativeWeight == true;
        return new DiffusiveDrive(
            (float)Mu,
            problem.Variables[problem.Input],
            mayRepel ? problem.Units.Furthest : null
        );
    }

    internal override Drive AveragedDrive(PhaseProfile profile) => new AveragedDrive(Mu, Average(profile));

    /// <summary>How the averaged models of a network's nodes feel it.</summary>
    internal Drive AveragedDrive(FourierModes[] nodes) => new FourierDrive((float)Mu, nodes);
}
