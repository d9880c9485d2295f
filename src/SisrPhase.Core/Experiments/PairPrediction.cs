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
    public PairPrediction(RunSettings settings, double mu, Runner runner)
    {
        CouplingFunction gamma = runner.ProfileOf(settings).Value.Coupling().Antisymmetric();
        var equation = new AveragedEquation(gamma, mu, detuning: 0, 2 * runner.RhythmOf(settings).Value.Diffusion);
        Density = equation.EvolvedDensity(settings.Duration * 4 / 5, settings.Duration);
        StationaryDensity = equation.StationaryDensity();
    }

    /// <summary>The density of φ over the last fifth of the run, from a uniform start.</summary>
    public IReadOnlyList<double> Density { get; }

    /// <summary>The density that it would settle on.</summary>
    public IReadOnlyList<double> StationaryDensity { get; }

    /// <summary>The share of the first at |φ| &gt; π/2.</summary>
    public double AntiphaseShare => AntiphaseShareOf([.. Density]);

    /// <summary>The share of the second.</summary>
    public double StationaryAntiphaseShare => AntiphaseShareOf([.. StationaryDensity]);

    private static double AntiphaseShareOf(double[] density)
    {
        int quarter = density.Length / 4;
        return (density[..quarter].Sum() + density[^quarter..].Sum()) / density.Sum();
    }
}
