using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Estimation;

/// <summary>The recorders of one free run.</summary>
/// <param name="recorders">The recorders.</param>
/// <param name="blocks">The run's time.</param>
internal sealed class Recording(IReadOnlyList<PathRecorder> recorders, TimeBlocks blocks)
{
    /// <summary>The intervals at which states are wanted, or null if no recorder wants any.</summary>
    public static int? SamplesFor(IReadOnlyList<PathRecorder> recorders)
    {
        int[] wanted = [.. recorders.Where(one => one.SampledPaths > 0).Select(one => one.Samples).Distinct()];
        return wanted switch
        {
            [] => null,
            [int samples] => Limit.Samples.Check(samples),
            _ => throw new ParameterException("samples", "must be the same for all recorders of one run."),
        };
    }

    /// <summary>What shows some paths to the recorders as they run.</summary>
    public Observer Observe(Clock clock, int first, int count) =>
        new Part(recorders, Open(first, count), clock, first, count);

    /// <summary>Shows them the stored spikes of the paths from the given one on.</summary>
    public void PlayBack(IReadOnlyList<Spike> spikes, int firstPath, int paths)
    {
        int next = spikes.TakeWhile(spike => spike.Index < firstPath).Count();
        for (int first = firstPath; first < paths; first += LaneRows.Width)
        {
            int count = Math.Min(LaneRows.Width, paths - first);
            BlockRecorder[] opened = Open(first, count);
            for (; next < spikes.Count && spikes[next].Index < first + count; next++)
            {
                Array.ForEach(opened, block => block.Add(spikes[next]));
            }

            Array.ForEach(opened, block => block.Close());
        }
    }

    private BlockRecorder[] Open(int first, int count) =>
        [.. recorders.Select(recorder => recorder.Open(first, count, blocks.SettledTime, blocks.Duration))];

    private sealed class Part(
        IReadOnlyList<PathRecorder> recorders,
        BlockRecorder[] opened,
        Clock clock,
        int first,
        int count
    ) : Observer
    {
        public override void Record(in Jump jump)
        {
            for (int recorder = 0; jump.From == Branch.Left && recorder < opened.Length; recorder++)
            {
                opened[recorder].Add(new Spike(first + jump.Lane, jump.Time));
            }
        }

        public override void Sample(long index, Slice slice)
        {
            // More samples than steps would repeat a time.
            if (index > 0 && clock.StepOf(index) == clock.StepOf(index - 1))
            {
                return;
            }

            for (int recorder = 0; recorder < opened.Length; recorder++)
            {
                int lanes = Math.Min(count, recorders[recorder].SampledPaths - first);
                for (int lane = 0; lane < lanes; lane++)
                {
                    opened[recorder]
                        .Add(new PathPoint(first + lane, clock.TimeOf(index), slice.State(lane), slice.Phase(lane)));
                }
            }
        }

        public override void Fold() => Array.ForEach(opened, block => block.Close());
    }
}
