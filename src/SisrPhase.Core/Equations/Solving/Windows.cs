using System.Runtime.CompilerServices;

namespace SisrPhase.Equations;

/// <summary>
/// Finds a step that has passed over a narrow window of the state. The rates are the same on both its sides, so the
/// step's error seems small, but two comparisons have turned.
/// </summary>
internal sealed class Windows
{
    private readonly Evaluator compare;
    private readonly double[] before;
    private readonly double[] after;

    private Windows(Term[] comparisons)
    {
        compare = new Tape(comparisons).Compile([]);
        (before, after) = (new double[comparisons.Length], new double[comparisons.Length]);
    }

    /// <summary>Null if the rates hold no two comparisons of the state.</summary>
    public static Windows? Of(OdeSystem system)
    {
        static bool IsOfState(Term part) =>
            part.Operation is Operation.Less or Operation.AtMost && part.Dependence.HasFlag(Dependence.State);

        Term[] comparisons = [.. system.Values.WithNumbers(system.Model.Drifts).Parts().Where(IsOfState)];
        return comparisons.Length > 1 ? new Windows(comparisons) : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MayLieBetween(SolutionPoint from, SolutionPoint to)
    {
        compare(from.State, [], from.Time, before);
        compare(to.State, [], to.Time, after);
        int turned = 0;
        for (int comparison = 0; comparison < after.Length; comparison++)
        {
            turned += after[comparison] != before[comparison] ? 1 : 0;
        }

        return turned > 1;
    }
}
