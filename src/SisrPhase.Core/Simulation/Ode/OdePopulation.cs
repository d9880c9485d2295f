using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SisrPhase.Simulation;

/// <summary>
/// Paths of a user's system: feeds the kernel its noise, and hands the steps that raise its alarm to the paths.
/// </summary>
/// <remarks>The last vector is filled up with copies of the first path, of which nothing is reported.</remarks>
internal sealed class OdePopulation : Population
{
    private readonly OdeDynamics dynamics;
    private readonly OdeKernel kernel;
    private readonly StepRows rows;
    private readonly OdePath[] paths;
    private readonly StepEventHandling?[] handlers;
    private readonly KernelNoise noise;
    private readonly TurnLooks looks;
    private readonly double step;
    private readonly int sources;
    private readonly List<Jump> ofCopies = [];

    // The rows around a step that raised the alarm, and the forces during it.
    private readonly double[] before;
    private readonly double[] after;
    private readonly double[] forces;
    private long done;
    private bool isDriven;

    public OdePopulation(Oscillator[] members, double step, bool is512, Func<Seed[], int, IDeviates> newNoise)
        : base(members.Length)
    {
        this.step = step;
        dynamics = (OdeDynamics)members[0].Dynamics;
        kernel = OdeKernel.For(dynamics, is512);
        rows = kernel.NewRows();

        int copies = (kernel.Step.Lanes - (Count % kernel.Step.Lanes)) % kernel.Step.Lanes;
        Oscillator[] all = [.. members, .. Enumerable.Repeat(members[0], copies)];
        paths = [.. all.Select((member, lane) => new OdePath((OdeDynamics)member.Dynamics, member, lane, step))];
        handlers = new StepEventHandling?[paths.Length];
        (before, after) = (new double[paths[0].Resets.Rows], new double[paths[0].Resets.Rows]);
        foreach ((int lane, OdePath path) in paths.Index())
        {
            rows.Held.Write(lane, kernel.Coefficients.Bind(path.Parameters)([]), kernel.CoefficientRow);
            rows.Before.Write(lane, path.StartingRows);
            Set(lane, path.StartingRows);
        }

        sources = dynamics.System.Model.NoiseSources;
        noise = new KernelNoise(dynamics, all, newNoise);
        looks = new TurnLooks(members, paths, step);
        forces = new double[sources + dynamics.Ports.Length];
    }

    /// <summary>Once this is set, no more steps are taken.</summary>
    public Breakdown? Breakdown { get; private set; }

    private int Variables => dynamics.System.Variables.Count;

    public double this[int variable, int lane] => rows.State[variable, lane];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Publish(int steps)
    {
        // Euler's steps take the input at their starts, and those of higher order at their middles.
        double ahead = (steps - (dynamics.Stepper == ClassicalStepper.EulerMaruyama ? 1 : 0)) / 2.0;
        int variable = dynamics.Ports[0];
        for (int lane = 0; lane < Count; lane++)
        {
            double now = rows.State[variable, lane];
            Output[lane] = (float)(now + (ahead * (now - rows.Before[variable, lane])));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Advance(long stepsDone, int steps)
    {
        // A free run's input stays 0, and need not be copied.
        isDriven = isDriven || MemoryMarshal.Cast<float, int>(Input.Span).ContainsAnyExcept(0);
        for (int lane = 0; isDriven && lane < paths.Length; lane++)
        {
            rows.Held[OdeKernel.FirstInputRow, lane] = Input[lane < Count ? lane : 0];
        }

        TakeSteps(steps);
        RequireSound();
    }

    /// <summary>Advances under the same input as before, and leaves a failure in <see cref="Breakdown"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void TakeSteps(long steps)
    {
        long end = done + steps;
        while (done < end && Breakdown is null)
        {
            nint next = noise.Next();
            (int taken, bool isAlarmed) = kernel.Step.Run(
                rows,
                next,
                done,
                (int)Math.Min(Math.Min(end, looks.Next) - done, noise.StepsLeft),
                paths.Length
            );
            done += taken;
            noise.Use(taken);
            for (int lane = 0; isAlarmed && lane < paths.Length; lane++)
            {
                if (rows.Held[kernel.Step.AlarmRow, lane] != 0)
                {
                    Attend(lane);
                }
            }

            if (done == looks.Next)
            {
                looks.Take(rows.State);
            }
        }
    }

    /// <summary>Its paths as coupled nodes. The coupling must be part of their kernel.</summary>
    public override ICoupledBlock AsCoupled() => new KernelCoupling(this, kernel.Exchanges!, rows.Held, paths.Length);

    /// <summary>Runs a step of a coupled kernel up to the pause at one of its stages.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RunToStage(int stage) =>
        kernel.Step.RunSegment(stage, rows, noise.Next(), done, steps: 1, paths.Length);

    /// <summary>Puts a lane in the state of another, or leaves it in its own, and kicks it.</summary>
    public void Fork(int lane, int from, double kick)
    {
        // The conditions of the resets stay those before the kick, so that a kick across one sets it off.
        double[] state = rows.State.Read(from, before.Length);
        state[dynamics.Ports[0]] += kick;
        paths[lane].Detector.TakeOver(paths[from].Detector);
        kernel.ForgetRounding(rows.State, lane);
        Set(lane, state);
    }

    public override void RequireSound()
    {
        if (Breakdown is not null)
        {
            throw Breakdown.AtStep(step);
        }
    }

    // Its clock is cut at every sample, so no state of an earlier step is asked for.
    public override double Phase(int lane, int stepsAgo) =>
        paths[lane].Dynamics.Reader.Phase(paths[lane], row => rows.State[row, lane], done * step);

    public override double[] StateAtSpike(int lane) => paths[lane].Detector.StateAtSpike;

    public override double[] State(int lane, int stepsAgo) => rows.State.Read(lane, Variables);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Attend(int lane)
    {
        for (int row = 0; row < before.Length; row++)
        {
            (before[row], after[row]) = (rows.Before[row, lane], rows.State[row, lane]);
        }

        for (int force = 0; force < forces.Length; force++)
        {
            forces[force] =
                force < sources
                    ? noise.OfLastStep(force, lane) / Math.Sqrt(step)
                    : rows.Held[OdeKernel.FirstInputRow + force - sources, lane];
        }

        StepEventHandling handler = handlers[lane] ??= new StepEventHandling(paths[lane], step);
        long resets = paths[lane].Resets.Taken;
        if (handler.Handle(before, after, (done - 1) * step, forces, lane < Count ? Jumps : ofCopies))
        {
            kernel.ForgetRounding(rows.State, lane);
            paths[lane].Confine(after);
        }

        // The output is extrapolated from its last step, and must not be across a reset.
        if (paths[lane].Resets.Taken > resets)
        {
            rows.Before.Write(lane, after);
        }

        ofCopies.Clear();
        Set(lane, after);
        if (StepEventHandling.FirstNotFinite(after, Variables) is >= 0 and var variable)
        {
            Breakdown ??= new Breakdown($"{dynamics.System.Variables[variable]} had no finite value", done * step);
        }
    }

    private void Set(int lane, double[] state)
    {
        rows.State.Write(lane, state);
        (rows.Held[OdeKernel.LowRow, lane], rows.Held[OdeKernel.HighRow, lane]) = paths[lane].Detector.Marks;
    }
}
