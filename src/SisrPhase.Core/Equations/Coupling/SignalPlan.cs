namespace SisrPhase.Equations;

/// <summary>A sum over the edges into a node, of the weight times the factors that it has.</summary>
/// <param name="OfEdge">A term of the edge's columns.</param>
/// <param name="Signal">One of the sender's signals.</param>
/// <param name="Joint">
/// A term that is no product of a sender's part and a receiver's. Its variables are the columns, and then the signals.
/// </param>
internal sealed record EdgeSum(Term? OfEdge, int? Signal, Term? Joint);

/// <summary>What coupled nodes show, and what is added up for each.</summary>
/// <param name="IsSent">For each signal, whether it is read at the sender, or else at the receiver.</param>
/// <param name="Sums">What a node receives.</param>
/// <param name="Columns">The names of the values that edges have.</param>
internal sealed record SignalPlan(bool[] IsSent, EdgeSum[] Sums, string[] Columns);
