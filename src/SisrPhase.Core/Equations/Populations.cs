namespace SisrPhase.Equations;

/// <summary>Finds the variables that grow by multiplying, as a population or an autocatalyst does.</summary>
internal static class Populations
{
    /// <summary>
    /// Those whose rate is x g + c, where c is constant and g depends on other variables. Such an x may fall by many
    /// orders of magnitude, and the depth of its trough then sets the time of its return.
    /// </summary>
    public static int[] Of(OdeModel model) =>
        model.Once(nameof(Populations), () =>
            Enumerable
                .Range(0, model.Variables.Length)
                .Where(variable => IsOne(model.Drifts[variable], variable))
                .ToArray()
        );

    private static bool IsOne(Term rate, int variable)
    {
        Term AtZero(Term term) =>
            term.WithLeaves(leaf => leaf.Operation == Operation.Variable && leaf.Index == variable ? 0 : leaf);
        return !AtZero(rate).Varies && AtZero(Derivative.By([rate], variable)[0]).Variables().Length > 0;
    }
}
