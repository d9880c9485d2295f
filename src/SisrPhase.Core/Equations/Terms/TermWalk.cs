namespace SisrPhase.Equations;

/// <summary>Goes through terms from the leaves up, and visits a shared part only once.</summary>
internal static class TermWalk
{
    /// <summary>
    /// Computes a value for each root, where visit gives a term's value from the values of its operands.
    /// </summary>
    /// <remarks>It keeps its own stack, since a long sum is as deep as it is long.</remarks>
    public static T[] Fold<T>(this IReadOnlyList<Term> roots, Func<Term, T[], T> visit)
    {
        Dictionary<Term, T> results = [];
        var waiting = new Stack<Term>(roots.Reverse());
        while (waiting.TryPeek(out Term? term))
        {
            if (results.ContainsKey(term))
            {
                waiting.Pop();
            }
            else if (term.Operands.FirstOrDefault(operand => !results.ContainsKey(operand)) is { } first)
            {
                waiting.Push(first);
            }
            else
            {
                results[term] = visit(term, [.. term.Operands.Select(operand => results[operand])]);
            }
        }

        return [.. roots.Select(root => results[root])];
    }

    /// <summary>Every part of the roots, with operands before their users.</summary>
    public static List<Term> Parts(this IReadOnlyList<Term> roots)
    {
        List<Term> parts = [];
        roots.Fold<Term>(
            (term, _) =>
            {
                parts.Add(term);
                return term;
            }
        );
        return parts;
    }

    /// <summary>The variables that a term depends on, in rising order.</summary>
    public static int[] Variables(this Term term)
    {
        IEnumerable<Term> variables = Parts([term]).Where(part => part.Operation == Operation.Variable);
        return [.. variables.Select(variable => variable.Index).Distinct().Order()];
    }

    /// <summary>The term with each of its leaves replaced.</summary>
    public static Term WithLeaves(this Term root, Func<Term, Term> replace) =>
        Fold<Term>([root], (term, operands) => operands.Length == 0 ? replace(term) : term.With(operands))[0];

    /// <summary>Substitutes other terms for the variables and the time.</summary>
    public static Term[] At(this IReadOnlyList<Term> roots, IReadOnlyList<Term> state, Term time) =>
        roots.Fold<Term>(
            (term, operands) =>
                term.Operation switch
                {
                    Operation.Variable => state[term.Index],
                    Operation.Time => time,
                    _ => term.With(operands),
                }
        );
}
