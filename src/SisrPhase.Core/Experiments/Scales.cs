using SisrPhase.Model;
using SisrPhase.Phase;

namespace SisrPhase.Experiments;

/// <summary>
/// Sizes of inputs and runs that do to a system what the paper's do to its neuron. Each is found when it is asked for.
/// </summary>
public sealed class Scales
{
    // The paper's force and coupling can change the frequency by these shares of it.
    private const double ShareByForce = 0.025;
    private const double ShareByCoupling = 0.014;
    private const double UsualMu = 0.05;

    // Null for the neuron.
    private readonly Survey? survey;
    private readonly Theories theories;

    internal Scales(Survey? survey, Theories theories)
    {
        this.survey = survey;
        this.theories = theories;
    }

    /// <summary>The unit of durations, which is about 0.4 of a period. It is 1 for the neuron.</summary>
    public double Time => RoundNumber.ToDigits(Units.Time, 2);

    /// <summary>A weak force μ. It is 0.05 for the neuron.</summary>
    public double Force => Weak(ShareByForce, profile => profile.Forcing(), UsualMu * Units.Input / Units.Time);

    /// <summary>A weak coupling μ. It is 0.05 for the neuron.</summary>
    public double Coupling =>
        Weak(ShareByCoupling, profile => profile.Coupling().Antisymmetric(), UsualMu / Units.Time);

    /// <summary>The unit of detunings, of which about 1.25 end the locking. It is 1 for the neuron.</summary>
    public double Detuning =>
        Profile?.Forcing().Maximum().Value is > 0 and var critical
            ? RoundNumber.Down(0.8 * critical)
            : RoundNumber.ToDigits(1 / Units.Input, 1);

    /// <summary>The unit of kicks, of which 0.025 are small and 0.2 large. It is 1 for the neuron.</summary>
    public double Kick
    {
        get
        {
            // A limit cycle has no noise to drown a small kick, and the largest moves its phase by 0.4.
            double greatest = theories.IsCycleHybrid ? 0 : Profile?.Sensitivity.Max(Math.Abs) ?? 0;
            return RoundNumber.ToDigits(greatest > 0 ? 2 / greatest : Units.Input, 1);
        }
    }

    private Units Units => survey?.Units ?? Units.OfNeuron;

    private PhaseProfile? Profile => survey is null ? null : theories.Profile(Sensitivity.Hybrid).OrNull;

    /// <summary>A size that the paper gives for its neuron, in one of these units.</summary>
    public static double Times(double size, double unit) => RoundNumber.ToDigits(size * unit, 12);

    private double Weak(double share, Func<PhaseProfile, CouplingFunction> effect, double otherwise)
    {
        double reach = Profile is { } profile ? effect(profile).Maximum().Value : 0;
        double mu = reach > 0 ? share * theories.Cycle.Value.Frequency / reach : otherwise;

        // An input that hardly acts to first order must still be weak.
        return RoundNumber.ToDigits(Math.Min(mu, 1e4 * otherwise), 1);
    }
}
