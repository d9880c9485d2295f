using SisrPhase.Equations;

namespace SisrPhase.Simulation;

/// <summary>
/// Ascher, Ruuth and Spiteri's implicit–explicit scheme (4,4,3), of third order in the drift. A gate, whose rate is
/// linear in itself and has no noise, is taken implicitly in closed form. So it follows the other variables however
/// fast it is.
/// </summary>
internal sealed class ImexStepper : FixedStepper
{
    // Each stage's time, and its weights of the earlier stages. The implicit weight of the stage itself is ½.
    private static readonly (double Time, double[] Explicit, double[] Implicit)[] Stages =
    [
        (1.0 / 2, [1.0 / 2], []),
        (2.0 / 3, [11.0 / 18, 1.0 / 18], [1.0 / 6]),
        (1.0 / 2, [5.0 / 6, -5.0 / 6, 1.0 / 2], [-1.0 / 2, 1.0 / 2]),
        (1, [1.0 / 4, 7.0 / 4, 3.0 / 4, -7.0 / 4], [3.0 / 2, -3.0 / 2, 1.0 / 2]),
    ];

    public static ImexStepper Instance { get; } = new();

    public override string Name => "imex";

    public override int Order => 1;

    /// <summary>The variables that it takes implicitly, each after the gates that its rate depends on.</summary>
    public static int[] GatesOf(OdeModel model) => model.Once(typeof(ImexStepper), () => FindGates(model));

    public override List<LaneValue>[] Increments(StepStages stages)
    {
        int[] gates = GatesOf(stages.Model);
        List<LaneValue[]> explicitIncrements = [];
        Dictionary<int, List<LaneValue>> implicitIncrements = gates.ToDictionary(
            gate => gate,
            _ => new List<LaneValue>()
        );
        (LaneValue[] state, double time) = (stages.Start, 0);
        List<LaneValue>[] increments = [];
        foreach ((double next, double[] ofExplicit, double[] ofImplicit) in Stages)
        {
            explicitIncrements.Add(stages.ForcedIncrements(state, time, withoutDriftOf: gates));
            increments =
            [
                .. state.Select(
                    (_, row) => ofExplicit.Zip(explicitIncrements, (weight, own) => weight * own[row]).ToList()
                ),
            ];
            Array.ForEach(gates, gate =>
                increments[gate].AddRange(ofImplicit.Zip(implicitIncrements[gate], (weight, own) => weight * own))
            );
            (state, time) = (stages.After(increments), next);
            foreach (int gate in gates)
            {
                // The increment g solves g = h F(x + g/2), which is linear in g.
                Term drift = stages.Model.Rates[gate].Drift;
                Term solved = stages.Length * drift / (1 - (0.5 * stages.Length * Derivative.By([drift], gate)[0]));
                implicitIncrements[gate].Add(stages.Evaluate([solved], state, time)[0]);
                increments[gate].Add(0.5 * implicitIncrements[gate][^1]);
                state[gate] = Lowering.Sum(state[gate], increments[gate][^1]);
            }
        }

        return increments;
    }

    // Variables that are linear in themselves may depend on each other in a ring, as a voltage and its gates do. Then
    // the one with the most such links stays explicit, until no ring is left.
    private static int[] FindGates(OdeModel model)
    {
        bool IsLinear(int row) =>
            model.Rates[row].Factors.Count == 0
            && Derivative.By([model.Rates[row].Drift], row)[0] is { IsZero: false } slope
            && !slope.Variables().Contains(row);

        Dictionary<int, int[]> open = Enumerable
            .Range(0, model.Rates.Length)
            .Where(IsLinear)
            .ToDictionary(row => row, row => model.Rates[row].Drift.Variables());
        int Links(int row) => open[row].Count(other => other != row && open.ContainsKey(other));

        List<int> gates = [];
        while (open.Count > 0)
        {
            int[] ready = [.. open.Keys.Where(row => Links(row) == 0).Order()];
            gates.AddRange(ready);
            Array.ForEach(ready.Length > 0 ? ready : [open.Keys.Order().MaxBy(Links)], row => open.Remove(row));
        }

        return [.. gates];
    }
}
