using System.Runtime.CompilerServices;
using SisrPhase.Equations;

namespace SisrPhase.Simulation;

/// <summary>
/// Moves a path by adaptive steps, and ends a step wherever a reset is met or a spike level is reached.
/// </summary>
internal sealed class AdaptivePath
{
    // The search for an event's time gains a digit or more at each iteration, unless rounding stops it.
    private const int MostIterations = 50;

    private readonly OdePath path;
    private readonly VectorField field;
    private readonly AdaptiveSolver solver;
    private readonly double tolerance;
    private double[] before;
    private double[] landed;
    private double length;

    /// <param name="path">The path.</param>
    /// <param name="tolerance">The error of a step, as a share of each variable's size.</param>
    /// <param name="longestStep">Where the rates depend on t, a step that passes over nothing.</param>
    public AdaptivePath(OdePath path, double tolerance, double? longestStep = null)
    {
        this.path = path;
        this.tolerance = tolerance;
        OdeSystem system = path.Dynamics.System;
        Evaluator rates = StepTerms.Of(system).ForcedRates(path.Dynamics.Ports).Compile(path.Parameters);
        field = new VectorField(rates, path.Variables + (system.SpikeQuantity is null ? 0 : 1));
        solver = new AdaptiveSolver(field, tolerance) { LongestStep = longestStep };
        (Rows, before, landed) = (
            new double[path.Resets.Rows],
            new double[path.Resets.Rows],
            new double[path.Resets.Rows]
        );
    }

    public double[] Rows { get; private set; }

    public double Time => solver.Current.Time;

    public long Steps { get; private set; }

    /// <summary>A path without noise or input, at its start.</summary>
    public static AdaptivePath Free(OdePath path, double tolerance, double stepFactor = 1)
    {
        OdeSystem system = path.Dynamics.System;
        var free = new AdaptivePath(path, tolerance, system.DependsOnTime ? stepFactor * system.Step : null);

        free.Restart(
            0,
            path.StartingRows,
            new double[system.Model.NoiseSources + path.Dynamics.Ports.Length],
            FirstStep(system)
        );
        return free;
    }

    public void Restart(double time, double[] rows, double[] forces, double firstStep)
    {
        field.Forces = forces;
        rows.CopyTo(Rows, 0);
        GoOn(time, firstStep);
    }

    /// <summary>Moves a free path to rows that another one reached.</summary>
    public void GoOnFrom(double time, double[] rows) =>
        Restart(time, rows, field.Forces, FirstStep(path.Dynamics.System));

    /// <summary>False if a step failed, or the count of steps reached its limit.</summary>
    public bool AdvanceTo(double until, long lastStep, List<Jump> jumps)
    {
        while (Time < until)
        {
            if (Steps >= lastStep || !Step(until, jumps))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Takes one step, up to the first event in it. False if no step is short enough.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Step(double until, List<Jump> jumps)
    {
        Steps++;
        (before, Rows) = (Rows, before);
        if (!solver.Step(until))
        {
            (before, Rows) = (Rows, before);
            return false;
        }

        length = solver.LastLength;
        Observe();
        for (int found = 0; found < path.Resets.Count + 2; found++)
        {
            // Each search shortens the step, so the last event that is found is the first in time.
            if (Gap(found, before) < 0 && Gap(found, Rows) > 0)
            {
                Locate(found);
            }
        }

        path.Detector.Follow(before, Rows, solver.Previous.Time, length, jumps);
        if (path.Resets.IsAnyMet(before, Rows))
        {
            path.Reset(before, Rows, Rows, landed, Time, jumps);
            (Rows, landed) = (landed, Rows);
            KeepWrapsArmed();
            GoOn(Time, solver.LastLength);
        }

        return true;
    }

    // The first step is tiny, so that each variable has a size before any error counts.
    private static double FirstStep(OdeSystem system) => 1e-9 * Math.Min(system.Step, system.Duration);

    private void GoOn(double time, double firstStep)
    {
        Array.Copy(Rows, solver.Current.State, path.Variables);
        solver.Current.State.AsSpan(path.Variables).Fill(Rows[path.Dynamics.Rule.Row]);
        solver.Restart(time, firstStep);
    }

    // A wrap may land on the other one's level, from which the angle may turn straight back.
    private void KeepWrapsArmed()
    {
        for (int reset = 0; reset < path.Resets.Count; reset++)
        {
            ref double condition = ref Rows[path.Variables + reset];
            condition = path.Dynamics.Roles.IsWrap[reset] ? Math.Min(condition, OdePath.Armed) : condition;
        }
    }

    private void Observe()
    {
        Array.Copy(solver.Current.State, Rows, path.Variables);
        path.Resets.Observe(Rows, Time);
    }

    // It rises through 0 at an event. The events are the resets, and then the detector's two marks.
    private double Gap(int which, double[] rows)
    {
        if (which < path.Resets.Count)
        {
            return rows[path.Variables + which];
        }

        (double low, double high) = path.Detector.Marks;
        double value = rows[path.Dynamics.Rule.Row];
        return which == path.Resets.Count ? low - value : value - high;
    }

    // The Illinois method, aimed just beyond the event so that the step always ends on its far side.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Locate(int which)
    {
        double aim = tolerance * Math.Min(Gap(which, Rows) - Gap(which, before), -1e3 * Gap(which, before));
        (double Length, double Gap) near = (0, Gap(which, before) - aim);
        (double Length, double Gap) far = (length, Gap(which, Rows) - aim);
        double gap = far.Gap;
        int side = 0;
        for (int iteration = 0; iteration < MostIterations && Math.Abs(gap) > aim; iteration++)
        {
            length = near.Length + ((far.Length - near.Length) * near.Gap / (near.Gap - far.Gap));
            if (!(length > near.Length && length < far.Length))
            {
                break;
            }

            solver.Retake(length);
            Observe();
            gap = Gap(which, Rows) - aim;
            double kept = gap * side > 0 ? 0.5 : 1;
            (near, far) =
                gap < 0
                    ? ((length, gap), (far.Length, kept * far.Gap))
                    : ((near.Length, kept * near.Gap), (length, gap));
            side = gap < 0 ? -1 : 1;
        }

        if (!(Math.Abs(gap) <= aim))
        {
            length = far.Length;
            solver.Retake(length);
            Observe();
        }
    }
}
