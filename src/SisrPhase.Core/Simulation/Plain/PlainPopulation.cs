using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>
/// Paths of any system, which all start from its initial state. The phase is counted from the spikes.
/// </summary>
internal sealed class PlainPopulation<T> : Population
    where T : struct, ILanes<T>
{
    // The generator gives four rows at a time.
    private const int StepsPerFill = 4;

    private readonly ISystem system;
    private readonly double step;
    private readonly Noise<T> noise;
    private readonly LaneRows deviates;
    private readonly PlainPath[] paths;
    private readonly SpikeClock[] clocks;
    private double time;

    public PlainPopulation(Oscillator[] members, double step)
        : base(members.Length)
    {
        system = ((PlainDynamics)members[0].Dynamics).System;
        this.step = step;
        noise = new Noise<T>([.. members.Select(member => member.Seed)]);
        deviates = new LaneRows(StepsPerFill * Math.Max(system.NoiseSources, 1));
        paths = [.. members.Select(Start)];
        clocks = new SpikeClock[Count];
    }

    public override void Publish(int steps)
    {
        for (int lane = 0; lane < Count; lane++)
        {
            Output[lane] = (float)paths[lane].State[system.Input];
        }
    }

    public override void Advance(long stepsDone, int steps)
    {
        int firstRow = (int)(stepsDone % StepsPerFill) * system.NoiseSources;
        if (firstRow == 0)
        {
            noise.Fill(deviates, StepsPerFill * system.NoiseSources);
        }

        Span<double> own = stackalloc double[system.NoiseSources];
        for (int lane = 0; lane < Count; lane++)
        {
            for (int source = 0; source < own.Length; source++)
            {
                own[source] = deviates[firstRow + source, lane];
            }

            if (paths[lane].Step(step, Input[lane], own) is { } share)
            {
                double spike = (stepsDone + share) * step;
                clocks[lane] = clocks[lane].After(spike);
                Jumps.Add(new Jump(lane, Branch.Left, spike, null));
            }
        }

        time = (stepsDone + 1) * step;
    }

    public override void RequireSound()
    {
        if (!paths.All(path => path.State.All(double.IsFinite)))
        {
            throw Unstable(step);
        }
    }

    public override double Phase(int lane, int stepsAgo) => clocks[lane].PhaseAt(time);

    private static PlainPath Start(Oscillator member)
    {
        ISystem own = ((PlainDynamics)member.Dynamics).System;
        double[] state = own.InitialState();
        state[own.Input] += member.Kick;
        return new PlainPath(own, state);
    }

    /// <summary>A turn for each spike, and between spikes the pace of the last interval, up to one turn.</summary>
    private readonly record struct SpikeClock(long Spikes, double Last, double Interval)
    {
        public SpikeClock After(double spike) => new(Spikes + 1, spike, spike - Last);

        public double PhaseAt(double time)
        {
            double share = Interval > 0 ? Math.Min((time - Last) / Interval, 1) : 0;
            return Math.Tau * (Spikes + share);
        }
    }
}
