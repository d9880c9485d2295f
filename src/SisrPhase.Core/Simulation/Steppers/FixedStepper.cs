using SisrPhase.Equations;

namespace SisrPhase.Simulation;

/// <summary>A scheme with equal steps, which a compiled kernel takes for many paths at once.</summary>
internal abstract class FixedStepper : Stepper
{
    /// <summary>The power of the step in the bias of a smooth system's rate, with noise.</summary>
    public abstract int Order { get; }

    /// <summary>
    /// Whether a step with an event in it is solved again adaptively, and not interpolated along a line.
    /// </summary>
    public virtual bool LocatesEvents => true;

    /// <summary>A reset that is interpolated along a line is of first order, whatever the scheme.</summary>
    public int OrderFor(OdeSystem system) => LocatesEvents || system.Resets.Count == 0 ? Order : 1;

    /// <summary>The terms that one step adds to each variable.</summary>
    /// <exception cref="Model.ParameterException">The scheme does not suit the equations.</exception>
    public abstract List<LaneValue>[] Increments(StepStages stages);
}

/// <summary>A scheme of low order, which the neuron's tuned kernel has too.</summary>
internal abstract class ClassicalStepper : FixedStepper
{
    public static ClassicalStepper EulerMaruyama { get; } = new EulerStepper();

    public static ClassicalStepper Trapezoidal { get; } = new HeunStepper();

    public sealed override bool LocatesEvents => false;

    /// <summary>Its step may be this many times Euler's for no more bias, as measured on the neuron.</summary>
    public abstract int StepFactor { get; }

    /// <summary>The share of its stability limit that the neuron's default step may take.</summary>
    public abstract double StableShare { get; }

    /// <summary>The method that takes a tick of so many steps, in the neuron's tuned kernel.</summary>
    public abstract Action<int> TickOf<T>(NeuronKernel<T> kernel)
        where T : struct, ILanes<T>;
}
