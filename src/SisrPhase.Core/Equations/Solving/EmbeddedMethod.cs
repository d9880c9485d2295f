namespace SisrPhase.Equations;

/// <summary>A point of a solution, with its rates.</summary>
internal sealed class SolutionPoint(int size)
{
    public double Time { get; set; }

    public double[] State { get; } = new double[size];

    public double[] Rates { get; } = new double[size];
}

/// <summary>An ordinary differential equation: a system's rates under forces that are held.</summary>
internal sealed class VectorField(Evaluator rates, int size, int cost)
{
    public int Size => size;

    /// <summary>About the operations in one evaluation.</summary>
    public int Cost => cost;

    public double[] Forces { get; set; } = [];

    public void At(double[] state, double time, double[] values) => rates(state, Forces, time, values);
}

/// <summary>A one-step method that also estimates its own error.</summary>
internal abstract class EmbeddedMethod
{
    /// <summary>The power of the step in the error estimate.</summary>
    public abstract int ErrorOrder { get; }

    /// <summary>Prepares for steps from a new point, where each variable has about the given size.</summary>
    public virtual void Begin(SolutionPoint from, double[] sizes) { }

    public abstract void Attempt(SolutionPoint from, double length, SolutionPoint to, double[] error);

    /// <summary>The last step's length times the fastest rate of relaxation.</summary>
    public abstract double Stiffness(double length, SolutionPoint to, double[] sizes);
}
