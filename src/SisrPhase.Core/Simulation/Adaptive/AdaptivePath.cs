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
    private readonly Stimulus? stimulus;
    private CrawlCheck? pace;
    private bool hasReset;
    private double[] before;
    private double[] landed;
    private double length;

    /// <param name="path">The path.</param>
    /// <param name="tolerance">The error of a step, as a share of each variable's size.</param>
    /// <param name="stimulus">Keeps its steps from passing over a pulse.</param>
    /// <param name="windows">And over a narrow window of the state.</param>
    public AdaptivePath(OdePath path, double tolerance, Stimulus? stimulus = null, Windows? windows = null)
    {
        this.path = path;
        this.tolerance = tolerance;
        OdeSystem system = path.Dynamics.System;
        this.stimulus = stimulus;
        Tape rates = StepTerms.Of(system).ForcedRates(path.Dynamics.Ports);
        field = new VectorField(
            rates.Compile(path.Parameters),
            path.Variables + (system.SpikeQuantity is null ? 0 : 1),
            rates.Cost
        );
        solver = new AdaptiveSolver(field, tolerance) { DependsOnTime = system.DependsOnTime, Windows = windows };
        (Rows, before, landed) = (
            new double[path.Resets.Rows],
            new double[path.Resets.Rows],
            new double[path.Resets.Rows]
        );
    }

    public double[] Rows { get; private set; }

    public double Time => solver.Current.Time;

    /// <summary>About the operations that its steps took.</summary>
    public double Work => solver.Work + (stimulus?.Work ?? 0);

    /// <summary>Whether a free path has given up, as it would never get to its end.</summary>
    public bool Crawls => pace?.Crawls == true;

    /// <summary>The rows just before the reset that ended the last step, if one did.</summary>
    public double[]? BeforeReset => hasReset ? landed : null;

    /// <summary>A path without noise or input, at its start. With a duration, it gives up if it crawls.</summary>
    public static AdaptivePath Free(OdePath path, double tolerance, double? duration = null)
    {
        OdeSystem system = path.Dynamics.System;
        var free = new AdaptivePath(path, tolerance, Stimulus.Of(system), Windows.Of(system))
        {
            pace = duration is null ? null : new CrawlCheck(duration.Value, system.Step),
        };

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
        pace?.Restart(time, Work);
        GoOn(time, firstStep);
    }

    /// <summary>Moves a free path to rows that another one reached.</summary>
    public void GoOnFrom(double time, double[] rows) =>
        Restart(time, rows, field.Forces, FirstStep(path.Dynamics.System));

    /// <summary>False if a step failed, or the work reached its limit.</summary>
    public bool AdvanceTo(double until, double mostWork, List<Jump> jumps)
    {
        while (Time < until)
        {
            if (Work >= mostWork || !Step(until, jumps))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Takes one step, up to the first event in it. False if none is short enough, or it crawls.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Step(double until, List<Jump> jumps)
    {
        (before, Rows) = (Rows, before);
        if (Crawls || !solver.Step(stimulus?.EndOfStep(Time, solver.NextLength, until) ?? until))
        {
            (before, Rows) = (Rows, before);
            return false;
        }

        length = solver.LastLength;
        pace?.Note(Time, Work);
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
        hasReset = path.Resets.IsAnyMet(before, Rows);
        if (hasReset)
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
        stimulus?.Restart(time, Rows);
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
