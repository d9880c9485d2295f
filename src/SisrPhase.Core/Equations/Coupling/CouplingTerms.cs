using System.Collections.Concurrent;
using SisrPhase.Model;

namespace SisrPhase.Equations;

/// <summary>A term of the receiver, which multiplies one of its sums in a variable's rate.</summary>
internal sealed record ReceiverFactor(int Variable, Term Value, int Sum);

/// <summary>
/// A coupling in the form that is computed. Each node sends some signals, each sum adds up those of its neighbours, and
/// a variable's rate gains μ Σ_k factor_k · sum_k.
/// </summary>
internal sealed class CouplingTerms
{
    private static readonly ConcurrentDictionary<int, CouplingTerms> Differences = [];

    private readonly PairSymbols pair;
    private readonly Separation separation;
    private readonly Func<int, double> turnOf;
    private readonly int columnCount;
    private readonly List<(Term Value, Side Side)> signals = [];
    private readonly Dictionary<(Term?, Term?, Term?), int> sumOfFactors = [];
    private readonly List<EdgeSum> sums = [];
    private readonly List<ReceiverFactor> factors = [];

    private CouplingTerms(
        PairSymbols pair,
        CouplingFormula[] formulas,
        string[] columns,
        int[] unlike,
        Func<int, double> turnOf
    )
    {
        (this.pair, this.turnOf) = (pair, turnOf);
        separation = new Separation(pair, unlike.ToHashSet());
        columnCount = columns.Length;
        Formulas = formulas;
        foreach ((int variable, Term value) in formulas)
        {
            foreach (Product product in separation.Expand(value))
            {
                factors.Add(new ReceiverFactor(variable, product.Receiver, SumOf(product)));
            }
        }

        Signals = [.. signals.Select(signal => pair.Alone(signal.Value))];
        Signal Describe(Term value, int index) =>
            new(signals[index].Side == Side.Sender, value.Operation == Operation.Variable ? turnOf(value.Index) : 0);

        Plan = new SignalPlan([.. Signals.Select(Describe)], [.. sums], columns);
    }

    /// <summary>As they were written, in the leaves of <see cref="PairSymbols"/>.</summary>
    public CouplingFormula[] Formulas { get; }

    /// <summary>Terms of a node's own variables and parameters.</summary>
    public Term[] Signals { get; }

    public SignalPlan Plan { get; }

    public IReadOnlyList<ReceiverFactor> Factors => factors;

    /// <summary>All that is evaluated at one node: the signals, and then the factors.</summary>
    public Tape NodeTape => field ??= new Tape(NodeTerms);

    public Warning[] Warnings { get; private init; } = [];

    /// <summary>The variables whose rates it changes.</summary>
    public int[] Targets => [.. Formulas.Select(formula => formula.Variable).Distinct().Order()];

    /// <summary>The variables that it reads, at either node.</summary>
    public int[] Sources => field ??= [.. NodeTerms.SelectMany(TermWalk.Variables).Distinct().Order()];

    public bool DependsOnTime => Formulas.Any(formula => pair.DependsOnTime(formula.Value));

    /// <summary>Whether it has a jump or a kink.</summary>
    public bool HasKinks =>
        TermWalk
            .Parts([.. Formulas.Select(formula => formula.Value)])
            .Any(part =>
                part.Varies && part.Operation is Operation.Abs or (>= Operation.Floor and <= Operation.Choose)
            );

    private Term[] NodeTerms => [.. Signals, .. factors.Select(factor => factor.Value)];

    /// <summary>It is made once for the same arguments, so that runs share its kernel.</summary>
    /// <param name="model">The equations of a node.</param>
    /// <param name="lines">Each is 'NAME: FORMULA'.</param>
    /// <param name="columns">The names under which edges have values of their own.</param>
    /// <param name="unlike">The parameters in which nodes differ.</param>
    /// <exception cref="OdeException">A line has a mistake.</exception>
    public static CouplingTerms Read(OdeModel model, IReadOnlyList<string> lines, string[] columns, int[] unlike)
    {
        var key = (string.Join('\n', lines), string.Join('\n', columns), string.Join(',', unlike));
        return model.Once(key, () =>
        {
            var reader = new CouplingReader(model, columns);
            CouplingFormula[] formulas = reader.Read(lines);
            double TurnOf(int variable) => model.IsFolded(variable) ? model.Options.Turn : 0;
            return new CouplingTerms(new PairSymbols(model), formulas, columns, unlike, TurnOf)
            {
                Warnings = [.. reader.Warnings],
            };
        });
    }

    /// <summary>Eq. (8): the plain difference in one variable. It needs no equations.</summary>
    public static CouplingTerms Diffusive(int variable) => Differences.GetOrAdd(variable, _ =>
        {
            var pair = new PairSymbols(variables: variable + 1, parameters: 0);
            Term own = Term.Variable(variable);
            CouplingFormula difference = new(variable, pair.OfSender(own) - own);
            return new CouplingTerms(pair, [difference], columns: [], unlike: [], turnOf: _ => 0);
        });

    /// <summary>Whether a formula reads one of the columns.</summary>
    public bool Reads(int column) =>
        Formulas.Any(formula => formula.Value.Variables().Contains(pair.Column(column).Index));

    /// <summary>What a variable's rate gains, where the sums follow the variables from the given index on.</summary>
    public Term RateOf(int variable, int firstSum) =>
        factors
            .Where(factor => factor.Variable == variable)
            .Aggregate((Term)0, (rate, factor) => rate + (factor.Value * Term.Variable(firstSum + factor.Sum)));

    private int SumOf(Product product)
    {
        if (sumOfFactors.TryAdd((product.Edge, product.Sender, product.Joint), sums.Count))
        {
            int? signal = product.Sender is null ? null : SignalOf(product.Sender, Side.Sender);
            Term? ofEdge = product.Edge is null ? null : pair.Alone(product.Edge);
            sums.Add(
                product.Joint is null
                    ? new EdgeSum(ofEdge, signal, Joint: null)
                    : new EdgeSum(ofEdge, Signal: null, Product.Times(InSignals(product.Joint), LeafOf(signal)))
            );
        }

        return sumOfFactors[(product.Edge, product.Sender, product.Joint)];
    }

    private Term? LeafOf(int? signal) => signal is { } index ? Term.Variable(columnCount + index) : null;

    private int SignalOf(Term value, Side side)
    {
        if (!signals.Contains((value, side)))
        {
            signals.Add((value, side));
        }

        return signals.IndexOf((value, side));
    }

    // A sender's part such as θ/2 jumps at each wrap, and a delay could not interpolate it. So θ itself is sent.
    private bool IsSentInPieces(Term part) =>
        separation.SideOf(part) == Side.Sender
        && part.Operands.Length > 0
        && pair.Alone(part).Variables().Any(variable => turnOf(variable) > 0);

    // Each largest part that is of one node alone becomes a signal.
    private Term InSignals(Term joint)
    {
        Term Replaced(Term part) =>
            separation.SideOf(part) switch
            {
                Side.None => part,
                Side.Edge => pair.Alone(part),
                var side => LeafOf(SignalOf(part, side))!,
            };

        separation.Expand(joint);
        return TermWalk.Fold<Term?>([joint], (part, operands) =>
            separation.SideOf(part) is Side.None or Side.Receiver or Side.Sender or Side.Edge && !IsSentInPieces(part)
                ? null
                : part.With([.. operands.Zip(part.Operands, (mixed, own) => mixed ?? Replaced(own))])
        )[0]!;
    }
}
