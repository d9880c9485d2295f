using MathNet.Numerics.RootFinding;
using SisrPhase.Model;

namespace SisrPhase.Hybrid;

/// <summary>A smooth piece of a hybrid orbit, and the index of the transition that ends it.</summary>
internal sealed record Arc(Trajectory Path, int Exit);

/// <summary>Follows a hybrid system from jump to jump until it repeats itself.</summary>
internal static class CycleFinder
{
    private const int MostJumps = 2000;
    private const int LongestCycle = 64;
    private const double LongestArc = 1e9;

    /// <summary>The arcs of the attracting cycle, starting just after its transition of lowest index.</summary>
    public static Arc[] Find(HybridSystem system, double[] start)
    {
        var ode = new Ode((_, state) => system.Field(state), (_, state) => system.Jacobian(state));
        var arcs = new List<Arc>();
        double[] state = start;
        for (int jump = 0; jump < MostJumps; jump++)
        {
            Arc arc = Follow(ode, system.Transitions, state);
            state = system.Transitions[arc.Exit].Map(arc.Path.Last);
            arcs = [.. arcs.TakeLast(LongestCycle - 1), arc];
            int Return(double tolerance) => arcs.FindLastIndex(earlier => Trajectory.Distance(earlier.Path.Steps[0].First, state) < tolerance);
            if (Return(1e-9) >= 0)
            {
                // With a negative multiplier two turns close before one does, so take the shortest near return.
                List<Arc> cycle = arcs[Return(1e-7)..];
                int origin = cycle.IndexOf(cycle.MinBy(piece => piece.Exit)!) + 1;
                return [.. cycle[origin..], .. cycle[..origin]];
            }
        }

        throw new NoAnswerException($"The hybrid system did not settle on a cycle within {MostJumps} jumps.");
    }

    public static Arc Follow(Ode ode, IReadOnlyList<Transition> transitions, double[] state)
    {
        var steps = new List<RadauStep>();
        foreach (RadauStep step in Trajectory.March(ode, state, LongestArc))
        {
            (RadauStep Step, int Exit)[] crossings =
            [
                .. transitions.Index()
                    .Where(t => t.Item.Surface(step.First) < 0 && t.Item.Surface(step.Last) >= 0)
                    .Select(t => (Locate(ode, step, t.Item.Surface), t.Index)),
            ];
            if (crossings.Length > 0)
            {
                (RadauStep last, int exit) = crossings.MinBy(crossing => crossing.Step.Length);
                return new Arc(new Trajectory([.. steps, last]), exit);
            }

            steps.Add(step);
        }

        throw new NoAnswerException($"The hybrid system has no cycle: it comes to rest without reaching a switching surface.");
    }

    // Retakes the step so that it ends on the surface, and never short of it: a section must not trigger twice.
    private static RadauStep Locate(Ode ode, RadauStep step, Func<double[], double> surface)
    {
        RadauStep Retake(double share) => RadauStep.Take(ode, step.Start, share * step.Length, step.First) ?? step;
        double scale = surface(step.Last) - surface(step.First);
        if (!Brent.TryFindRoot(share => surface(Retake(share).Last) / scale, 0, 1, 1e-11, 100, out double root))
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
