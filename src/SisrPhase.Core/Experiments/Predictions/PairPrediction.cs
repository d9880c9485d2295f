using SisrPhase.Model;
using SisrPhase.Phase;
using static System.FormattableString;

namespace SisrPhase.Experiments;

/// <summary>
/// What the averaged equation (9) predicts for a <see cref="CoupledRun"/>. Densities are given on the cells of
/// <see cref="AveragedEquation"/>.
/// </summary>
public sealed partial class PairPrediction
{
    // Averaging is to first order in the share by which the coupling changes the frequency, and in the period's CV.
    private const double WeakShare = 0.1;

    // A delay is a mere shift of the phase while coupling and noise move φ by less than this angle within it.
    private const double SmallAngle = 0.5;

    private readonly Lazy<double> shareError;

    /// <summary>Solves the equation for the rhythm, sensitivity and duration of the settings.</summary>
    /// <exception cref="NoAnswerException">The neuron has no cycle, or does not oscillate.</exception>
    public PairPrediction(RunSettings settings, Coupling coupling, Runner runner)
    {
        var reduction = new PhaseReduction(settings, runner);
        _ = reduction.Profile.Value;
        var theory = new CouplingTheory(runner.Resolve(settings.Problem), coupling, reduction);
        if (theory.Doubt is { } doubt)
        {
            throw new NoAnswerException(doubt);
        }

        Rhythm rhythm = Rhythm.Of(reduction.Model.Value);
        CouplingFunction gamma = theory.Gamma(rhythm.Frequency);
        AveragedEquation EquationAt(double diffusion) =>
            new(gamma.Antisymmetric(), coupling.Mu, detuning: 0, 2 * diffusion) { SharedNoise = theory.SharedNoise };
        double[] Evolved(double diffusion) =>
            EquationAt(diffusion).EvolvedDensity(settings.Duration * 4 / 5, settings.Duration);

        Density = Evolved(rhythm.Diffusion);
        StationaryDensity = EquationAt(rhythm.Diffusion).StationaryDensity();
        double greater = rhythm.Diffusion + rhythm.DiffusionError;
        shareError = new(() =>
            rhythm.DiffusionError > 0 ? Math.Abs(AntiphaseShareOf(Evolved(greater)) - AntiphaseShare) : 0
        );
        Diagnostics = WarningLists.Found([
            .. reduction.PredictionWarnings,
            CheckWeakness(coupling, gamma, rhythm, theory.SharedNoise?.At(0) ?? 0)?.Within("In the prediction"),
        ]);
    }

    /// <summary>Solves it for two oscillators with this phase model, over this duration.</summary>
    /// <exception cref="NoAnswerException">The model lacks a variable of the coupling.</exception>
    public PairPrediction(PhaseModel model, Coupling coupling, double duration)
        : this(new RunSettings(Problem.Of(model)) { Duration = duration }, coupling, new Runner(threads: 1)) { }

    /// <summary>Why it may be off, beyond what the run itself warns of.</summary>
    public IReadOnlyList<Warning> Diagnostics { get; }

    /// <summary>The density of φ over the last fifth of the run, from a uniform start.</summary>
    public IReadOnlyList<double> Density { get; }

    /// <summary>The density that it would settle on.</summary>
    public IReadOnlyList<double> StationaryDensity { get; }

    /// <summary>The share of <see cref="Density"/> at |φ| &gt; π/2.</summary>
    public double AntiphaseShare => AntiphaseShareOf([.. Density]);

    /// <summary>The share of <see cref="StationaryDensity"/> at |φ| &gt; π/2.</summary>
    public double StationaryAntiphaseShare => AntiphaseShareOf([.. StationaryDensity]);

    /// <summary>What the error of D_e does to <see cref="AntiphaseShare"/>.</summary>
    internal double ShareError => shareError.Value;

    private static Warning? CheckWeakness(
        Coupling coupling,
        CouplingFunction gamma,
        Rhythm rhythm,
        double sharedDiffusion
    )
    {
        double pull = Math.Abs(coupling.Mu) * gamma.LargestSize;
        double variation = Math.Sqrt(sharedDiffusion / (Math.Tau * rhythm.Frequency));
        double moved = (pull * coupling.Delay) + Math.Sqrt((rhythm.Diffusion + sharedDiffusion) * coupling.Delay);

        FormattableString remedy = $"Rely on {SettingNames.FullModel}.";
        if (pull > WeakShare * rhythm.Frequency)
        {
            return new Warning(
                WarningCode.StrongInput,
                Invariant($"The coupling is not weak: it changes the frequency by {pull / rhythm.Frequency:0%}."),
                remedy
            );
        }

        if (variation > WeakShare)
        {
            return new Warning(
                WarningCode.StrongNoise,
                Invariant($"The common noise is not weak: it makes the period vary by {variation:0%}."),
                remedy
            );
        }

        return moved > SmallAngle
            ? new Warning(
                WarningCode.LongDelay,
                Invariant($"Within one delay the phase moves by {moved:G2} rad, so the delay is no mere shift of it."),
                remedy
            )
            : null;
    }

    private static double AntiphaseShareOf(double[] density)
    {
        int quarter = density.Length / 4;
        return (density[..quarter].Sum() + density[^quarter..].Sum()) / density.Sum();
    }
}
