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

    /// <summary>The variables whose errors count in proportion to themselves, however small they get.</summary>
    public int[] Populations { get; init; } = [];

    public double[] Forces { get; set; } = [];

    public void At(double[] state, double time, double[] values) => rates(state, Forces, time, values);
}

/// <summary>A one-step method that also estimates its own error.</summary>
internal abstract class EmbeddedMethod
{
    /// <summary>The power of the step in the error estimate.</summary>
    public abstract int ErrorOrder { get; }

    /// <summary>About the operations that its steps have taken. A core does 1e9 a second.</summary>
    public double Work { get; protected set; }

    /// <summary>A limit on its next step, beside that of its error.</summary>
    public virtual double LongestStep => double.PositiveInfinity;

    /// <summary>A step that could grow by a smaller factor is better kept as it is.</summary>
    public virtual double LeastGrowth => 1;

    /// <summary>Called when the next step does not go on from its last.</summary>
    public virtual void Forget() { }

    /// <summary>Prepares for steps from a new point, where each variable has about the given size.</summary>
    public virtual void Begin(SolutionPoint from, double[] sizes) { }

    public abstract void Attempt(SolutionPoint from, double length, SolutionPoint to, double[] error);

    /// <summary>Takes the last step again with another length, no longer than that at which it was accepted.</summary>
    public virtual void Retake(SolutionPoint from, double length, SolutionPoint to, double[] error) =>
        Attempt(from, length, to, error);

    /// <summary>The slopes at the ends of the last step, for a cubic through it.</summary>
    public virtual (double[] First, double[] Last) Slopes(SolutionPoint from, SolutionPoint to) =>
        (from.Rates, to.Rates);

    /// <summary>The last step's length times the fastest rate of relaxation.</summary>
    public abstract double Stiffness(double length, SolutionPoint to, double[] sizes);
}
