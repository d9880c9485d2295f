using SisrPhase.Model;
using SisrPhase.Phase;

namespace SisrPhase.Experiments;

/// <summary>
/// What the averaged equation (9) predicts for a <see cref="CoupledRun"/>. Densities are given on the cells of
/// <see cref="AveragedEquation"/>.
/// </summary>
public sealed class PairPrediction
{
    /// <summary>Solves the equation for the rhythm, sensitivity and duration of the settings.</summary>
    /// <exception cref="NoAnswerException">The neuron has no cycle, or does not oscillate.</exception>
    public PairPrediction(RunSettings settings, Coupling coupling, Runner runner)
    {
        CouplingFunction gamma = coupling.Average(runner.ProfileOf(settings).Value).Antisymmetric();
        Rhythm rhythm = runner.RhythmOf(settings).Value;
        var equation = new AveragedEquation(gamma, coupling.Mu, detuning: 0, 2 * rhythm.Diffusion);
        Density = equation.EvolvedDensity(settings.Duration * 4 / 5, settings.Duration);
        StationaryDensity = equation.StationaryDensity();
        Diagnostics = PhaseReduction.WarningsOfPrediction(runner.Resolve(settings), rhythm, runner);
    }

    /// <summary>Short for the prediction for the <see cref="Coupling"/> of this strength.</summary>
    public PairPrediction(RunSettings settings, double mu, Runner runner)
        : this(settings, new Coupling(mu), runner) { }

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

    private static double AntiphaseShareOf(double[] density)
    {
        int quarter = density.Length / 4;
        return (density[..quarter].Sum() + density[^quarter..].Sum()) / density.Sum();
    }
}
