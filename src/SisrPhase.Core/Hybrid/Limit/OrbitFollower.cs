using System.Runtime.CompilerServices;
using SisrPhase.Equations;

namespace SisrPhase.Hybrid;

/// <summary>Where an orbit met a mark.</summary>
/// <param name="Mark">Which.</param>
/// <param name="Time">Since the follower's last start.</param>
/// <param name="Before">The state just short of it.</param>
/// <param name="Landed">The state from which the orbit goes on.</param>
/// <param name="Range">What the spike variable covered since the mark before.</param>
internal sealed record Passage(int Mark, double Time, double[] Before, double[] Landed, Enclosure Range)
{
    /// <summary>Whether another reset came at the same moment.</summary>
    public bool IsDouble { get; init; }
}

/// <summary>Follows a system without its noise from mark to mark, and notes the ranges of its variables.</summary>
internal sealed class OrbitFollower
{
    // A mark is located to 1e-12 of a step.
    private const int Bisections = 40;

    private readonly OrbitMarks marks;
    private readonly int spike;
    private readonly AdaptiveSolver solver;
    private readonly Stimulus? stimulus;
    private readonly Evaluator surfaces;
    private readonly int surfaceCost;
    private readonly double firstStep;
    private double[] before;
    private double[] now;
    private double arcStart;
    private double extraWork;
    private Enclosure range;

    public OrbitFollower(OdeSystem system, OrbitMarks marks, int spike, double tolerance)
    {
        (this.marks, this.spike) = (marks, spike);
        var rates = new Tape(system.Model.Drifts);
        solver = new AdaptiveSolver(
            new VectorField(rates.Compile(system.Values.Parameters), system.Variables.Count, rates.Cost),
            tolerance
        );
        (surfaces, surfaceCost) = (marks.Surfaces.Compile(system.Values.Parameters), marks.Surfaces.Cost);
        (before, now, firstStep) = (new double[marks.Count], new double[marks.Count], 1e-9 * system.Step);
        stimulus = Stimulus.Of(system);
        Whole = [.. system.InitialState().Select(value => new Enclosure(value, value))];
        Recent = [.. Whole];
        Start(system.InitialState());
    }

    /// <summary>What each variable has covered.</summary>
    public Enclosure[] Whole { get; }

    /// <summary>The same since <see cref="ForgetRecent"/>.</summary>
    public Enclosure[] Recent { get; private set; }

    public double Time => arcStart + solver.Current.Time;

    public double Work => solver.Work + extraWork;

    /// <summary>Whether no step was short enough.</summary>
    public bool HasFailed { get; private set; }

    public void ForgetRecent() => Recent = [.. solver.Current.State.Select(value => new Enclosure(value, value))];

    public void Start(double[] state)
    {
        (arcStart, HasFailed) = (0, false);
        GoOn(state, firstStep);
    }

    /// <summary>Null if it meets no mark before the time or the work runs out, or fails.</summary>
    /// <param name="until">The time.</param>
    /// <param name="mostWork">The work.</param>
    /// <param name="steps">Takes the steps, with times from the last mark.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Passage? Next(double until, double mostWork, List<HermiteStep>? steps = null)
    {
        double end = until - arcStart;
        while (
            solver.Current.Time < end
            && Work < mostWork
            && !(HasFailed = !solver.Step(stimulus?.EndOfStep(solver.Current.Time, solver.NextLength, end) ?? end))
        )
        {
            (before, now) = (now, before);
            double length = solver.LastLength;
            double[]? shortOfMark = IsAnyMet() ? Locate(ref length) : null;
            Note(steps, length);
            if (shortOfMark is not null)
            {
                int[] met = [.. Enumerable.Range(0, marks.Count).Where(IsMet)];
                int mark = marks.Foremost(met);
                var passage = new Passage(mark, Time, shortOfMark, marks.Map(mark, [.. solver.Current.State]), range)
                {
                    IsDouble = met.Count(marks.IsReset) > 1,
                };
                arcStart = Time;
                GoOn(passage.Landed, solver.LastLength);
                return passage;
            }
        }

        return null;
    }

    private void GoOn(double[] state, double step)
    {
        state.CopyTo(solver.Current.State, 0);
        solver.Restart(0, step);
        stimulus?.Restart(0, state);
        surfaces(state, [], 0, now);
        range = new Enclosure(state[spike], state[spike]);
    }

    private bool IsMet(int mark) => before[mark] < 0 && now[mark] >= 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsAnyMet()
    {
        surfaces(solver.Current.State, [], 0, now);
        extraWork += surfaceCost + now.Length;
        bool isAnyMet = false;
        for (int mark = 0; mark < now.Length; mark++)
        {
            isAnyMet |= IsMet(mark);
        }

        return isAnyMet;
    }

    // Shortens the step to end just past its first mark, and returns the state just short of that.
    private double[] Locate(ref double length)
    {
        double shorter = 0;
        double[] shortOfMark = [.. solver.Previous.State];
        for (int halving = 0; halving < Bisections; halving++)
        {
            double middle = (shorter + length) / 2;
            solver.Retake(middle);
            (shorter, length, shortOfMark) = IsAnyMet()
                ? (shorter, middle, shortOfMark)
                : (middle, length, [.. solver.Current.State]);
        }

        solver.Retake(length);
        IsAnyMet();
        return shortOfMark;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Note(List<HermiteStep>? steps, double length)
    {
        (SolutionPoint from, SolutionPoint to) = (solver.Previous, solver.Current);
        if (steps is not null)
        {
            (double[] first, double[] last) = solver.Slopes(length);
            steps.Add(new HermiteStep(from.Time, length, [.. from.State], first, [.. to.State], last));
        }

        for (int variable = 0; variable < Whole.Length; variable++)
        {
            var here = new Enclosure(to.State[variable], to.State[variable]);
            (Whole[variable], Recent[variable]) = (Whole[variable].Hull(here), Recent[variable].Hull(here));
            range = variable == spike ? range.Hull(here) : range;
        }
    }
}
