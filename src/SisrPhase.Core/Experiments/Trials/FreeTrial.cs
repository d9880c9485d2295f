using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>The sums over the paths of a free run, or of one block of it.</summary>
internal sealed class FreeSums(int paths, TimeBlocks timeBlocks, Nondimensionalisation scaling)
{
    public IntervalEstimator Intervals { get; } = new(paths, timeBlocks);

    public CountEstimator Counts { get; } = new(paths, timeBlocks);

    public JumpPositions Left { get; } = new(paths, timeBlocks, scaling);

    public JumpPositions Right { get; } = new(paths, timeBlocks, scaling);

    public long Spikes { get; private set; }

    public void Record(in Jump jump)
    {
        if (jump.From == Branch.Left)
        {
            Spikes++;
            Intervals.Spike(jump.Lane, jump.Time);
            Counts.Spike(jump.Lane, jump.Time);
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
        Intervals.Add(block.Intervals);
        Counts.Add(block.Counts);
        Left.Add(block.Left);
        Right.Add(block.Right);
    }
}

/// <summary>Sets up a <see cref="FreeRun"/>.</summary>
internal sealed class FreeTrial : Trial
{
    private readonly IReadOnlyList<PathRecorder> recorders;
    private readonly Nondimensionalisation scaling;

    public FreeTrial(RunSettings settings, Runner runner, IReadOnlyList<PathRecorder> recorders)
        : base(settings, runner)
    {
        this.recorders = recorders;
        int? samples = SamplesFor(recorders);
        Dynamics = Model.BuildFree(Settings, runner, readsStates: samples is not null);
        var clock = new Clock(Dynamics.ScheduleFor(0), settings.Duration, samples ?? 1);
        Blocks = new TimeBlocks(clock.Duration, Problem.Units.Memory);
        scaling = Problem.Portrait.Scaling ?? Nondimensionalisation.Identity;
        Sums = new FreeSums(settings.Paths, Blocks, scaling);
        Seed seed = new Seed(settings.Seed).Child("free");
        Ensemble = new Ensemble(
            "free running",
            clock,
            settings.Paths,
            path => new Oscillator(Dynamics, seed.Child(path), SpreadPhase(path)),
            (first, count) => new Tally(this, clock, first, count)
        );
    }

    public TimeBlocks Blocks { get; }

    public FreeSums Sums { get; }

    // Null if no recorder wants states.
    private static int? SamplesFor(IReadOnlyList<PathRecorder> recorders)
    {
        int[] wanted = [.. recorders.Where(one => one.SampledPaths > 0).Select(one => one.Samples).Distinct()];
        return wanted switch
        {
            [] => null,
            [int samples] => Limit.Samples.Check(samples),
            _ => throw new ParameterException("samples", "must be the same for all recorders of one run."),
        };
    }

    private sealed class Tally(FreeTrial trial, Clock clock, int first, int count) : Observer
    {
        private readonly FreeSums sums = new(count, trial.Blocks, trial.scaling);
        private readonly BlockRecorder[] blocks =
        [
            .. trial.recorders.Select(recorder =>
                recorder.Open(first, count, trial.Blocks.SettledTime, clock.Duration)
            ),
        ];

        public override void Record(in Jump jump)
        {
            sums.Record(jump);
            if (jump.From == Branch.Left)
            {
                foreach (BlockRecorder block in blocks)
                {
                    block.Add(new Spike(first + jump.Lane, jump.Time));
                }
            }
        }

        public override void Sample(long index, Slice slice)
        {
            // More samples than steps would repeat a time.
            if (index > 0 && clock.StepOf(index) == clock.StepOf(index - 1))
            {
                return;
            }

            for (int recorder = 0; recorder < blocks.Length; recorder++)
            {
                int lanes = Math.Min(count, trial.recorders[recorder].SampledPaths - first);
                for (int lane = 0; lane < lanes; lane++)
                {
                    blocks[recorder]
                        .Add(new PathPoint(first + lane, clock.TimeOf(index), slice.State(lane), slice.Phase(lane)));
                }
            }
        }

        public override void Fold()
        {
            trial.Sums.Add(sums);
            foreach (BlockRecorder block in blocks)
            {
                block.Close();
            }
        }
    }
}
