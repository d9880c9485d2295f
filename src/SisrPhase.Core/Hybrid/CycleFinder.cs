using MathNet.Numerics.RootFinding;
using SisrPhase.Model;

namespace SisrPhase.Hybrid;

/// <summary>A smooth piece of a hybrid orbit, and the index of the transition that ends it.</summary>
internal sealed record Arc(Trajectory Path, int Exit);

/// <summary>Follows a hybrid system from jump to jump until it repeats itself.</summary>
internal static class CycleFinder
{
    public const string Unsettled =
        "The system did not settle on a cycle. It may be chaotic, have two rhythms, or approach its cycle very slowly.";

    public const string AtRest =
        "There is no limit cycle: without noise, the system comes to rest from its initial state.";

    private const int MostJumps = 20_000;
    private const int LongestCycle = 512;

    // A limit on the solver's steps times the variables, so that a chaotic orbit is given up within seconds.
    private const int MostWork = 600_000;
    private const double LongestArc = 1e9;

    // The orbit is closed once it returns this near to an earlier state. With a negative Floquet multiplier two turns
    // close before one does, so the cycle is then the shortest return within the looser NearReturn.
    private const double ClosedReturn = 1e-9;
    private const double NearReturn = 1e-7;

    // An arc shorter than this fraction of the longest lies between two surfaces that all but coincide.
    private const double ShortestArc = 1e-6;

    // Brent's method locates a crossing to this fraction of a step.
    private const double CrossingTolerance = 1e-11;
    private const int MostIterations = 100;

    /// <summary>The arcs of the attracting cycle, starting just after its transition of lowest index.</summary>
    public static Answer<Arc[]> Find(HybridSystem system, double[] start)
    {
        var ode = new Ode((_, state) => system.Field(state), (_, state) => system.Jacobian(state));
        List<Arc> arcs = [];
        double[] state = start;
        long work = 0;
        for (int jump = 0; jump < MostJumps && work < MostWork; jump++)
        {
            Answer<Arc> next = Follow(ode, system.Transitions, state);
            if (next.OrNull is not { } arc)
            {
                return Answer<Arc[]>.None(next.Reason!);
            }

            work += arc.Path.Steps.Count * state.Length;
            state = system.Transitions[arc.Exit].Map(arc.Path.Last);
            arcs = [.. arcs.TakeLast(LongestCycle - 1), arc];
            if (LastReturn(arcs, state, ClosedReturn) >= 0)
            {
                return new(FromLowestExit(arcs[LastReturn(arcs, state, NearReturn)..]));
            }
        }

        return Answer<Arc[]>.None(Unsettled);
    }

    /// <summary>The orbit from a state up to the first switching surface.</summary>
    public static Answer<Arc> Follow(Ode ode, IReadOnlyList<Transition> transitions, double[] state)
    {
        var integrator = new AdaptiveIntegrator(ode, state, LongestArc);
        List<RadauStep> steps = [];
        foreach (RadauStep step in integrator.Steps())
        {
            (RadauStep Step, int Exit)[] crossings =
            [
                .. from transition in transitions.Index()
                let surface = transition.Item.Surface
                where surface(step.First) < 0 && surface(step.Last) >= 0
                select (Locate(ode, step, surface), transition.Index),
            ];
            if (crossings.Length > 0)
            {
                (RadauStep last, int exit) = crossings.MinBy(crossing => crossing.Step.Length);
                return new(new Arc(new Trajectory([.. steps, last]), exit));
            }

            steps.Add(step);
        }

        return Answer<Arc>.None(integrator.Failure ?? AtRest);
    }

    // The latest arc that began at this state and is followed by some motion, or −1.
    private static int LastReturn(List<Arc> arcs, double[] state, double tolerance)
    {
        double shortest = ShortestArc * arcs.Max(arc => arc.Path.Duration);
        int moving = arcs.FindLastIndex(arc => arc.Path.Duration >= shortest);
        return arcs.FindLastIndex(moving, arc => Trajectory.Distance(arc.Path.First, state) < tolerance);
    }

    private static Arc[] FromLowestExit(List<Arc> cycle)
    {
        int origin = cycle.IndexOf(cycle.MinBy(arc => arc.Exit)!) + 1;
        return [.. cycle[origin..], .. cycle[..origin]];
    }

    // Retakes the step so that it ends on the surface, and never short of it: a section must not trigger twice.
    private static RadauStep Locate(Ode ode, RadauStep step, Func<double[], double> surface)
    {
        RadauStep Retake(double share) => RadauStep.Take(ode, step.Start, share * step.Length, step.First) ?? step;
        double scale = surface(step.Last) - surface(step.First);
        double Residual(double share) => surface(Retake(share).Last) / scale;
        if (!Brent.TryFindRoot(Residual, 0, 1, CrossingTolerance, MostIterations, out double root))
        {
            // Rounding in the state keeps the residual up, but the bracket has closed on the crossing.
            root = Math.Clamp(root, 0, 1);
        }

        RadauStep located = Retake(root);
        for (double nudge = 1e-14; surface(located.Last) < 0; nudge *= 4)
        {
            located = Retake(Math.Min(root + nudge, 1));
        }

        return located;
    }
}
