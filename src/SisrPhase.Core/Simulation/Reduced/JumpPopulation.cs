using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using SisrPhase.Escape;
using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>Steps the jump process by the midpoint rule, and locates each jump inside its step.</summary>
/// <remarks>
/// A neuron jumps when the integral of its rate has used up a budget drawn from Exp(1). Within a step ln(rate) is
/// linear in time, so that integral, and the moment at which it meets the budget, have closed forms.
/// </remarks>
internal sealed class JumpPopulation<T> : Population
    where T : struct, ILanes<T>
{
    private const float Ln2 = 0.6931472f;

    // The rows of the arrays named place and cell below.
    private const int IndexRow = 0;
    private const int OffsetRow = 1;
    private const int SpeedRow = 0;
    private const int SpeedRiseRow = 1;
    private const int RateRow = 2;
    private const int RateRiseRow = 3;

    private readonly Oscillator[] members;
    private readonly JumpCell[][] tables;
    private readonly long[] jumps;
    private readonly Winding[] windings;
    private readonly double step;
    private readonly LaneRows progress = new(1);

    // y = centre + stride · u, and an input to y moves u by the inverse of the stride.
    private readonly LaneRows centre = new(1);
    private readonly LaneRows stride = new(1);
    private readonly LaneRows gain = new(1);
    private readonly LaneRows speed = new(1);
    private readonly LaneRows budget = new(1);
    private readonly LaneRows cellsPerUnit = new(1);
    private readonly LaneRows lastCell = new(1);

    // Of the step in hand: the cell of its midpoint and the offset in it, that cell's four numbers,
    // the hazard, and half the change of ln(rate).
    private readonly LaneRows place = new(2);
    private readonly LaneRows cell = new(4);
    private readonly LaneRows hazard = new(1);
    private readonly LaneRows growth = new(1);

    public JumpPopulation(Oscillator[] members, double step)
        : base(members.Length)
    {
        this.members = members;
        this.step = step;
        tables = new JumpCell[Count][];
        jumps = new long[Count];
        windings = new Winding[Count];
        for (int lane = 0; lane < Count; lane++)
        {
            (Branch branch, _, double y) = DynamicsOf(lane).Reader.Start(members[lane]);
            cellsPerUnit[lane] = (float)(1 / DynamicsOf(lane).CellWidth);
            lastCell[lane] = DynamicsOf(lane).Cells(branch).Length - 1;
            windings[lane] = Winding.StartingOn(branch);
            centre[lane] = (float)ScalingOf(lane).Centre;
            Land(lane, branch, ScalingOf(lane).Progress(branch, y), 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Publish(int steps)
    {
        for (int lane = 0; lane < Count; lane += T.Count)
        {
            T.Fma(T.Load(ref stride[lane]), Midpoint(lane), T.Load(ref centre[lane])).Store(ref Output[lane]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Advance(long stepsDone, int steps)
    {
        FindCells();
        T dt = T.All((float)step);
        for (int first = 0; first < Count; first += T.Count)
        {
            T offset = T.Load(ref place[OffsetRow, first]);
            T rise = T.Load(ref cell[RateRiseRow, first]);
            T ownSpeed = T.Fma(T.Load(ref cell[SpeedRiseRow, first]), offset, T.Load(ref cell[SpeedRow, first]));
            T v = T.Fma(T.Load(ref gain[first]), T.Load(ref Input[first]), ownSpeed);
            T z = rise * T.Load(ref cellsPerUnit[first]) * v * T.All((float)step * Ln2 / 2);

            // The step's hazard is dt · rate · sinh(z)/z.
            T rate = LaneMath.Exp2(T.Fma(rise, offset, T.Load(ref cell[RateRow, first])));
            T sinhRatio = T.Fma(T.Fma(z * z, T.All(1f / 120), T.All(1f / 6)), z * z, T.All(1));
            T spent = dt * rate * sinhRatio;
            T left = T.Load(ref budget[first]) - spent;
            T.Fma(v, dt, T.Load(ref progress[first])).Store(ref progress[first]);
            v.Store(ref speed[first]);
            left.Store(ref budget[first]);
            if (T.AnyGreater(T.All(0), left))
            {
                spent.Store(ref hazard[first]);
                z.Store(ref growth[first]);
                for (int lane = first; lane < Math.Min(first + T.Count, Count); lane++)
                {
                    if (budget[lane] < 0)
                    {
                        Leave(lane, stepsDone);
                    }
                }
            }
        }
    }

    public override double Phase(int lane, int stepsAgo)
    {
        (double x, double y) = StateOf(lane);
        return DynamicsOf(lane).Reader.Phase(windings[lane], x, y);
    }

    public override double[] State(int lane, int stepsAgo)
    {
        (double x, double y) = StateOf(lane);
        return ScalingOf(lane).State(x, y);
    }

    private (double X, double Y) StateOf(int lane)
    {
        double y = ScalingOf(lane).Y(windings[lane].Branch, progress[lane]);
        return (DynamicsOf(lane).Wells.Along(windings[lane].Branch).XAt(y), y);
    }

    private Nondimensionalisation ScalingOf(int lane) => DynamicsOf(lane).Wells.Scaling;

    private JumpDynamics DynamicsOf(int lane) => (JumpDynamics)members[lane].Dynamics;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Midpoint(int lane) => T.Fma(T.Load(ref speed[lane]), T.All((float)step / 2), T.Load(ref progress[lane]));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindCells()
    {
        for (int lane = 0; lane < Count; lane += T.Count)
        {
            T cells = (Midpoint(lane) - T.All((float)BranchLaw.Start)) * T.Load(ref cellsPerUnit[lane]);
            T position = T.Clamp(cells, T.All(0), T.Load(ref lastCell[lane]));
            T rounded = position + T.All(LaneMath.Rounder);
            (rounded & T.AllBits(0xFFFFF)).Store(ref place[IndexRow, lane]);
            (position - (rounded - T.All(LaneMath.Rounder))).Store(ref place[OffsetRow, lane]);
        }

        // Each lane has its own table, so this is a loop and not a gather instruction.
        ref float indices = ref place[IndexRow, 0];
        ref float columns = ref cell[0];
        JumpCell[][] own = tables;
        int first = 0;
        for (; Sse.IsSupported && first + 4 <= own.Length; first += 4)
        {
            StoreColumns(
                CellOf(own, ref indices, first),
                CellOf(own, ref indices, first + 1),
                CellOf(own, ref indices, first + 2),
                CellOf(own, ref indices, first + 3),
                ref Unsafe.Add(ref columns, first)
            );
        }

        for (int lane = first; lane < own.Length; lane++)
        {
            Vector128<float> found = CellOf(own, ref indices, lane);
            ref float column = ref Unsafe.Add(ref columns, lane);
            column = found[SpeedRow];
            Unsafe.Add(ref column, SpeedRiseRow * LaneRows.Width) = found[SpeedRiseRow];
            Unsafe.Add(ref column, RateRow * LaneRows.Width) = found[RateRow];
            Unsafe.Add(ref column, RateRiseRow * LaneRows.Width) = found[RateRiseRow];
        }
    }

    // The first four numbers of a lane's cell, which are in the order of their rows.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> CellOf(JumpCell[][] tables, ref float indices, int lane)
    {
        ref JumpCell found = ref tables[lane][Unsafe.As<float, int>(ref Unsafe.Add(ref indices, lane))];
        return Vector128.LoadUnsafe(ref Unsafe.As<JumpCell, float>(ref found));
    }

    // Transposes the cells of four lanes, which takes a quarter of the stores that single numbers would.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreColumns(
        Vector128<float> a,
        Vector128<float> b,
        Vector128<float> c,
        Vector128<float> d,
        ref float first
    )
    {
        (Vector128<float> speedsAB, Vector128<float> ratesAB) = (Sse.UnpackLow(a, b), Sse.UnpackHigh(a, b));
        (Vector128<float> speedsCD, Vector128<float> ratesCD) = (Sse.UnpackLow(c, d), Sse.UnpackHigh(c, d));
        Sse.MoveLowToHigh(speedsAB, speedsCD).StoreUnsafe(ref first, SpeedRow * LaneRows.Width);
        Sse.MoveHighToLow(speedsCD, speedsAB).StoreUnsafe(ref first, SpeedRiseRow * LaneRows.Width);
        Sse.MoveLowToHigh(ratesAB, ratesCD).StoreUnsafe(ref first, RateRow * LaneRows.Width);
        Sse.MoveHighToLow(ratesCD, ratesAB).StoreUnsafe(ref first, RateRiseRow * LaneRows.Width);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Leave(int lane, long stepsDone)
    {
        double used = Math.Clamp(1 + ((double)budget[lane] / hazard[lane]), 0, 1);
        double rise = Math.Clamp(2.0 * growth[lane], -30, 30);
        double share = Math.Abs(rise) < 1e-4 ? used : Math.Log(1 + (used * (Math.Exp(rise) - 1))) / rise;
        double rest = (1 - share) * step;
        double at = progress[lane] - (rest * speed[lane]);
        Branch from = windings[lane].Branch;
        JumpCell here = Locate(lane, at).Cell;
        Jumps.Add(new Jump(lane, from, (stepsDone + share) * step, ScalingOf(lane).Y(from, at + here.Crossing)));
        windings[lane] = windings[lane].After(1);
        Land(lane, from.Other(), -(at + here.Departure), rest);
    }

    // Puts a neuron on a branch with a new budget, and lets it drift for what is left of the step.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Land(int lane, Branch branch, double at, double rest)
    {
        tables[lane] = DynamicsOf(lane).Cells(branch);
        stride[lane] = (float)ScalingOf(lane).Stride(branch);
        gain[lane] = 1 / stride[lane];
        (JumpCell here, double offset) = Locate(lane, at);
        double v = here.Speed + (here.SpeedRise * offset) + (gain[lane] * Input[lane]);
        double slowing = here.SpeedRise * cellsPerUnit[lane] * rest / 2;
        progress[lane] = (float)(at + (v * rest * (1 + slowing)));
        speed[lane] = (float)v;
        double risked = here.Log2Rate > -30 ? rest * Math.Exp(Ln2 * here.Log2Rate) : 0;
        double uniform = members[lane].Seed.Child(jumps[lane]).Uniform;
        jumps[lane]++;
        budget[lane] = (float)(-Math.Log(1 - uniform) - risked);
    }

    private (JumpCell Cell, double Offset) Locate(int lane, double at)
    {
        double position = Math.Clamp((at - BranchLaw.Start) * cellsPerUnit[lane], 0, lastCell[lane]);
        int index = (int)(position + 0.5);
        return (tables[lane][index], position - index);
    }
}
