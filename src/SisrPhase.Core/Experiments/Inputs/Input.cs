using SisrPhase.Phase;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>What is added to the rate of a problem's input variable. It says how every model feels it.</summary>
public abstract class Input
{
    private protected Input(double mu) => Mu = mu;

    /// <summary>Its strength μ.</summary>
    public double Mu { get; }

    /// <summary>About the most that it adds to the rate.</summary>
    /// <exception cref="Model.ParameterException">A value is out of the problem's range.</exception>
    internal abstract double Amplitude(Problem problem);

    /// <summary>How the full, jump and phase models feel it, along the edges of a graph if there is one.</summary>
    internal abstract Drive Drive(Problem problem, Graph? graph = null);

    /// <summary>How the averaged model feels it.</summary>
    internal abstract Drive AveragedDrive(PhaseProfile profile);
}
