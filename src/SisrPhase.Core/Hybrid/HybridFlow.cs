using SisrPhase.Equations;

namespace SisrPhase.Hybrid;

/// <summary>The entries of ∂F_i/∂X_j that may differ from 0.</summary>
/// <param name="Places">Their i and j.</param>
/// <param name="Entries">Writes their values at a state.</param>
/// <param name="Cost">About the operations that this takes.</param>
internal sealed record SparseJacobian((int Row, int Column)[] Places, Evaluator Entries, int Cost);

/// <summary>
/// A system without its noise, as Eq. (B1) has it: a smooth flow between events. It is all that the search for an
/// attractor and the adjoint equation know of a system. Its rows are those of its <see cref="EventSolver"/>.
/// </summary>
internal abstract class HybridFlow
{
    public abstract double[] Start { get; }

    public int Size => Start.Length;

    /// <summary>A time in which it is expected to show what it does.</summary>
    public virtual double Horizon => 1;

    /// <summary>If so it has no attractor of its own, and is followed only up to its horizon.</summary>
    public virtual bool DependsOnTime => false;

    /// <summary>The row in which spikes are counted.</summary>
    public virtual int SpikeRow => 0;

    /// <summary>Whether that row is an angle which nothing wraps.</summary>
    public virtual bool IsSpikeUnwrapped => false;

    /// <summary>The variables that act on the spikes. Z is 0 in all others.</summary>
    public virtual int[] Drivers => [.. Enumerable.Range(0, Size)];

    /// <summary>The rows that must return for the orbit to count as closed.</summary>
    public virtual int[] Recurrent => Drivers;

    /// <summary>Variables that have no rate, and that resets set from each other alone, such as a toggle.</summary>
    public virtual int[] Modes => [];

    /// <summary>Whether some of its variables are <see cref="Populations"/>.</summary>
    public virtual bool HasPopulations => false;

    /// <summary>F(X).</summary>
    public abstract double[] Field(double[] state);

    public abstract SparseJacobian CompileJacobian();

    /// <summary>∇L of the event in a row.</summary>
    public abstract double[] Gradient(int row, double[] state);

    /// <summary>∂Φ_i/∂X_j of a reset.</summary>
    public abstract double[,] MapJacobian(int reset, double[] state);

    /// <summary>A solver that stands at a state at t = 0.</summary>
    public abstract EventSolver Solver(double tolerance, double[] state, bool locatesSwitches = false);

    protected static EventSolver Started(EventSolver solver, double[] state, double firstStep)
    {
        double[] rows = new double[solver.Resets.Rows];
        Array.Copy(state, rows, solver.Resets.Variables);
        solver.Resets.Observe(rows, time: 0);
        for (int reset = 0; reset < solver.Resets.Count; reset++)
        {
            // An angle that starts on the level of a wrap may turn either way.
            ref double condition = ref rows[solver.Resets.Variables + reset];
            condition = condition == 0 && solver.Resets[reset].IsWrap ? ResetRule.Armed : condition;
        }

        solver.Restart(time: 0, rows, firstStep);
        return solver;
    }
}
