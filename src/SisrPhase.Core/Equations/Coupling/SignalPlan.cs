namespace SisrPhase.Equations;

/// <summary>A sum over the edges into a node, of the weight times the factors that it has.</summary>
/// <param name="OfEdge">A term of the edge's columns.</param>
/// <param name="Signal">One of the sender's signals.</param>
/// <param name="Joint">
/// A term that is no product of a sender's part and a receiver's. Its variables are the columns, and then the signals.
/// </param>
internal sealed record EdgeSum(Term? OfEdge, int? Signal, Term? Joint)
{
    /// <summary>Whether no signal enters it.</summary>
    public bool IsConstant => Signal is null && Joint is null;
}

/// <summary>A value of one node that the sums read.</summary>
/// <param name="IsSent">Whether it is read at the sender, after the delay, or else at the receiver.</param>
/// <param name="Turn">The jump at each wrap, if it is a folded angle. Otherwise 0.</param>
internal readonly record struct Signal(bool IsSent, double Turn = 0);

/// <summary>What coupled nodes send, and what is added up for each.</summary>
/// <param name="Signals">What a node sends.</param>
/// <param name="Sums">What a node receives.</param>
/// <param name="Columns">The names of the values that edges have.</param>
internal sealed record SignalPlan(Signal[] Signals, EdgeSum[] Sums, string[] Columns);
