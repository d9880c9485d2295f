using System.Runtime.CompilerServices;
using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>Shows the spike variable of a block's paths to their <see cref="TurnWatch"/>es, every few steps.</summary>
internal sealed class TurnLooks
{
    // A step resolves the fastest spike, so looks this many steps apart still see it, and cost the kernel little.
    private const int MostStepsApart = 4;

    // So many looks a period find the height of a sine to 4% of its range.
    private const int FewestPerPeriod = 8;

    private readonly (int Lane, TurnWatch Watch, SpikeDetector Detector)[] watched;
    private readonly int row;
    private readonly int stride;
    private readonly double step;

    public TurnLooks(Oscillator[] members, OdePath[] paths, double step)
    {
        watched =
        [
            .. from member in members.Index()
            where member.Item.Watch is not null
            select (member.Index, member.Item.Watch!, paths[member.Index].Detector),
        ];
        this.step = step;
        row = paths[0].Dynamics.Rule.Row;
        double period = Units.PerPeriod * paths.Min(path => path.Dynamics.Time);
        stride = (int)Math.Clamp(period / step / FewestPerPeriod, 1, MostStepsApart);
        Next = watched.Length > 0 ? stride : long.MaxValue;
    }

    /// <summary>The number of steps after which the next look is due.</summary>
    public long Next { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(NumberRows state)
    {
        double time = Next * step;
        foreach ((int lane, TurnWatch watch, SpikeDetector detector) in watched)
        {
            watch.Look(state[row, lane], time, detector);
        }

        Next += stride;
    }
}
