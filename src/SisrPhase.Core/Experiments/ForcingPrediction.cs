using SisrPhase.Model;
using SisrPhase.Phase;
using static System.FormattableString;

namespace SisrPhase.Experiments;

/// <summary>
/// What the averaged equation (7) predicts for a <see cref="ForcedRun"/>. A value is null where the neuron has no
/// rhythm or no cycle to give it.
/// </summary>
public sealed class ForcingPrediction
{
    private readonly double mu;
    private readonly Limit detunings;
    private readonly Lazy<CouplingFunction?> coupling;
    private readonly Lazy<AveragedEquation?> equation;

    private ForcingPrediction(RunSettings settings, double mu, Runner runner)
    {
        this.mu = mu;
        detunings = Limit.Detuning.For(settings.System);
        Rhythm = runner.RhythmOf(settings).OrNull;

        coupling = new(() => runner.ProfileOf(settings).OrNull?.Forcing());
        equation = new(SetUpEquation);
    }

    /// <summary>Ω.</summary>
    public double ForcingFrequency { get; private init; }

    /// <summary>Δ = (ω_e − Ω)/μ. A frequency with no force has none.</summary>
    public double? Detuning { get; private init; }

    /// <summary>ω_e and D_e of the model and step that is forced.</summary>
    public Rhythm? Rhythm { get; }

    /// <summary>Eq. (7) itself.</summary>
    public AveragedEquation? Equation => equation.Value;

    /// <summary>Its fixed points without noise.</summary>
    public IReadOnlyList<LockedState> LockedStates => Equation?.LockedStates() ?? [];

    /// <summary>The φ at which it locks.</summary>
    public double? StablePhase => PhaseOf(stable: true);

    /// <summary>The φ past which it slips.</summary>
    public double? UnstablePhase => PhaseOf(stable: false);

    /// <summary>The long-run mean of dφ/dt, with noise.</summary>
    public double? Drift => Equation?.MeanDrift();

    /// <summary>The least and greatest Ω that lock at this μ: ω_e ∓ |μ| Δ_c.</summary>
    public (double Low, double High)? Tongue
    {
        get
        {
            if (Rhythm is null || coupling.Value is not { } gamma)
            {
                return null;
            }

            double reach = Math.Abs(mu) * gamma.Maximum().Value;
            return (Rhythm.Frequency - reach, Rhythm.Frequency + reach);
        }
    }

    /// <summary>For a force of frequency Ω.</summary>
    public static ForcingPrediction AtFrequency(RunSettings settings, double mu, double frequency, Runner runner)
    {
        Limit.Mu.For(settings.System).Check(mu);
        Limit.Frequency.For(settings.System).Check(frequency);
        double? natural = runner.RhythmOf(settings).OrNull?.Frequency;
        return new ForcingPrediction(settings, mu, runner)
        {
            ForcingFrequency = frequency,
            Detuning = mu == 0 ? null : (natural - frequency) / mu,
        };
    }

    /// <summary>For a force of frequency Ω = ω_e − μΔ.</summary>
    /// <exception cref="NoAnswerException">The neuron does not oscillate.</exception>
    public static ForcingPrediction AtDetuning(RunSettings settings, double mu, double detuning, Runner runner)
    {
        double offset = Limit.Mu.For(settings.System).Check(mu) * Limit.Detuning.For(settings.System).Check(detuning);
        double natural = runner.RhythmOf(settings).Value.Frequency;
        if (offset >= natural)
        {
            string side = mu > 0 ? "below" : "above";
            throw new ParameterException(
                "detuning",
                Invariant($"must be {side} omega_e/mu = {natural / mu:G4} for a positive forcing frequency, ")
                    + Invariant($"but is {detuning}.")
            );
        }

        return new ForcingPrediction(settings, mu, runner) { ForcingFrequency = natural - offset, Detuning = detuning };
    }

    private AveragedEquation? SetUpEquation()
    {
        if (Rhythm is null || Detuning is not { } detuning || !detunings.Holds(detuning))
        {
            return null;
        }

        return coupling.Value is { } gamma ? new AveragedEquation(gamma, mu, detuning, Rhythm.Diffusion) : null;
    }

    private double? PhaseOf(bool stable) =>
        LockedStates.Where(state => state.IsStable == stable).Select(state => (double?)state.Phase).FirstOrDefault();
}
