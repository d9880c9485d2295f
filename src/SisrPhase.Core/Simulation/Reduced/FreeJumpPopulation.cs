using System.Runtime.CompilerServices;
using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>
/// Neurons of the stepless jump process. All lanes take their n-th jump together, each at its own time.
/// </summary>
internal sealed class FreeJumpPopulation<T> : Population
    where T : struct, ILanes<T>
{
    private readonly FreeJumpDynamics dynamics;
    private readonly Clock clock;
    private readonly LaneRows random;
    private readonly LaneRows landingHazard = new(1);
    private readonly LaneRows position = new(1);

    // The time at which each lane's branch clock read zero.
    private readonly double[] origins;

    // For each lane, the stays on a branch that a later sample may fall into. They are kept only if states are read.
    private readonly Queue<Stay>[]? stays;
    private Winding winding = Winding.StartingOn(Branch.Left);
    private double earliest = double.MinValue;
    private long stepsTaken;

    public FreeJumpPopulation(FreeJumpDynamics dynamics, Oscillator[] members, Clock clock)
        : base(members.Length)
    {
        this.dynamics = dynamics;
        this.clock = clock;
        random = LaneRandom.Start([.. members.Select(member => member.Seed)]);
        origins = [.. members.Select(member => dynamics.FirstOrigin(member.Phase))];
        stays = dynamics.Reader is null ? null : [.. members.Select(_ => new Queue<Stay>())];
        JumpPast(0);
    }

    public override void Publish(int steps) => throw new NotSupportedException();

    public override void Advance(long stepsDone, int steps)
    {
        for (int lane = 0; lane < stays?.Length; lane++)
        {
            ForgetBefore(lane, stepsDone * clock.Schedule.Step);
        }

        stepsTaken = stepsDone + steps;
        JumpPast(stepsTaken * clock.Schedule.Step);
    }

    public override double Phase(int lane, int stepsAgo)
    {
        (Winding at, double x, double y) = Read(lane, stepsAgo);
        return dynamics.Reader!.Phase(at, x, y);
    }

    public override double[] State(int lane, int stepsAgo)
    {
        (_, double x, double y) = Read(lane, stepsAgo);
        return dynamics.Scaling.State(x, y);
    }

    private (Winding Winding, double X, double Y) Read(int lane, int stepsAgo)
    {
        double time = (stepsTaken - stepsAgo) * clock.Schedule.Step;
        ForgetBefore(lane, time);
        Stay stay = stays![lane].Peek();
        (double x, double y) = dynamics.StateAt(stay.Winding.Branch, time - stay.Origin);
        return (stay.Winding, x, y);
    }

    private void ForgetBefore(int lane, double time)
    {
        while (stays![lane].Peek().End <= time)
        {
            stays[lane].Dequeue();
        }
    }

    // Draws jumps until every lane's latest jump is after the horizon.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void JumpPast(double horizon)
    {
        double duration = clock.Duration;
        for (; earliest <= horizon; winding = winding.After(1))
        {
            Draw();
            Branch branch = winding.Branch;
            JumpRow[] table = dynamics.RowsOf(branch);
            earliest = double.MaxValue;
            for (int lane = 0; lane < origins.Length; lane++)
            {
                int index = (int)position[lane];
                double share = position[lane] - index;
                (JumpRow low, JumpRow high) = (table[index], table[index + 1]);
                double time = origins[lane] + low.Clock + (share * (high.Clock - low.Clock));
                stays?[lane].Enqueue(new Stay(winding, origins[lane], time));
                origins[lane] = time - low.LandingClock - (share * (high.LandingClock - low.LandingClock));
                landingHazard[lane] = (float)low.LandingHazard;
                earliest = time < earliest ? time : earliest;
                if (time >= 0 && time <= duration)
                {
                    Jumps.Add(new Jump(lane, branch, time, low.Y + (share * (high.Y - low.Y))));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Draw()
    {
        for (int lane = 0; lane < Count; lane += T.Count)
        {
            T x = T.Load(ref random[0, lane]);
            T y = T.Load(ref random[1, lane]);
            T z = T.Load(ref random[2, lane]);
            T draw = LaneMath.MinusLog(T.IntegerToFloat(LaneRandom.Next(ref x, ref y, ref z) | T.AllBits(1)));
            x.Store(ref random[0, lane]);
            y.Store(ref random[1, lane]);
            z.Store(ref random[2, lane]);
            T hazard = T.Fma(draw, T.All((float)LaneMath.LogUnit), T.Load(ref landingHazard[lane]));
            T octaves = LaneMath.MinusLog(hazard * T.All((1L << 31) / FreeJumpDynamics.TopHazard));
            T row = octaves * T.All((float)FreeJumpDynamics.RowsPerOctave / (1 << 23));
            T.Clamp(row, T.All(0), T.All(FreeJumpDynamics.Rows)).Store(ref position[lane]);
        }
    }

    /// <summary>A stay on one branch, whose clock read zero at the origin.</summary>
    private readonly record struct Stay(Winding Winding, double Origin, double End);
}
