using SisrPhase.Model;
using SisrPhase.Phase;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>The force μ sin Ωt of Eq. (6), or μ W(Ωt).</summary>
/// <param name="mu">μ.</param>
/// <param name="frequency">Ω.</param>
public sealed class PeriodicForce(double mu, double frequency) : Input(mu)
{
    // The step's bias may be this share of the tongue's width, but need not be less than this share of ω_e.
    private const double ShareOfTongue = 0.1;
    private const double LeastTolerance = 1e-7;

    // A pulse that is narrower than the inverse of this acts as a kick, and only its area matters.
    private const double SharpestPulse = 30;

    /// <summary>Ω.</summary>
    public double Frequency => frequency;

    /// <summary>W, or null for the sine.</summary>
    public Waveform? Waveform { get; init; }

    /// <summary>The frequency of a sine that a step must resolve as well as it must this force.</summary>
    internal double Sharpness => frequency * Math.Clamp(1 / (Waveform?.PulseWidth ?? 1), 1, SharpestPulse);

    /// <summary>Γ_p: its mean effect on the phase of an oscillator with this profile, over μ.</summary>
    public CouplingFunction Average(PhaseProfile profile) =>
        Waveform is null ? profile.Forcing() : profile.Forcing(Waveform);

    /// <summary>About the most that it adds to the rate.</summary>
    /// <exception cref="ParameterException">A value is out of the problem's range.</exception>
    internal double Amplitude(Problem problem)
    {
        problem.RangeOf(Limit.Frequency).Check(frequency);
        return Math.Abs(problem.RangeOf(Limit.Mu).Check(Mu)) * (Waveform?.Strength ?? 1);
    }

    /// <summary>How it acts on the full, jump and phase models.</summary>
    internal Drive Drive() =>
        Waveform is null ? new SineDrive(Mu, frequency) : new WaveformDrive(Mu, frequency, Waveform);

    /// <summary>How it acts on the averaged model.</summary>
    internal Drive AveragedDrive(PhaseProfile profile) => new AveragedDrive(Mu, Average(profile), frequency);

    /// <summary>The settings with a tolerance for the step's bias that is small against this force's tongue.</summary>
    internal RunSettings Resolving(RunSettings settings)
    {
        if (!settings.MeasuresStepBias || Mu == 0)
        {
            return settings;
        }

        // The tongue's width over ω_e is about what the force does to its variable in a radian. A power of ten lets
        // nearby forces share the run that measures ω_e.
        double width =
            Amplitude(settings.Problem)
            * Units.PerPeriod
            * settings.Problem.Units.Time
            / (Math.Tau * settings.Problem.Units.Input);
        double tolerance = Math.Pow(10, Math.Floor(Math.Log10(ShareOfTongue * width)));
        return settings with { StepTolerance = Math.Clamp(tolerance, LeastTolerance, settings.StepTolerance) };
    }
}
