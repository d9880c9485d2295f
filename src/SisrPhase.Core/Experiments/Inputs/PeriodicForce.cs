using SisrPhase.Model;
using SisrPhase.Phase;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>The force μ sin Ωt of Eq. (6).</summary>
/// <param name="mu">μ.</param>
/// <param name="frequency">Ω.</param>
public sealed class PeriodicForce(double mu, double frequency) : Input(mu)
{
    /// <summary>Ω.</summary>
    public double Frequency => frequency;

    /// <inheritdoc/>
    public override CouplingFunction Average(PhaseProfile profile) => profile.Forcing();

    internal override double Amplitude(Problem problem)
    {
        problem.RangeOf(Limit.Frequency).Check(frequency);
        return Math.Abs(problem.RangeOf(Limit.Mu).Check(Mu));
    }

    internal override Drive Drive(Problem problem, Graph? graph = null) => new SineDrive(Mu, frequency);

    internal override Drive AveragedDrive(PhaseProfile profile) => new AveragedDrive(Mu, Average(profile), frequency);
}
