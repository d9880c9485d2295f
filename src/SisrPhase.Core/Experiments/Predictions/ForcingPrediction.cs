using System.Numerics;
using SisrPhase.Model;
using SisrPhase.Phase;
using static System.FormattableString;

namespace SisrPhase.Experiments;

/// <summary>
/// What the averaged equation (7) predicts for a <see cref="ForcedRun"/>. A value is null where the neuron has no
/// rhythm or no cycle to give it.
/// </summary>
public sealed partial class ForcingPrediction
{
    private readonly Limit detunings;
    private readonly Lazy<CouplingFunction?> coupling;
    private readonly Lazy<AveragedEquation?> equation;
    private readonly Lazy<Warning[]> warnings;

    private ForcingPrediction(PhaseReduction reduction, Limit detunings, PeriodicForce force)
    {
        (Force, Rhythm, this.detunings) = (force, reduction.Rhythm.OrNull, detunings);
        coupling = new(() => reduction.Profile.Map(force.Average).OrNull);
        equation = new(SetUpEquation);
        warnings = new(() => WarningLists.Found([.. reduction.PredictionWarnings, CheckDiffusion()]));
    }

    /// <summary>The force that it predicts for.</summary>
    public PeriodicForce Force { get; }

    /// <summary>Ω.</summary>
    public double ForcingFrequency => Force.Frequency;

    /// <summary>Why it may be off or missing, beyond what the run itself warns of.</summary>
    public IReadOnlyList<Warning> Diagnostics => warnings.Value;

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

    /// <summary>|⟨e^(iφ)⟩| in the long run, with noise. It is also the vector strength of the spikes.</summary>
    public double? VectorStrength =>
        Equation?.StationaryDensity() is { } density
            ? density
                .Select((p, cell) => Complex.FromPolarCoordinates(p, AveragedEquation.CellCentre(cell)))
                .Aggregate(Complex.Add)
                .Magnitude / density.Sum()
            : null;

    /// <summary>
    /// The least and greatest Ω that lock: ω_e plus the extremes of μ Γ_p, which for a sine are ∓|μ| Δ_c.
    /// </summary>
    public (double Low, double High)? Tongue
    {
        get
        {
            if (Rhythm is null || coupling.Value is not { } gamma)
            {
                return null;
            }

            double greatest = gamma.Maximum().Value;
            double least = Force.Waveform is null ? -greatest : gamma.Minimum().Value;
            (double one, double other) = (
                Rhythm.Frequency + (Force.Mu * least),
                Rhythm.Frequency + (Force.Mu * greatest)
            );
            return (Math.Min(one, other), Math.Max(one, other));
        }
    }

    /// <summary>For a given force.</summary>
    public static ForcingPrediction Of(RunSettings settings, PeriodicForce force, Runner runner)
    {
        var reduction = new PhaseReduction(force.Resolving(runner.Resolve(settings)), runner);
        bool hasForce = force.Amplitude(settings.Problem) > 0;
        double? natural = reduction.Rhythm.OrNull?.Frequency;
        return new ForcingPrediction(reduction, settings.Problem.RangeOf(Limit.Detuning), force)
        {
            Detuning = hasForce ? (natural - force.Frequency) / force.Mu : null,
        };
    }

    /// <summary>For a given force on an oscillator with this phase model.</summary>
    public static ForcingPrediction Of(PhaseModel model, PeriodicForce force) =>
        Of(new RunSettings(Problem.Of(model)), force, new Runner(threads: 1));

    /// <summary>For a force of frequency Ω = ω_e − μΔ.</summary>
    /// <exception cref="NoAnswerException">The neuron does not oscillate.</exception>
    public static ForcingPrediction AtDetuning(RunSettings settings, double mu, double detuning, Runner runner) =>
        AtDetuning(settings, mu, detuning, waveform: null, runner);

    /// <summary>The same for a force of any shape. A waveform of null is the sine.</summary>
    /// <exception cref="NoAnswerException">The neuron does not oscillate.</exception>
    public static ForcingPrediction AtDetuning(
        RunSettings settings,
        double mu,
        double detuning,
        Waveform? waveform,
        Runner runner
    )
    {
        Problem problem = settings.Problem;
        double offset = problem.RangeOf(Limit.Mu).Check(mu) * problem.RangeOf(Limit.Detuning).Check(detuning);
        PeriodicForce ForceAt(double frequency) => new(mu, frequency) { Waveform = waveform };
        var reduction = new PhaseReduction(ForceAt(1).Resolving(runner.Resolve(settings)), runner);
        double natural = reduction.Rhythm.Value.Frequency;
        if (offset >= natural)
        {
            string side = mu > 0 ? "below" : "above";
            throw new ParameterException(
                "detuning",
                Invariant($"must be {side} omega_e/mu = {natural / mu:G4} for a positive forcing frequency, ")
                    + Invariant($"but is {detuning}.")
            );
        }

        return new ForcingPrediction(reduction, problem.RangeOf(Limit.Detuning), ForceAt(natural - offset))
        {
            Detuning = detuning,
        };
    }

    private Warning? CheckDiffusion() =>
        Tongue is var (low, high) && high > low && (high - low) / 2 is var reach && reach < Rhythm!.Diffusion
            ? new Warning(
                WarningCode.SwampedForce,
                Invariant($"Phase diffusion swamps this force: D_e = {Rhythm.Diffusion:G3} exceeds ")
                    + Invariant($"the tongue's half-width of {reach:G3}, so the phase slips even inside the tongue."),
                $"Read vector_strength and drift, and not the predicted phase."
            )
            : null;

    private AveragedEquation? SetUpEquation()
    {
        if (Rhythm is null || Detuning is not { } detuning || !detunings.Holds(detuning))
        {
            return null;
        }

        return coupling.Value is { } gamma ? new AveragedEquation(gamma, Force.Mu, detuning, Rhythm.Diffusion) : null;
    }

    // Of several, it is the first that φ meets on its way from 0.
    private double? PhaseOf(bool stable)
    {
        double heading = Force.Mu * (Detuning + coupling.Value?.At(0)) < 0 ? -1 : 1;
        return LockedStates
            .Where(state => state.IsStable == stable)
            .OrderBy(state => Angle.Positive(heading * state.Phase))
            .Select(state => (double?)state.Phase)
            .FirstOrDefault();
    }
}
