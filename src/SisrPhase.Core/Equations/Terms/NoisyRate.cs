namespace SisrPhase.Equations;

/// <summary>A rate as F + Σ G_k ξ_k: its drift, and the factor of each white noise in it.</summary>
internal sealed record NoisyRate(Term Drift, SortedDictionary<int, Term> Factors)
{
    /// <summary>Σ G_k², the rate at which the noise adds variance.</summary>
    public Term Intensity => Factors.Values.Aggregate((Term)0, (sum, factor) => sum + (factor * factor));

    /// <summary>Null for a rate that is not linear in the noise. That has no limit as the step goes to 0.</summary>
    public static NoisyRate?[] Split(IReadOnlyList<Term> rates) =>
        rates.Fold<NoisyRate?>((term, parts) => parts.Contains(null) ? null : Split(term, parts!));

    public NoisyRate Plus(NoisyRate other) => Combine(other, (mine, theirs) => mine + theirs);

    public NoisyRate Times(Term factor) => Map(mine => mine * factor);

    private static NoisyRate? Split(Term term, NoisyRate[] parts)
    {
        if (!term.Dependence.HasFlag(Dependence.Noise))
        {
            return new NoisyRate(term, []);
        }

        return (term.Operation, parts) switch
        {
            (Operation.Noise, _) => new NoisyRate(0, new() { [term.Index] = 1 }),
            (Operation.Negate, [var only]) => only.Map(part => -part),
            (Operation.Add, [var left, var right]) => left.Plus(right),
            (Operation.Subtract, [var left, var right]) => left.Combine(right, (mine, theirs) => mine - theirs),
            (Operation.Multiply, [{ Factors.Count: 0 } plain, var noisy]) => noisy.Times(plain.Drift),
            (Operation.Multiply, [var noisy, { Factors.Count: 0 } plain]) => noisy.Times(plain.Drift),
            (Operation.Divide, [var noisy, { Factors.Count: 0 } plain]) => noisy.Map(part => part / plain.Drift),
            (Operation.Choose, [{ Factors.Count: 0 } truth, var ifTrue, var ifFalse]) => ifTrue.Combine(
                ifFalse,
                (mine, theirs) => Term.Choose(truth.Drift, mine, theirs)
            ),
            _ => null,
        };
    }

    private NoisyRate Map(Func<Term, Term> change) => Combine(this, (mine, _) => change(mine));

    private NoisyRate Combine(NoisyRate other, Func<Term, Term, Term> join)
    {
        SortedDictionary<int, Term> factors = [];
        foreach (int source in Factors.Keys.Union(other.Factors.Keys))
        {
            factors[source] = join(Factors.GetValueOrDefault(source, 0), other.Factors.GetValueOrDefault(source, 0));
        }

        return new NoisyRate(join(Drift, other.Drift), factors);
    }
}
