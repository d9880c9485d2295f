using SisrPhase.Model;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments;

/// <summary>The sums over the paths of a free run, or of one block of it.</summary>
/// <param name="paths">Their number.</param>
/// <param name="timeBlocks">The run's time.</param>
/// <param name="scaling">The units of the jump positions.</param>
/// <param name="knowsMemory">Whether the time blocks tell the memory, so that these sums can give the rhythm.</param>
internal sealed class FreeSums(int paths, TimeBlocks timeBlocks, Nondimensionalisation scaling, bool knowsMemory)
{
    private readonly IntervalEstimator intervals = new(paths, timeBlocks);
    private readonly CountEstimator counts = new(paths, timeBlocks);

    public JumpPositions Left { get; } = new(paths, timeBlocks, scaling);

    public JumpPositions Right { get; } = new(paths, timeBlocks, scaling);

    public long Spikes { get; private set; }

    public void Record(in Jump jump)
    {
        Spikes += jump.From == Branch.Left ? 1 : 0;
        if (jump.From == Branch.Left && knowsMemory)
        {
            intervals.Spike(jump.Lane, jump.Time);
            counts.Spike(jump.Lane, jump.Time);
        }

        if (jump.Y is { } y)
        {
            JumpPositions positions = jump.From == Branch.Left ? Left : Right;
            positions.Push(jump.Lane, jump.Time, y);
        }
    }

    public void Add(FreeSums block)
    {
        Spikes += block.Spikes;
        intervals.Add(block.intervals);
        counts.Add(block.counts);
        Left.Add(block.Left);
        Right.Add(block.Right);
    }

    public RhythmEstimate Estimate()
    {
        RhythmEstimate found = intervals.Estimate() ?? counts.Estimate();
        var tooShort = new Warning(
            "short_run",
            Invariant($"By t = {timeBlocks.Duration:G4} a path has hardly forgotten its start, ")
                + "so the estimates may be biased.",
            $"Run for longer."
        );
        return found.Warning is null && timeBlocks.IsTooShort ? found with { Warning = tooShort } : found;
    }
}
