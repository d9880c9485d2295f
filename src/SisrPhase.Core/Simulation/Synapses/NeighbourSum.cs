namespace SisrPhase.Simulation;

/// <summary>The moment of an exchange.</summary>
/// <param name="Signals">Each signal of every node, and then a 0.</param>
internal sealed record Moment(double[][] Signals)
{
    /// <summary>The steps that are done.</summary>
    public long Step { get; set; }

    /// <summary>The share of a step since then.</summary>
    public double StageTime { get; set; }
}

/// <summary>
/// Adds up one sum for each node. The order of its additions is fixed, so the result depends on neither threads nor
/// vector width.
/// </summary>
internal abstract class NeighbourSum
{
    /// <summary>Is told that a block's signals are written.</summary>
    public virtual void Note(int block, Moment now) { }

    /// <summary>Is told that all are.</summary>
    public virtual void Close() { }

    /// <summary>Writes μ Σ_j w_ij … for the nodes of a block.</summary>
    public abstract void Add(int block, Moment now, Span<double> sums);
}
