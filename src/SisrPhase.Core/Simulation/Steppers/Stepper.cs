using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>A scheme by which the full model takes a step. It holds all that depends on the scheme.</summary>
public abstract class Stepper
{
    private protected Stepper() { }

    /// <summary>Euler–Maruyama, of first order.</summary>
    public static Stepper Euler => ClassicalStepper.EulerMaruyama;

    /// <summary>Heun's method, of second order in the mean. It needs additive noise.</summary>
    public static Stepper Heun => ClassicalStepper.Trapezoidal;

    /// <summary>
    /// The scheme that suits the problem: adaptive without noise, and of high order in the drift with it. The paper's
    /// neuron keeps Euler–Maruyama.
    /// </summary>
    public static Stepper Auto { get; } = new AutoStepper();

    /// <summary>The steppers that a run may ask for.</summary>
    public static IReadOnlyList<Stepper> All { get; } = [Auto, Euler, Heun];

    /// <summary>Its name, in lower case.</summary>
    public abstract string Name { get; }

    internal static Stepper Of(StepMethod method) =>
        method switch
        {
            StepMethod.Auto => Auto,
            StepMethod.Heun => Heun,
            _ => Euler,
        };

    private sealed class AutoStepper : Stepper
    {
        public override string Name => "auto";
    }
}
