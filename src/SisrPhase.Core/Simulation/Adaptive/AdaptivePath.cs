using System.Runtime.CompilerServices;
using SisrPhase.Equations;

namespace SisrPhase.Simulation;

/// <summary>Moves a path by the adaptive solver, with its spike levels as sections, and notes its spikes.</summary>
internal sealed class AdaptivePath
{
    private readonly OdePath path;
    private readonly VectorField field;

    private AdaptivePath(OdePath path, EventOptions options, double tolerance)
    {
        this.path = path;
        OdeSystem system = path.Dynamics.System;
        Tape rates = StepTerms.Of(system).ForcedRates(path.Dynamics.Ports);
        int size = path.Variables + (system.SpikeQuantity is null ? 0 : 1);
        field = new VectorField(rates.Compile(path.Parameters), size, rates.Cost)
        {
            Populations = Populations.Of(system.Model),
        };
        EventSurfaces levels = path.Dynamics.Rule.IsReset ? EventSurfaces.None : new(Count: 2, BeyondMarks);
        Solver = new EventSolver(
            field,
            path.Resets,
            options with
            {
                Sections = levels,
                MayGrazeSections = true,
            },
            tolerance
        );
    }

    public EventSolver Solver { get; }

    public double[] Rows => Solver.Rows;

    public double Time => Solver.Time;

    public double Work => Solver.Work;

    /// <summary>For solving single steps of a kernel again, under the forces that it held.</summary>
    public static AdaptivePath WithinSteps(OdePath path, double tolerance)
    {
        OdeSystem system = path.Dynamics.System;
        return new(path, new() { DependsOnTime = system.DependsOnTime, FindsWindows = system.IsNoiseless }, tolerance);
    }

    /// <summary>A path without noise or input, at its start. With a duration, it gives up if it stalls.</summary>
    public static AdaptivePath Free(OdePath path, double tolerance, double? duration = null)
    {
        OdeSystem system = path.Dynamics.System;
        var free = new AdaptivePath(
            path,
            EventOptions.OfFreePath(system, EventSurfaces.SwitchesOf(system), duration),
            tolerance
        );
        double[] noForces = new double[system.Model.NoiseSources + path.Dynamics.Ports.Length];
        free.Restart(0, path.StartingRows, noForces, EventOptions.FirstStep(system));
        return free;
    }

    public void Restart(double time, double[] rows, double[] forces, double firstStep)
    {
        field.Forces = forces;
        Solver.Restart(time, rows, firstStep);
    }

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

    /// <summary>Takes one step, up to the first event in it. False if none is short enough, or it stalls.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Step(double until, List<Jump> jumps)
    {
        (double, double) marks = path.Detector.Marks;
        if (!Solver.Step(until))
        {
            return false;
        }

        path.Detector.Follow(Solver.Before, Solver.Reached, Solver.StepStart, Solver.StepLength, jumps);
        if (Solver.HasReset)
        {
            path.CountResets(Solver.Reached, Rows, Time, jumps);
        }

        if (path.Detector.Marks != marks)
        {
            Solver.MoveSections();
        }

        return true;
    }

    private void BeyondMarks(double[] rows, double[] noise, double time, double[] distances)
    {
        (double low, double high) = path.Detector.Marks;
        double value = rows[path.Dynamics.Rule.Row];
        (distances[0], distances[1]) = (low - value, value - high);
    }
}
