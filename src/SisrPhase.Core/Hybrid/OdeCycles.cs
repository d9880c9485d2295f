using SisrPhase.Equations;
using SisrPhase.Model;

namespace SisrPhase.Hybrid;

/// <summary>
/// The stable limit cycle of a user's system without its noise, from exact derivatives of its formulas.
/// </summary>
internal static class OdeCycles
{
    // The solver's work grows as the cube of this.
    private const int MostVariables = 64;

    // A spiral into a fixed point also comes to repeat itself. An orbit that is no wider than this is at rest.
    private const double SmallestOrbit = 1e-6;

    /// <summary>
    /// θ = 0 is just after a reset. With none it is where y turns onto the left branch of a fast–slow system, as for
    /// the neuron, and else the highest peak of the spike variable.
    /// </summary>
    public static Answer<HybridCycle> Limit(OdeSystem system, int spike, Nondimensionalisation? scaling)
    {
        if (WhyNot(system) is { } reason)
        {
            return new(reason);
        }

        OdeModel model = system.Model;
        Term Slow(Nondimensionalisation plane) => Math.Sign(plane.Scale) * model.Drifts[plane.Slow];
        Term[] turns = scaling is null ? [-model.Drifts[spike]] : [-Slow(scaling), Slow(scaling)];
        Transition[] marks =
        [
            .. model.Resets.Select(reset => Jump(system, WithFollowers(reset, model))),
            .. turns.Select(turn => Jump(system, new Reset(turn, []))),
            .. Switches(model).Select(level => Across(Jump(system, new Reset(level, [])))),
        ];

        var flow = new HybridSystem(system.Drift, ((ISystem)system).Jacobian, marks);
        return CycleFinder
            .Find(flow, system.InitialState())
            .Then(Oscillating)
            .Then(arcs => OneResetAtOnce(arcs, marks, model.Resets.Length))
            .Then(arcs => HybridCycle.Checked(flow, FromHighestPeak(arcs, spike)));
    }

    private static Warning? WhyNot(OdeSystem system)
    {
        if (system.DependsOnTime)
        {
            return Warning.Refusal(
                $"{system.Name} depends on t, so it has no limit cycle and no phase of its own.",
                $"Use {Means.Simulation}."
            );
        }

        return system.Variables.Count > MostVariables
            ? Warning.Refusal(
                $"The adjoint is solved for at most {MostVariables} variables, but {system.Name} has more."
            )
            : null;
    }

    private static Answer<Arc[]> Oscillating(Arc[] arcs)
    {
        double[] first = arcs[0].Path.First;
        double reach = arcs.SelectMany(arc => arc.Path.Steps).Max(step => Trajectory.Distance(step.Last, first));
        return reach > SmallestOrbit ? new(arcs) : Answer<Arc[]>.None(CycleFinder.AtRest);
    }

    // The search takes one transition at a time, and so would pass over a reset that comes with another.
    private static Answer<Arc[]> OneResetAtOnce(Arc[] arcs, Transition[] marks, int resets)
    {
        bool PassesOver(Arc arc, int reset)
        {
            Func<double[], double> surface = marks[reset].Surface;
            double[] end = arc.Path.Last;
            bool wasAhead = surface(arc.Path.Steps[^1].First) < 0;
            return reset != arc.Exit && wasAhead && Math.Max(surface(end), surface(marks[arc.Exit].Map(end))) >= 0;
        }

        return arcs.Any(arc => Enumerable.Range(0, resets).Any(reset => PassesOver(arc, reset)))
            ? Answer<Arc[]>.None(
                "Two resets come at one moment, where the phase has no derivative.",
                $"Use {Means.Kicks}."
            )
            : new(arcs);
    }

    private static Arc[] FromHighestPeak(Arc[] arcs, int spike)
    {
        int first = arcs[^1].Exit;
        int origin =
            1 + arcs.Index().Where(arc => arc.Item.Exit == first).MaxBy(arc => arc.Item.Path.Last[spike]).Index;
        return [.. arcs[origin..], .. arcs[..origin]];
    }

    // The rates may jump where a comparison turns, and Z jumps with them.
    private static IEnumerable<Term> Switches(OdeModel model) =>
        from part in model.Drifts.Parts()
        where part is { Operation: Operation.Less or Operation.AtMost, Varies: true }
        let gap = part.Operands[0] - part.Operands[1]
        from level in new[] { gap, -gap }
        select level;

    private static Transition Across(Transition section)
    {
        static double Nudged(double value, double slope) => value + (Math.Sign(slope) * 1e-11 * (1 + Math.Abs(value)));
        return section with { IsSwitch = true, Map = state => [.. state.Zip(section.SurfaceGradient(state), Nudged)] };
    }

    // A reset that carries the state across another's condition takes that one along.
    private static Reset WithFollowers(Reset first, OdeModel model)
    {
        int size = model.Variables.Length;
        SortedDictionary<int, Term> values = new(first.NewValues);
        Reset all = first with { NewValues = values };
        foreach (
            Reset other in model.Resets.Where(other =>
                other != first && other.Condition.Variables().Any(values.ContainsKey)
            )
        )
        {
            Term[] state = all.Map(size);
            Term isMet =
                Term.Less(other.Condition, 0) * Term.AtMost(0, TermWalk.At([other.Condition], state, Term.Time)[0]);
            foreach (
                (int variable, Term value) in other.NewValues.Keys.Zip(
                    TermWalk.At([.. other.NewValues.Values], state, Term.Time)
                )
            )
            {
                values[variable] = Term.Choose(isMet, value, state[variable]);
            }
        }

        return all;
    }

    private static Transition Jump(OdeSystem system, Reset reset)
    {
        int size = system.Variables.Count;
        Formulas Bind(IEnumerable<Term> terms) => new Tape([.. terms]).Bind(system.Values.Parameters);
        Formulas Slopes(Term[] terms) => Bind(Enumerable.Range(0, size).SelectMany(terms.By));

        (Formulas surface, Formulas gradient) = (Bind([reset.Condition]), Slopes([reset.Condition]));
        (Formulas map, Formulas mapSlopes) = (Bind(reset.Map(size)), Slopes(reset.Map(size)));
        return new Transition(
            state => surface(state)[0],
            state => gradient(state),
            state => map(state),
            state => OdeValues.AsJacobian(mapSlopes(state), size)
        );
    }
}
