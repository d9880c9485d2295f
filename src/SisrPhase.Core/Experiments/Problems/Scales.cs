using SisrPhase.Experiments.Estimation;
using SisrPhase.Experiments.Surveying;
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

    // An input that hardly acts to first order must still be weak, so it is at most this many times the usual one.
    private const double MostOverUsual = 1e4;

    // The paper's Δ_c is 1.26, so its unit of detunings is this share of Δ_c.
    private const double ShareOfLocking = 0.8;

    // The paper's μ Δ_c is so many times D_e. A force stays weak while μ Z is below this share of the frequency.
    private const double LockingOverDiffusion = 6;
    private const double StrongestShare = 0.4;

    // A limit cycle has no noise to drown a small kick. A unit kick moves its phase by this much at most.
    private const double PhaseOfKick = 2;

    private readonly Units units;
    private readonly PhasePortrait? portrait;
    private readonly Lazy<PhaseModel?> measured;

    /// <summary>Without a portrait, the sizes are the paper's own in these units.</summary>
    internal Scales(Units units, PhasePortrait? portrait, Func<PhaseModel?>? measure = null)
    {
        measured = new(() => portrait is null ? null : measure?.Invoke());
        this.units = units;
        this.portrait = portrait;
    }

    /// <summary>The unit of durations, which is about 0.4 of a period. It is 1 for the neuron.</summary>
    public double Time => RoundNumber.ToDigits(units.Time, 2);

    /// <summary>A weak force μ. It is 0.05 for the neuron.</summary>
    public double Force =>
        Weak(ShareByForce, profile => profile.Forcing().Maximum().Value, UsualMu * units.Input / units.Time);

    /// <summary>A force of this shape that is as weak, by its largest effect on the frequency.</summary>
    public double ForceOf(Waveform waveform) =>
        Weak(ShareByForce, profile => profile.Forcing(waveform).LargestSize, UsualMu * units.Input / units.Time);

    /// <summary>A weak coupling μ. It is 0.05 for the neuron.</summary>
    public double Coupling =>
        Weak(ShareByCoupling, profile => profile.Coupling().Antisymmetric().Maximum().Value, UsualMu / units.Time);

    /// <summary>The unit of detunings, of which about 1.25 end the locking. It is 1 for the neuron.</summary>
    public double Detuning =>
        Profile?.Forcing().Maximum().Value is > 0 and var critical
            ? RoundNumber.Down(ShareOfLocking * critical)
            : RoundNumber.ToDigits(1 / units.Input, 1);

    /// <summary>The unit of kicks, of which 0.025 are small and 0.2 large. It is 1 for the neuron.</summary>
    public double Kick
    {
        get
        {
            double greatest =
                portrait?.IsCycleHybrid == true ? 0 : portrait?.Profile.OrNull?.Sensitivity.Max(Math.Abs) ?? 0;
            return RoundNumber.ToDigits(greatest > 0 ? PhaseOfKick / greatest : units.Input, 1);
        }
    }

    /// <summary>Whether they are the paper's own numbers, and do not follow from Z.</summary>
    internal bool AreFixed => portrait is null;

    private PhaseProfile? Profile => measured.Value?.Profile ?? portrait?.Profile.OrNull;

    private double Frequency => measured.Value?.Frequency.Value ?? portrait!.Cycle.Value.Frequency;

    /// <summary>A detuning that lies in the tongue of this Γ_p as the paper's 0.5 does in its own.</summary>
    public static double DetuningWithin(CouplingFunction forcing)
    {
        (double low, double high) = (-forcing.Maximum().Value, -forcing.Minimum().Value);
        double half = (high - low) / 2;
        return half > 0 ? RoundNumber.ToPlaceOf(low + half + (0.5 * ShareOfLocking * half), half / 100) : low;
    }

    /// <summary>A size that the paper gives for its neuron, in one of these units.</summary>
    public static double Times(double size, double unit) => RoundNumber.ToDigits(size * unit, 12);

    /// <summary>
    /// A force that locks against this phase diffusion as the paper's does, if it can and still be weak.
    /// </summary>
    public double ForceAgainst(double diffusion)
    {
        if (Profile is not { } profile || profile.Forcing().Maximum().Value is not (> 0 and var critical))
        {
            return Force;
        }

        double strongest = StrongestShare * Frequency / profile.Sensitivity.Max(Math.Abs);
        return Math.Max(
            Force,
            RoundNumber.ToDigits(Math.Min(LockingOverDiffusion * diffusion / critical, strongest), 1)
        );
    }

    /// <summary>The same, but from a measured phase model if the function gives one.</summary>
    internal Scales Or(Func<PhaseModel?> measure) => new(units, portrait, measure);

    /// <summary>A weak μ for a coupling whose Γ has this largest size.</summary>
    internal double CouplingOf(double reach) => Weak(ShareByCoupling, _ => reach, UsualMu / units.Time);

    private double Weak(double share, Func<PhaseProfile, double> effect, double otherwise)
    {
        double reach = Profile is { } profile ? effect(profile) : 0;
        double mu = reach > 0 ? share * Frequency / reach : otherwise;

        return RoundNumber.ToDigits(Math.Min(mu, MostOverUsual * otherwise), 1);
    }
}
