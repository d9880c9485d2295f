using System.ComponentModel;
using SisrPhase.Equations;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

// What earlier releases had in place of Problem and Stepper. Nothing in the library reads these.
public sealed partial record RunSettings
{
    // A neuron that was given beside equations, and comes back if they are taken away.
    private readonly Neuron? overruled;

    /// <summary>Short for the settings of <see cref="Problem.Of(Model.Neuron)"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public RunSettings(Neuron Neuron)
        : this(Problem.Of(Neuron)) { }

    /// <summary>
    /// The settings of <see cref="Problem.Of(OdeSystem)"/>, but with Euler's or Heun's stepper as they say.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public RunSettings(OdeSystem equations)
        : this(Problem.Of(equations)) => Method = equations.Method;

    /// <summary>The problem's neuron. It is not run while there are <see cref="Equations"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Neuron Neuron
    {
        get => problem.System as Neuron ?? overruled ?? Neuron.Paper;
        init => (Problem, overruled) = Equations is null ? (Problem.Of(value), null) : (problem, Spare(value));
    }

    /// <summary>The equations that the problem was made from, if it was.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public OdeSystem? Equations
    {
        get => problem.System is OdeSystem system ? system with { Method = Method } : null;
        init => (Problem, overruled) = value is null ? (Problem.Of(Neuron), null) : (Problem.Of(value), Spare(Neuron));
    }

    /// <summary>Names the <see cref="Stepper"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public StepMethod Method
    {
        get => Enum.GetValues<StepMethod>().FirstOrDefault(method => Stepper.Of(method) == Stepper);
        init => Stepper = Stepper.Of(value);
    }

    /// <summary>Gives the <see cref="Neuron"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public void Deconstruct(out Neuron Neuron) => Neuron = this.Neuron;

    private static Neuron? Spare(Neuron neuron) => neuron == Neuron.Paper ? null : neuron;
}
