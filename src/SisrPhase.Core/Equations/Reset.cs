namespace SisrPhase.Equations;

/// <summary>A jump of some variables, taken when the condition rises through 0.</summary>
/// <param name="Condition">L(X, t).</param>
/// <param name="NewValues">By variable, in terms of the state before the jump.</param>
internal sealed record Reset(Term Condition, SortedDictionary<int, Term> NewValues)
{
    /// <summary>Whether it is also taken at the start, if the condition is 0 there.</summary>
    public bool MayOpenRun { get; init; }

    /// <summary>Whether the file's fold made it.</summary>
    public bool IsWrap { get; init; }

    /// <summary>Whether it ends a spike of this variable: that triggers it, and is put back by it.</summary>
    public bool EndsSpikeOf(int variable) =>
        NewValues.ContainsKey(variable) && Condition.Variables().Contains(variable);

    /// <summary>Φ(X).</summary>
    public Term[] Map(int variables) =>
        [.. Enumerable.Range(0, variables).Select(index => NewValues.GetValueOrDefault(index) ?? Term.Variable(index))];
}
