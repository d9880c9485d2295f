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
/// Numbers the leaves of a formula of two nodes: the receiver's variables, then the sender's variables, parameters and
/// time, and last the edge's columns. The receiver's parameters and time stay what they are.
/// </summary>
/// <remarks>The sender has a time of its own because a delay shifts it.</remarks>
internal sealed class PairSymbols(int variables, int parameters)
{
    public PairSymbols(OdeModel model)
        : this(model.Variables.Length, model.Parameters.Length) { }

    private int FirstSenderParameter => 2 * variables;

    private int SenderTime => FirstSenderParameter + parameters;

    private int FirstColumn => SenderTime + 1;

    /// <summary>The values of the leaves at t = 0, for two nodes with the same parameters.</summary>
    public static double[] Leaves(double[] receiver, double[] sender, double[] parameters, double[] columns) =>
        [.. receiver, .. sender, .. parameters, 0, .. columns];

    public Term Column(int column) => Term.Variable(FirstColumn + column);

    public Side SideOf(int leaf) =>
        leaf < variables ? Side.Receiver
        : leaf < FirstColumn ? Side.Sender
        : Side.Edge;

    /// <summary>Whether the time of either node enters a formula.</summary>
    public bool DependsOnTime(Term formula) =>
        formula.Dependence.HasFlag(Dependence.Time) || formula.Variables().Contains(SenderTime);

    /// <summary>A term of one node, as the sender has it.</summary>
    public Term OfSender(Term term) =>
        term.WithLeaves(leaf =>
            leaf.Operation switch
            {
                Operation.Variable => Term.Variable(variables + leaf.Index),
                Operation.Parameter => Term.Variable(FirstSenderParameter + leaf.Index),
                Operation.Time => Term.Variable(SenderTime),
                _ => leaf,
            }
        );

    /// <summary>
    /// A term of one side alone, in that node's own variables, parameters and time, or in the edge's columns.
    /// </summary>
    public Term Alone(Term term) =>
        term.WithLeaves(leaf =>
            leaf.Operation != Operation.Variable || leaf.Index < variables ? leaf
            : leaf.Index < FirstSenderParameter ? Term.Variable(leaf.Index - variables)
            : leaf.Index < SenderTime ? Term.Parameter(leaf.Index - FirstSenderParameter)
            : leaf.Index == SenderTime ? Term.Time
            : Term.Variable(leaf.Index - FirstColumn)
        );
}
