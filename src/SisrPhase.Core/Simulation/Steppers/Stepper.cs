using SisrPhase.Equations;
using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>A scheme by which the full model takes a step. It holds all that depends on the scheme.</summary>
public abstract class Stepper
{
    private protected Stepper() { }

    /// <summary>Euler–Maruyama, of first order.</summary>
    public static Stepper Euler { get; } = new EulerStepper();

    /// <summary>Heun's method, of second order in the mean. It needs additive noise.</summary>
    public static Stepper Heun { get; } = new HeunStepper();

    /// <summary>Every stepper.</summary>
    public static IReadOnlyList<Stepper> All { get; } = [Euler, Heun];

    /// <summary>The power of the step in the bias of a smooth system's rate.</summary>
    public abstract int Order { get; }

    /// <summary>The neuron's step may be this many times Euler's for no more bias, as measured.</summary>
    internal abstract int NeuronStepFactor { get; }

    /// <summary>The share of its stability limit that the neuron's default step may take.</summary>
    internal abstract double StableShare { get; }

    /// <summary>Its name.</summary>
    public abstract override string ToString();

    internal static Stepper Of(StepMethod method) => All[(int)method];

    /// <summary>A reset is located only to first order, whatever the scheme.</summary>
    internal int OrderFor(OdeSystem system) => system.Resets.Count == 0 ? Order : 1;

    /// <summary>The terms that one step adds to each variable, in a compiled kernel.</summary>
    /// <exception cref="ParameterException">The scheme does not suit the equations.</exception>
    internal abstract List<LaneValue>[] Gains(StepStages stages);

    /// <summary>The method that takes a tick of so many steps, in the neuron's tuned kernel.</summary>
    internal abstract Action<int> TickOf<T>(NeuronKernel<T> kernel)
        where T : struct, ILanes<T>;
}
