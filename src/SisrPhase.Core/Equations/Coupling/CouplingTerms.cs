using SisrPhase.Model;

namespace SisrPhase.Equations;

/// <summary>A term of the receiver, which multiplies one of its sums in a variable's rate.</summary>
internal sealed record Gain(int Variable, Term Factor, int Sum);

/// <summary>
/// A coupling in the form that is computed. Each node shows some signals, each sum adds up those of its neighbours, and
/// a variable's rate gains μ Σ_k factor_k · sum_k.
/// </summary>
internal sealed class CouplingTerms
{
    private readonly PairSymbols pair;
    private readonly Separation separation;
    private readonly int columnCount;
    private readonly List<(Term Value, Side Side)> signals = [];
    private readonly Dictionary<(Term?, Term?, Term?), int> sumOfFactors = [];
    private readonly List<EdgeSum> sums = [];
    private readonly List<Gain> gains = [];

    private CouplingTerms(OdeModel model, CouplingFormula[] formulas, string[] columns, IReadOnlySet<int> unlike)
    {
        pair = new PairSymbols(model);
        separation = new Separation(pair, unlike);
        columnCount = columns.Length;
        Formulas = formulas;
        foreach ((int variable, Term value) in formulas)
        {
            foreach (Product product in separation.Expand(value))
            {
                gains.Add(new Gain(variable, product.Receiver, SumOf(product)));
            }
        }

        Signals = [.. signals.Select(signal => pair.Alone(signal.Value))];
        Plan = new SignalPlan([.. signals.Select(signal => signal.Side == Side.Sender)], [.. sums], columns);
    }

    /// <summary>As they were written, in the leaves of <see cref="PairSymbols"/>.</summary>
    public CouplingFormula[] Formulas { get; }

    /// <summary>Terms of a node's own variables and parameters.</summary>
    public Term[] Signals { get; }

    public SignalPlan Plan { get; }

    public IReadOnlyList<Gain> Gains => gains;

    public Warning[] Warnings { get; private init; } = [];

    /// <summary>The variables whose rates it changes.</summary>
    public int[] Targets => [.. Formulas.Select(formula => formula.Variable).Distinct().Order()];

    /// <summary>The variables that it reads, at either node.</summary>
    public int[] Sources =>
        [.. Signals.Concat(gains.Select(gain => gain.Factor)).SelectMany(TermWalk.Variables).Distinct().Order()];

    public bool DependsOnTime => Formulas.Any(formula => formula.Value.Dependence.HasFlag(Dependence.Time));

    /// <summary>Whether it has a jump or a kink.</summary>
    public bool HasKinks =>
        TermWalk
            .Parts([.. Formulas.Select(formula => formula.Value)])
            .Any(part =>
                part.Varies && part.Operation is Operation.Abs or (>= Operation.Floor and <= Operation.Choose)
            );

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
            return new CouplingTerms(model, formulas, columns, unlike.ToHashSet()) { Warnings = [.. reader.Warnings] };
        });
    }

    /// <summary>The difference in one variable.</summary>
    public static CouplingTerms Diffusive(OdeModel model, int variable) =>
        model.Once((nameof(Diffusive), variable), () =>
        {
            Term own = Term.Variable(variable);
            CouplingFormula difference = new(variable, new PairSymbols(model).OfSender(own) - own);
            return new CouplingTerms(model, [difference], columns: [], unlike: new HashSet<int>());
        });

    /// <summary>Whether a formula reads one of the columns.</summary>
    public bool Reads(int column) =>
        Formulas.Any(formula => formula.Value.Variables().Contains(pair.Column(column).Index));

    /// <summary>What a variable's rate gains, where the sums follow the variables from the given index on.</summary>
    public Term RateOf(int variable, int firstSum) =>
        gains
            .Where(gain => gain.Variable == variable)
            .Aggregate((Term)0, (rate, gain) => rate + (gain.Factor * Term.Variable(firstSum + gain.Sum)));

    private int SumOf(Product product)
    {
        if (sumOfFactors.TryAdd((product.Edge, product.Sender, product.Joint), sums.Count))
        {
            int? signal = product.Sender is null ? null : SignalOf(product.Sender, Side.Sender);
            Term? ofEdge = product.Edge is null ? null : pair.Alone(product.Edge);
            sums.Add(
                product.Joint is null
                    ? new EdgeSum(ofEdge, signal, Joint: null)
                    : new EdgeSum(ofEdge, Signal: null, Product.Times(InSignals(product.Joint), Shown(signal)))
            );
        }

        return sumOfFactors[(product.Edge, product.Sender, product.Joint)];
    }

    private Term? Shown(int? signal) => signal is { } index ? Term.Variable(columnCount + index) : null;

    private int SignalOf(Term value, Side side)
    {
        if (!signals.Contains((value, side)))
        {
            signals.Add((value, side));
        }

        return signals.IndexOf((value, side));
    }

    // Each largest part that is of one node alone becomes a signal.
    private Term InSignals(Term joint)
    {
        Term Replaced(Term part) =>
            separation.SideOf(part) switch
            {
                Side.None => part,
                Side.Edge => pair.Alone(part),
                var side => Shown(SignalOf(part, side))!,
            };

        separation.Expand(joint);
        return TermWalk.Fold<Term?>([joint], (part, operands) =>
            separation.SideOf(part) is Side.None or Side.Receiver or Side.Sender or Side.Edge
                ? null
                : part.With([.. operands.Zip(part.Operands, (mixed, own) => mixed ?? Replaced(own))])
        )[0]!;
    }
}
