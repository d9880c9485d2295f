using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>Sets up a <see cref="FreeRun"/>.</summary>
internal sealed class FreeTrial : EnsembleTrial
{
    // As shares of each: what the step may do to D_e, to the CV, and to the frequency of an adaptive solution.
    private const double DiffusionTolerance = 0.02;
    private const double VariationTolerance = 0.01;
    private const double SolverTolerance = 1e-6;

    private readonly RhythmMeter? meter;
    private readonly IReadOnlyList<PathRecorder> recorders;
    private readonly Nondimensionalisation scaling;

    public FreeTrial(RunSettings settings, Runner runner, IReadOnlyList<PathRecorder> recorders)
        : base(settings, runner)
    {
        this.recorders = recorders;
        int? samples = SamplesFor(recorders);
        Dynamics = Model.BuildFree(Settings, runner, readsStates: samples is not null);
        bool isMetered = IsChecked(Settings) && recorders.Count == 0;
        samples ??= isMetered ? RhythmMeter.SamplesFor(Problem) : 1;
        var clock = new Clock(Dynamics.ScheduleFor(0).Scaled(settings.StepFactor), settings.Duration, samples.Value);
        Blocks = IsChecked(Settings)
            ? TimeBlocks.WithoutMemory(clock.Duration)
            : new TimeBlocks(clock.Duration, Problem.Units.Time);
        meter = isMetered ? new RhythmMeter(Problem, settings.Paths, Blocks) : null;
        scaling = Problem.Portrait.Scaling ?? Nondimensionalisation.Identity;
        Sums = NewSums(settings.Paths);
        Seed seed = new Seed(settings.Seed).Child("free");
        Ensemble = new Ensemble(
            Label(settings.TargetError is null ? "free running" : ErrorTarget.Cost(settings, clock)),
            clock,
            settings.Paths,
            path => new Oscillator(Dynamics, seed.Child(path), SpreadPhase(path)),
            (first, count) => new Tally(this, clock, first, count)
        );
    }

    public TimeBlocks Blocks { get; }

    public FreeSums Sums { get; }

    /// <summary>Takes its spikes, for recorders that wait until the run stands.</summary>
    public SpikeStore? Store { get; init; }

    /// <summary>Once it has run, its rhythm.</summary>
    public RhythmEstimate Found => field ??= meter?.Estimate() ?? Sums.Estimate();

    /// <summary>What the step does to ω_e: as measured, or else as a closed form bounds it.</summary>
    public Estimate? StepError =>
        Found.Frequency is not { Value: var frequency } ? null
        : Dynamics.Advice?.BiasAt(Clock.Schedule.Step) is { } bound ? new Estimate(bound * frequency, null)
        : Bias?.OfFirst;

    public override Need Need => Found.Need;

    public override bool MayLastLonger => base.MayLastLonger && Problem.Survey.Stillness is null;

    /// <summary>Shows the spikes and states of a run that stands to recorders. States take a second run.</summary>
    public void Show(IReadOnlyList<PathRecorder> watchers)
    {
        if (Store?.Spikes is not { } spikes || SamplesFor(watchers) is not null)
        {
            new FreeTrial(Settings, Runner, watchers).Start()();
            return;
        }

        int next = 0;
        for (int first = 0; first < Settings.Paths; first += LaneRows.Width)
        {
            int count = Math.Min(LaneRows.Width, Settings.Paths - first);
            BlockRecorder[] blocks = Open(watchers, first, count);
            for (; next < spikes.Count && spikes[next].Index < first + count; next++)
            {
                Array.ForEach(blocks, block => block.Add(spikes[next]));
            }

            Array.ForEach(blocks, block => block.Close());
        }
    }

    protected override IEnumerable<Gauge> ReadGauges()
    {
        yield return Gauge.Relative(
            "omega_e",
            Found.Frequency,
            Dynamics.TakesSteps ? Settings.StepTolerance : SolverTolerance
        );
        if (!Problem.IsNoiseless)
        {
            yield return Gauge.Relative("D_e", Found.Diffusion, DiffusionTolerance);
            yield return Gauge.Relative("the CV", Found.Variation, VariationTolerance);
        }
    }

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

    private FreeSums NewSums(int paths) => new(paths, Blocks, scaling, knowsMemory: !IsChecked(Settings));

    private BlockRecorder[] Open(IReadOnlyList<PathRecorder> watchers, int first, int count) =>
        [.. watchers.Select(watcher => watcher.Open(first, count, Blocks.SettledTime, Clock.Duration))];

    private sealed class Tally(FreeTrial trial, Clock clock, int first, int count) : Observer
    {
        private readonly FreeSums sums = trial.NewSums(count);
        private readonly Observer? meter = trial.meter?.Observe(first, count);
        private readonly SpikeStore? store = trial.Store?.Spikes is null ? null : new();
        private readonly BlockRecorder[] blocks = trial.Open(trial.recorders, first, count);

        public override void Record(in Jump jump)
        {
            sums.Record(jump);
            meter?.Record(jump);
            if (jump.From == Branch.Left)
            {
                store?.Add(new Spike(first + jump.Lane, jump.Time));
                foreach (BlockRecorder block in blocks)
                {
                    block.Add(new Spike(first + jump.Lane, jump.Time));
                }
            }
        }

        public override void Sample(long index, Slice slice)
        {
            meter?.Sample(index, slice);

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
            meter?.Fold();
            if (store is not null)
            {
                trial.Store!.Add(store);
            }

            foreach (BlockRecorder block in blocks)
            {
                block.Close();
            }
        }
    }
}
