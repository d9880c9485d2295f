using System.Runtime.CompilerServices;
using SisrPhase.Escape;
using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>
/// The jump process with no input, which needs no steps: a jump comes when the branch's hazard has grown by a draw
/// from Exp(1), and a table gives the time and place. It yields jumps only, and no states in between.
/// </summary>
internal sealed class FreeJumpDynamics : Dynamics
{
    // Rows are equally spaced in ln(hazard), down from 2⁶ to 2⁻²⁰. Interpolating between them is good to 1e-5.
    private const int RowsPerOctave = 64;
    private const int Rows = 26 * RowsPerOctave;
    private const float TopHazard = 64;

    private readonly Row[] left;
    private readonly Row[] right;
    private readonly double frequency;
    private readonly double firstClock;

    public FreeJumpDynamics(KineticTheory theory)
    {
        (BranchPassage onLeft, BranchPassage onRight) = (theory.Along(Branch.Left), theory.Along(Branch.Right));
        left = Tabulate(onLeft, onRight);
        right = Tabulate(onRight, onLeft);
        frequency = theory.Frequency;
        firstClock = onRight.Mean(i => onLeft.TimeAt(onRight.Landing[i]));
    }

    // The step only rounds the duration. A tick is a few dozen jumps.
    public override Pace PaceFor(double couplingRate) => new(1e-3, 1 << 14);

    public override Population Create<T>(Oscillator[] members, Clock clock) => new Rounds<T>(this, members, clock);

    private static Row[] Tabulate(BranchPassage from, BranchPassage to)
    {
        Row At(int row)
        {
            double hazard = TopHazard * Math.Pow(2, -(double)row / RowsPerOctave);
            double progress = BranchPassage.Read(from.Hazard, from.Progress, hazard);
            double landing = from.Law.Landing(progress);
            return new Row(BranchPassage.Read(from.Hazard, from.Time, hazard), from.Law.Branch.Sign() * from.Law.Crossing(progress), to.TimeAt(landing), to.HazardAt(landing));
        }

        return [.. Enumerable.Range(0, Rows + 2).Select(At)];
    }

    private readonly record struct Row(double Clock, double Y, double LandingClock, double LandingHazard);

    // All lanes take their n-th jump together, each at its own time.
    private sealed class Rounds<T>(FreeJumpDynamics dynamics, Oscillator[] members, Clock clock) : Population(members.Length)
        where T : struct, ILanes<T>
    {
        private readonly LaneRows random = LaneRandom.Start([.. members.Select(member => member.Seed)]);
        private readonly LaneRows landingHazard = new(1);
        private readonly LaneRows position = new(1);

        // The time at which each lane's branch clock read zero.
        private readonly double[] origins = [.. members.Select(member => -dynamics.firstClock - (member.Phase / dynamics.frequency))];
        private Branch branch = Branch.Left;
        private double earliest = double.MinValue;

        public override void Publish(int steps) => throw new NotSupportedException();

        public override double Phase(int lane) => throw new NotSupportedException();

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Advance(long stepsDone, int steps)
        {
            double duration = clock.Duration;
            for (; earliest <= (stepsDone + steps) * clock.Pace.Step; branch = branch.Other())
            {
                Draw();
                Row[] table = branch == Branch.Left ? dynamics.left : dynamics.right;
                earliest = double.MaxValue;
                for (int lane = 0; lane < origins.Length; lane++)
                {
                    int index = (int)position[lane];
                    double share = position[lane] - index;
                    (Row low, Row high) = (table[index], table[index + 1]);
                    double time = origins[lane] + low.Clock + (share * (high.Clock - low.Clock));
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
                T row = LaneMath.MinusLog(hazard * T.All((1L << 31) / TopHazard)) * T.All((float)RowsPerOctave / (1 << 23));
                T.Clamp(row, T.All(0), T.All(Rows)).Store(ref position[lane]);
            }
        }
    }
}
