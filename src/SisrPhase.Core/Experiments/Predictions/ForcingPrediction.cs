using System.Numerics;
using SisrPhase.Experiments.Predictions;
using SisrPhase.Experiments.Problems;
using SisrPhase.Model;
using SisrPhase.Phase;
using static System.FormattableString;

namespace SisrPhase.Experiments;

/// <summary>
/// What the averaged equation (7) predicts for a <see cref="ForcedRun"/>. A value is null where the neuron has no
/// rhythm or no cycle to give it.
/// </summary>
/// <remarks>It is for one turn in each period of the force. Its results count spikes, as runs do.</remarks>
public sealed partial class ForcingPrediction
{
    private const double LeastTurnsPerPeriod = 0.5;

    private readonly Limit detunings;
    private readonly Lazy<CouplingFunction?> coupling;
    private readonly Lazy<AveragedEquation?> equation;
    private readonly Lazy<Warning[]> warnings;
    private readonly Lazy<IReadOnlyList<double>> spikePhases;

    private ForcingPrediction(PhaseReduction reduction, RunSettings settings, PeriodicForce force)
    {
        (Force, Rhythm, detunings) = (force, reduction.Rhythm.OrNull, settings.Problem.RangeOf(Limit.Detuning));

        PhaseModel? Source() => reduction.SourceOf(ModelScope.Of(settings.Problem.Input)).OrNull;

        // A burster has no reduced run, but its Z predicts the full model.
        Lazy<PhaseModel?> burster = new(() => Spikes > 1 ? Source() : null);
        coupling = new(() => (reduction.Profile.OrNull ?? burster.Value?.Profile) is { } z ? force.Average(z) : null);
        equation = new(() => EquationAt(frequencyShift: 0, diffusionShift: 0));
        spikePhases = new(() => Source()?.SpikePhases is [_, ..] phases ? phases : [0]);
        warnings = new(() =>
            WarningLists.Found([
                .. reduction.PredictionWarnings.Where(one => burster.Value is null || one.Kind != WarningCode.NoAnswer),
                .. burster.Value?.Diagnostics ?? [],
                CheckDiffusion(),
            ])
        );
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

    /// <summary>The φ at which it locks. A run of a burster has no such phase.</summary>
    public double? StablePhase => Spikes == 1 ? PhaseOf(stable: true) : null;

    /// <summary>The φ past which it slips.</summary>
    public double? UnstablePhase => Spikes == 1 ? PhaseOf(stable: false) : null;

    /// <summary>The long-run mean of dφ/dt, with noise.</summary>
    public double? Drift => (Spikes * Equation?.MeanDrift()) + ((Spikes - 1) * ForcingFrequency);

    /// <summary>The vector strength of the spikes in the long run. For one a turn it is near |⟨e^(iφ)⟩|.</summary>
    public double? VectorStrength =>
        BurstStrength * (RestingPhase is null ? SpikeWeight * Equation?.MeanPhasor().Magnitude : 1);

    /// <summary>The long-run density of Ωt = θ − φ at the spikes, from 0 to 2π. Empty with no equation.</summary>
    public IEnumerable<(double Phase, double Density)> SpikePhases
    {
        get
        {
            const int cells = AveragedEquation.Cells;
            double weight = SpikeWeight;
            double Weighted(double density) => Math.Max((weight * density) + ((1 - weight) / Math.Tau), 0);
            double[] ofPhase = [.. Equation?.StationaryDensity().Select(Weighted) ?? []];
            static int CellOf(double phase) => (int)(Angle.Positive(phase + Math.PI) / Math.Tau * cells) % cells;
            double At(double phase) =>
                RestingPhase is not { } rest ? ofPhase[CellOf(phase)]
                : CellOf(phase) == CellOf(rest) ? cells / Math.Tau
                : 0;
            return
            [
                .. from cell in Enumerable.Range(0, ofPhase.Length)
                let ofForce = Math.PI + AveragedEquation.CellCentre(cell)
                select (ofForce, spikePhases.Value.Average(spike => At(spike - ofForce))),
            ];
        }
    }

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
                (Rhythm.Frequency / Spikes) + (Force.Mu * least),
                (Rhythm.Frequency / Spikes) + (Force.Mu * greatest)
            );
            return (Math.Min(one, other), Math.Max(one, other));
        }
    }

    /// <summary>The spikes in one turn.</summary>
    internal int Spikes => spikePhases.Value.Count;

    // Whether Ω was found from ω_e, and shares its error.
    private bool IsByDetuning { get; init; }

    // With no noise, a path stays at the first stable phase that it meets.
    private double? RestingPhase => Rhythm?.Diffusion == 0 ? PhaseOf(stable: true) : null;

    // Spikes come at the rate Ω + dφ/dt. With a mean drift v, their density of φ is (Ω p + v/2π)/(Ω + v). Far from
    // resonance the equation does not hold, and the weight is kept finite.
    private double SpikeWeight =>
        1 / Math.Max(1 + ((Equation?.MeanDrift() ?? 0) / ForcingFrequency), LeastTurnsPerPeriod);

    // A burst spreads its spikes over the turn, and they cluster so much less.
    private double BurstStrength =>
        spikePhases.Value.Select(phase => Complex.FromPolarCoordinates(1, phase)).Aggregate(Complex.Add).Magnitude
        / Spikes;

    /// <summary>For a given force.</summary>
    public static ForcingPrediction Of(RunSettings settings, PeriodicForce force, Runner runner)
    {
        var reduction = new PhaseReduction(force.Resolving(runner.Resolve(settings)), runner);
        bool hasForce = force.Amplitude(settings.Problem) > 0;
        double? natural = reduction.Rhythm.OrNull?.Frequency;
        return new ForcingPrediction(reduction, settings, force)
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

        return new ForcingPrediction(reduction, settings, ForceAt(natural - offset))
        {
            Detuning = detuning,
            IsByDetuning = true,
        };
    }

    /// <summary>What the errors of ω_e and D_e do to a run of this force, as it was asked for.</summary>
    internal ForcedErrors ErrorsOfRun(ModelKind model, bool isLocked)
    {
        // A phase model runs at the measured ω_e, so a detuning is exact for it, and a frequency is not.
        bool isMistuned = IsByDetuning == model.HasStates();
        return Equation is null && isMistuned && !isLocked
            ? new(Rhythm?.FrequencyError ?? 0, Strength: 0, Phase: 0)
            : ErrorsBy(frequency: isMistuned, diffusion: !model.HasStates());
    }

    /// <summary>What they do to the difference between such a run and this prediction.</summary>
    internal ForcedErrors ErrorsAgainst(ModelKind model) => ErrorsBy(model.HasStates(), model.HasStates());

    private ForcedErrors ErrorsBy(bool frequency, bool diffusion)
    {
        ForcedErrors Effect(double onFrequency, double onDiffusion) =>
            onFrequency + onDiffusion > 0
            && (EquationAt(-onFrequency, -onDiffusion), EquationAt(onFrequency, onDiffusion)) is ({ } below, { } above)
                ? ForcedErrors.Between(below, above)
                : default;

        ForcedErrors ofFrequency = Effect(frequency ? Rhythm?.FrequencyError ?? 0 : 0, onDiffusion: 0);
        ForcedErrors both = ofFrequency.And(Effect(onFrequency: 0, diffusion ? Rhythm?.DiffusionError ?? 0 : 0));
        return both with { Drift = Spikes * both.Drift, Strength = BurstStrength * both.Strength };
    }

    private Warning? CheckDiffusion() =>
        Tongue is var (low, high)
        && high > low
        && (high - low) / 2 is var reach
        && reach < Rhythm!.Diffusion / (Spikes * Spikes)
            ? new Warning(
                WarningCode.SwampedForce,
                Invariant($"Phase diffusion swamps this force: D_e = {Rhythm.Diffusion:G3} exceeds ")
                    + Invariant($"the tongue's half-width of {reach:G3}, so the phase slips even inside the tongue."),
                $"Read vector_strength and drift, and not the predicted phase."
            )
            : null;

    private AveragedEquation? EquationAt(double frequencyShift, double diffusionShift)
    {
        if (Rhythm is null || Detuning is not { } ofSpikes || coupling.Value is not { } gamma)
        {
            return null;
        }

        // The turns have the frequency ω_e/n, and the diffusion D_e/n².
        double offset = ((Rhythm.Frequency + frequencyShift) / Spikes) - Rhythm.Frequency;
        double detuning = ofSpikes + (Force.Mu == 0 ? 0 : offset / Force.Mu);
        double diffusion = Math.Max(Rhythm.Diffusion + diffusionShift, 0) / (Spikes * Spikes);
        return detunings.Holds(detuning) ? new AveragedEquation(gamma, Force.Mu, detuning, diffusion) : null;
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
