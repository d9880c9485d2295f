namespace SisrPhase.Equations;

/// <summary>A product of a term of each side, and of one that mixes them. A factor that is null is 1.</summary>
internal sealed record Product(Term Receiver, Term? Edge = null, Term? Sender = null, Term? Joint = null)
{
    public static Product operator *(Product left, Product right) =>
        new(
            left.Receiver * right.Receiver,
            Times(left.Edge, right.Edge),
            Times(left.Sender, right.Sender),
            Times(left.Joint, right.Joint)
        );

    public static Product operator -(Product product) => product with { Receiver = -product.Receiver };

    public Product Inverse() => new(1 / Receiver, Inverse(Edge), Inverse(Sender), Inverse(Joint));

    public static Term? Times(Term? left, Term? right) => left is null || right is null ? left ?? right : left * right;

    private static Term? Inverse(Term? factor) => factor is null ? null : 1 / factor;
}

/// <summary>
/// Writes a formula of two nodes as a sum of products, so that each node's part is computed once, and not for each
/// edge.
/// </summary>
/// <param name="pair">Numbers the leaves.</param>
/// <param name="unlike">The parameters in which nodes differ. The others belong to no side.</param>
internal sealed class Separation(PairSymbols pair, IReadOnlySet<int> unlike)
{
    // Beyond so many products, it is cheaper to compute the formula for each edge.
    private const int MostProducts = 12;

    private readonly Dictionary<Term, Side> sides = [];
    private readonly Dictionary<Term, Product[]> expansions = [];

    public Side SideOf(Term term) => sides[term];

    public Product[] Expand(Term formula)
    {
        foreach (Term part in TermWalk.Parts([formula]).Where(part => !sides.ContainsKey(part)))
        {
            sides[part] = part.Operands.Aggregate(OwnSide(part), (all, operand) => all | sides[operand]);
            expansions[part] = sides[part] switch
            {
                Side.None or Side.Receiver => [new(part)],
                Side.Edge => [new(1, Edge: part)],
                Side.Sender => [new(1, Sender: part)],
                _ => Mixed(part) is { Length: <= MostProducts } products ? products : [new(1, Joint: part)],
            };
        }

        return expansions[formula];
    }

    private static Product[] Multiplied(Product[] left, Product[] right) =>
        [.. from one in left from other in right select one * other];

    private Side OwnSide(Term part) =>
        part.Operation switch
        {
            Operation.Variable => pair.SideOf(part.Index),
            Operation.Parameter when unlike.Contains(part.Index) => Side.Receiver,
            Operation.Time => Side.Receiver,
            _ => Side.None,
        };

    private Product[]? Mixed(Term term) =>
        (term.Operation, term.Operands.Select(operand => expansions[operand]).ToArray()) switch
        {
            (Operation.Add, [var left, var right]) => [.. left, .. right],
            (Operation.Subtract, [var left, var right]) => [.. left, .. right.Select(product => -product)],
            (Operation.Negate, [var all]) => [.. all.Select(product => -product)],
            (Operation.Multiply, [var left, var right]) => Multiplied(left, right),
            (Operation.Divide, [var left, [var divisor]]) => Multiplied(left, [divisor.Inverse()]),
            (Operation.Sin or Operation.Cos, [var angle]) => WaveOf(term.Operation, angle),
            _ => null,
        };

    private Product[]? WaveOf(Operation wave, Product[] angle)
    {
        bool IsOfOneNode(Product product) =>
            product is { Edge: null, Joint: null }
            && (product.Sender is null || TermWalk.Parts([product.Receiver]).All(part => OwnSide(part) == Side.None));
        Term Sum(IEnumerable<Product> some) =>
            some.Aggregate((Term)0, (sum, product) => sum + Product.Times(product.Receiver, product.Sender)!);

        if (!angle.All(IsOfOneNode))
        {
            return null;
        }

        Term own = Sum(angle.Where(product => product.Sender is null));
        Term heard = Sum(angle.Where(product => product.Sender is not null));
        Product Pair(Operation ofOwn, Operation ofHeard) => new(own.Apply(ofOwn), Sender: heard.Apply(ofHeard));

        // sin(a + b) = sin a cos b + cos a sin b, and cos(a + b) = cos a cos b − sin a sin b.
        return wave == Operation.Sin
            ? [Pair(Operation.Sin, Operation.Cos), Pair(Operation.Cos, Operation.Sin)]
            : [Pair(Operation.Cos, Operation.Cos), -Pair(Operation.Sin, Operation.Sin)];
    }
}
