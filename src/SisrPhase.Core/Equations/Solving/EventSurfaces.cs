namespace SisrPhase.Equations;

/// <summary>Surfaces of the state at which a step may end, though no variable jumps there.</summary>
/// <param name="Count">How many they are.</param>
/// <param name="Evaluate">
/// Writes a value for each, which is 0 on the surface. It may read a path's watched rows.
/// </param>
/// <param name="Cost">About the operations that this takes.</param>
internal sealed record EventSurfaces(int Count, Evaluator Evaluate, int Cost = 0)
{
    public static EventSurfaces None { get; } = new(0, (_, _, _, _) => { });

    public static EventSurfaces Of(Term[] terms, double[] parameters)
    {
        var tape = new Tape(terms);
        return terms.Length == 0 ? None : new(terms.Length, tape.Compile(parameters), tape.Cost);
    }

    /// <summary>
    /// The switches of a system, which are the comparisons of the state in its rates. Each has one outcome where its
    /// term is negative, and the other where it is not.
    /// </summary>
    public static Term[] SwitchesOf(OdeSystem system) =>
        [
            .. from part in system.Values.WithNumbers(system.Model.Drifts).Parts()
            where part.Operation is Operation.Less or Operation.AtMost && part.Dependence.HasFlag(Dependence.State)
            let difference = part.Operands[0] - part.Operands[1]
            select part.Operation == Operation.Less ? difference : -difference,
        ];
}
