using SisrPhase.Model;

namespace SisrPhase.Phase;

/// <summary>
/// An oscillator reduced to its phase, Eq. (5): dθ = (ω_e + Σ_k Z_k(θ) I_k(t)) dt + √D_e dW. It never changes, and
/// holds no equations. The theories and paired kicks make one, and so can a table of Z. Predictions and reduced runs
/// take one.
/// </summary>
public sealed class PhaseModel
{
    /// <summary>The name of the input of a model that was made from a table.</summary>
    public const string UsualInput = "input";

    private Lazy<IReadOnlyList<double>> spikePhases = new([0.0]);

    /// <summary>A model with one input, and one spike a turn at θ = 0.</summary>
    /// <exception cref="ParameterException">ω_e or D_e is outside its range.</exception>
    public PhaseModel(Estimate frequency, Estimate diffusion, PhaseProfile profile)
        : this(frequency, diffusion, UsualInput, new() { [UsualInput] = profile }, orbit: []) { }

    internal PhaseModel(
        Estimate frequency,
        Estimate? diffusion,
        string input,
        Dictionary<string, PhaseProfile> profiles,
        Dictionary<string, IReadOnlyList<double>>? orbit = null
    )
    {
        (Frequency, Diffusion, Input) = (frequency, diffusion, input);
        orbit ??= profiles.ToDictionary(one => one.Key, IReadOnlyList<double> (one) => one.Value.Waveform.AsReadOnly());
        (Profiles, Orbit) = (profiles.AsReadOnly(), orbit.AsReadOnly());
    }

    /// <summary>ω_e, the mean rate of θ.</summary>
    public Estimate Frequency
    {
        get;
        private set => field = value with { Value = Limit.OmegaE.InAnyUnits.Check(value.Value) };
    }

    /// <summary>D_e. It is null for the hybrid cycle, which has no noise in it.</summary>
    public Estimate? Diffusion
    {
        get;
        private set =>
            field = value is { } own ? own with { Value = Limit.Diffusion.InAnyUnits.Check(own.Value) } : null;
    }

    /// <summary>The input that a force drives.</summary>
    public string Input { get; }

    /// <summary>Z of that input.</summary>
    public PhaseProfile Profile => Profiles[Input];

    /// <summary>Z with its errors, for each input by name.</summary>
    public IReadOnlyDictionary<string, PhaseProfile> Profiles { get; private set; }

    /// <summary>Each variable that is known along the orbit, as its means in equal cells of θ.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> Orbit { get; private set; }

    /// <summary>The θ of each spike in one turn. A burster has several.</summary>
    public IReadOnlyList<double> SpikePhases => spikePhases.Value;

    /// <summary>The rate at which the slowest displacement from the orbit decays, if that is known.</summary>
    public double? RelaxationRate { get; internal init; }

    /// <summary>Why it may not stand for the oscillator. Empty where it is sound.</summary>
    public IReadOnlyList<Warning> Diagnostics { get; private set; } = [];

    /// <summary>Why Z leaves out part of what one of the inputs does, or null.</summary>
    internal Warning? Omission { get; init; }

    /// <summary>The share of ω_e that an input may add to dθ/dt, and still count as weak.</summary>
    /// <remarks>
    /// Unless a theory says otherwise, the amplitude is not much faster than the phase. For two-slow.ode, a share of
    /// 0.8 is far from weak.
    /// </remarks>
    internal double WeakInput { get; init; } = 0.5;

    /// <summary>Counting the spikes of a cycle may take a pilot run, which most predictions can do without.</summary>
    internal Func<IReadOnlyList<double>> FindSpikePhases
    {
        init => spikePhases = new(value);
    }

    /// <summary>The same model with another ω_e and D_e, such as those that a simulation has measured.</summary>
    /// <exception cref="ParameterException">One is outside its range.</exception>
    public PhaseModel WithRhythm(Estimate frequency, Estimate diffusion)
    {
        PhaseModel copy = Copy();
        (copy.Frequency, copy.Diffusion) = (frequency, diffusion);
        return copy;
    }

    /// <summary>
    /// The same model with one more variable along its orbit, which a coupling's formula may then read. The values
    /// stand at the centres of equal cells of θ.
    /// </summary>
    /// <exception cref="ParameterException">There is no value, or one is not finite.</exception>
    public PhaseModel WithOrbit(string variable, IReadOnlyList<double> values)
    {
        double[] means = PhaseProfile.Resampled(values, Profile.Sensitivity.Length, "orbit");
        PhaseModel copy = Copy();
        copy.Orbit = new Dictionary<string, IReadOnlyList<double>>(Orbit)
        {
            [variable] = means.AsReadOnly(),
        }.AsReadOnly();
        copy.Profiles = Profiles
            .ToDictionary(one => one.Key, one => one.Key == variable ? one.Value.WithWaveform(means) : one.Value)
            .AsReadOnly();
        return copy;
    }

    /// <summary>The same model with more warnings.</summary>
    internal PhaseModel With(IEnumerable<Warning> warnings)
    {
        PhaseModel copy = Copy();
        copy.Diagnostics = [.. Diagnostics, .. warnings];
        return copy;
    }

    private PhaseModel Copy() => (PhaseModel)MemberwiseClone();
}
