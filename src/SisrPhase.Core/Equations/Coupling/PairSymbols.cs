namespace SisrPhase.Equations;

/// <summary>Whose values a part of a coupling formula depends on.</summary>
[Flags]
internal enum Side
{
    None = 0,
    Receiver = 1,
    Sender = 2,
    Edge = 4,
}

/// <summary>
/// Numbers the leaves of a formula of two nodes: the receiver's variables, the sender's variables, the sender's
/// parameters, and the edge's columns. The receiver's parameters stay parameters.
/// </summary>
internal sealed class PairSymbols(OdeModel model)
{
    private readonly int variables = model.Variables.Length;
    private readonly int firstColumn = (2 * model.Variables.Length) + model.Parameters.Length;

    public Term Column(int column) => Term.Variable(firstColumn + column);

    public Side SideOf(int leaf) =>
        leaf < variables ? Side.Receiver
        : leaf < firstColumn ? Side.Sender
        : Side.Edge;

    /// <summary>A term of one node, as the sender has it.</summary>
    public Term OfSender(Term term) =>
        term.WithLeaves(leaf =>
            leaf.Operation switch
            {
                Operation.Variable => Term.Variable(variables + leaf.Index),
                Operation.Parameter => Term.Variable((2 * variables) + leaf.Index),
                _ => leaf,
            }
        );

    /// <summary>
    /// A term of one side alone, in that node's own variables and parameters, or in the edge's columns.
    /// </summary>
    public Term Alone(Term term) =>
        term.WithLeaves(leaf =>
            leaf.Operation != Operation.Variable || leaf.Index < variables ? leaf
            : leaf.Index < 2 * variables ? Term.Variable(leaf.Index - variables)
            : leaf.Index < firstColumn ? Term.Parameter(leaf.Index - (2 * variables))
            : Term.Variable(leaf.Index - firstColumn)
        );
}
