using SisrPhase.Equations;
using SisrPhase.Model;

namespace SisrPhase.Hybrid;

/// <summary>The stable limit cycle of a user's system without its noise.</summary>
internal static class OdeCycles
{
    // The solver's errors along the orbit, and how many times larger those of Z may be. In a fast jump Z · F is a small
    // difference of large terms, and may need the second tolerance.
    private const double Tolerance = 1e-10;
    private const double TightTolerance = 1e-13;
    private const double AdjointSlack = 100;

    // The work of finding conserved sums grows as the cube of this.
    private const int MostVariables = 256;

    // The operations for going round once more, and the share by which that turn may be shorter or longer.
    private const double WorkOfTurn = 3e9;
    private const double SamePeriod = 1e-4;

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

        var dependencies = new Dependencies(system.Values, Term.Variable(spike));
        var marks = new OrbitMarks(system, spike, scaling);
        var search = new OrbitSearch(new OrbitFollower(system, marks, spike, Tolerance), dependencies.Secular, spike);
        Answer<HybridCycle> WithSensitivity(SolvedArc[] arcs, double tolerance)
        {
            double[] sizes = [.. system.Variables.Select((_, variable) => search.SizeOf(variable))];
            double[] Jump(Arc arc) =>
                [.. marks.Map(arc.Exit, arc.Path.Last).Zip(arc.Path.Last, (after, before) => after - before)];

            var sums = new ConservedSums(
                system,
                [.. arcs.SelectMany(arc => arc.Steps).Select(step => step.First)],
                arcs.Select(arc => Jump(arc.Arc)),
                sizes
            );
            return new OrbitAdjoint(system, FromOrigin(arcs, spike), sums, AdjointSlack * tolerance).Solve(
                dependencies.Drivers,
                sizes
            );
        }

        Answer<HybridCycle> Solve(Return found, double tolerance) =>
            OneTurn(new OrbitFollower(system, marks, spike, tolerance), marks, found)
                .Then(arcs => WithSensitivity(arcs, tolerance));

        Answer<HybridCycle> Best(Return found)
        {
            Answer<HybridCycle> cycle = Solve(found, Tolerance);
            if (cycle.OrNull is null && found.IsExtrapolated)
            {
                return Answer<HybridCycle>.None(CycleFinder.Unsettled);
            }

            return cycle.Refusal == Floquet.Unresolved ? Solve(found, TightTolerance) : cycle;
        }

        return search.Find(firstHorizon: system.Duration).Then(Best);
    }

    private static Warning? WhyNot(OdeSystem system) =>
        system switch
        {
            { DependsOnTime: true } => Warning.Refusal(
                $"{system.Name} depends on t, so it has no limit cycle and no phase of its own.",
                $"Give {Means.HeldTime}; {Means.Trace} suggests one."
            ),
            { Model.Walls.Length: > 0 } => Warning.Refusal(
                "The adjoint is not solved between walls.",
                $"Leave out {Means.Walls}, or use {Means.Kicks}."
            ),
            { Variables.Count: > MostVariables } => Warning.Refusal(
                $"The adjoint is solved for at most {MostVariables} variables, but {system.Name} has more."
            ),
            _ => null,
        };

    private static Answer<SolvedArc[]> OneTurn(OrbitFollower follower, OrbitMarks marks, Return found)
    {
        follower.Start(found.Passage.Landed);
        double mostWork = follower.Work + WorkOfTurn;
        List<SolvedArc> arcs = [];
        List<HermiteStep> steps = [];
        while (follower.Next((1 + SamePeriod) * found.Period, mostWork, steps) is { } passage)
        {
            if (passage.IsDouble)
            {
                return Answer<SolvedArc[]>.None(
                    "Two resets come at one moment, where the phase has no derivative.",
                    $"Use {Means.Kicks}."
                );
            }

            arcs.Add(
                new SolvedArc(
                    new Arc(new Trajectory(steps), passage.Mark),
                    steps,
                    marks.Saltation(passage.Mark, passage.Before, passage.Landed)
                )
            );
            steps = [];
            if (passage.Mark == found.Passage.Mark && passage.Time > (1 - SamePeriod) * found.Period)
            {
                return new([.. arcs]);
            }
        }

        return Answer<SolvedArc[]>.None(CycleFinder.Unsettled);
    }

    // After the first kind of mark that the cycle meets, and of several such after the highest.
    private static SolvedArc[] FromOrigin(SolvedArc[] arcs, int spike)
    {
        int first = arcs.Min(arc => arc.Arc.Exit);
        int origin =
            1 + arcs.Index().Where(arc => arc.Item.Arc.Exit == first).MaxBy(arc => arc.Item.Arc.Path.Last[spike]).Index;
        return [.. arcs[origin..], .. arcs[..origin]];
    }
}
