using System.Numerics;
using MathNet.Numerics.Statistics;
using SisrPhase.Experiments.Estimation;
using SisrPhase.Experiments.Models;
using SisrPhase.Experiments.Trials;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Runs;

/// <summary>Sets up a <see cref="ForcedRun"/>, and gathers φ = θ − Ωt and the spikes.</summary>
internal sealed class ForcedTrial : EnsembleTrial
{
    public ForcedTrial(RunSettings settings, PeriodicForce force, Runner runner)
        : base(settings, settings.Model.Model(), runner)
    {
        Force = force;
        double amplitude = force.Amplitude(Problem);
        Problem.Portrait.RequireChosenCycle();
        (Dynamics, Drive drive) = Model.BuildDriven(Settings, force, runner);

        // A tick may not turn the force by much, nor may the force move y by much within it.
        double rate = Math.Max(amplitude / Problem.Units.Input, Model.ForcingRate(force.Sharpness));
        Clock clock = Sampling.ClockFor(
            Dynamics.ScheduleUnderForce(rate).Scaled(settings.StepFactor),
            settings.Duration,
            Problem.Units,
            Frequency
        );
        Entrainment = new Entrainment(settings.Paths, Problem.IsNoiseless, Frequency, clock.Duration);
        Seed seed = new Seed(settings.Seed).Child("forced");

        // The probes come last, and fill the circle evenly.
        double StartOf(int path) =>
            path < settings.Paths ? 0 : Math.Tau * (path - settings.Paths + 0.5) / Entrainment.Probes;
        Ensemble = new Ensemble(
            Label("forcing"),
            clock,
            settings.Paths + Entrainment.Probes,
            path => new Oscillator(Dynamics, seed.Child(path), StartOf(path)),
            (first, count) => new Tally(this, first, count),
            drive
        );
    }

    public PeriodicForce Force { get; }

    public double Frequency => Force.Frequency;

    public Entrainment Entrainment { get; }

    /// <summary>Once it has run, what its spikes prove.</summary>
    public Locking Locking => field ??= new Locking(Entrainment, hasForce: Force.Mu != 0);

    /// <summary>Over paths, of each path's mean e^(iφ) in the last fifth of the run.</summary>
    public CircularMean LatePhase { get; } = new();

    /// <summary>φ over all paths, at each time of the series.</summary>
    public RunningStatistics[] Series { get; } = NewSeries();

    /// <summary>The series of the first paths.</summary>
    public List<double[]> Kept { get; } = [];

    /// <summary>The net turns of all paths that went forward, and of all that went backward.</summary>
    public (long Forward, long Backward) Turns { get; private set; }

    public override Need Need =>
        Locking.Doubt is { } doubt && doubt.Kind != WarningCode.NoSpikes ? Need.Must : Need.None;

    protected override IEnumerable<ConvergenceMetric> ReadMetrics()
    {
        // The mean of a phase that drifts is a matter of chance.
        Estimate? OfPhase(Func<double, double> function) =>
            Locking.KeepsPace ? LatePhase.Angle with { Value = function(LatePhase.Angle.Value) } : null;
        return
        [
            new("the rotation number", Entrainment.RotationNumber, Tolerance.Frequency)
            {
                ByPath = Entrainment.Rotations,
            },
            new("the drift", Entrainment.Drift, Entrainment.DriftTolerance)
            {
                ByPath = Entrainment.Rotations,
                Gain = Frequency,
            },
            new("the vector strength", Entrainment.VectorStrength, Tolerance.Order),
            new("the cosine of the locked phase", OfPhase(Math.Cos), Tolerance.Phase),
            new("the sine of the locked phase", OfPhase(Math.Sin), Tolerance.Phase),
        ];
    }

    private static RunningStatistics[] NewSeries() =>
        [.. Enumerable.Range(0, Sampling.Intervals + 1).Select(_ => new RunningStatistics())];

    private sealed class Tally(ForcedTrial trial, int first, int count) : Observer
    {
        private readonly Clock clock = trial.Clock;
        private readonly Entrainment.Path[] spikes =
        [
            .. Enumerable.Range(first, count).Select(path => new Entrainment.Path(trial.Entrainment, path)),
        ];

        private readonly long[] turns = new long[count];
        private readonly RunningStatistics[] series = NewSeries();

        // The phases of probes are not read.
        private readonly Complex[] phasors = new Complex[Math.Clamp(trial.Settings.Paths - first, 0, count)];
        private readonly double[][] kept = Sampling.KeptSeries(
            first,
            Math.Clamp(trial.Settings.Paths - first, 0, count)
        );

        public override void Record(in Jump jump)
        {
            turns[jump.Lane] += jump.Turns;
            if (jump.From == Branch.Left)
            {
                spikes[jump.Lane].Spike(jump.Time);
            }
        }

        public override void Sample(long index, Slice slice)
        {
            int? point = clock.SeriesPoint(index);
            bool isLate = clock.InLastFifth(index);
            if (point is null && !isLate)
            {
                return;
            }

            double ofForce = trial.Frequency * clock.TimeOf(index);
            for (int lane = 0; lane < phasors.Length; lane++)
            {
                // θ grows along the cycle, also where an angle turns backward.
                double phase = (turns[lane] < 0 ? -slice.Phase(lane) : slice.Phase(lane)) - ofForce;
                if (isLate)
                {
                    phasors[lane] += Complex.FromPolarCoordinates(1, phase);
                }

                if (point is { } at)
                {
                    Keep(lane, at, phase);
                }
            }
        }

        public override void Fold()
        {
            trial.Kept.AddRange(kept);
            trial.Turns = (
                trial.Turns.Forward + turns.Sum(net => Math.Max(net, 0)),
                trial.Turns.Backward + turns.Sum(net => Math.Max(-net, 0))
            );
            Array.ForEach(spikes, path => path.Fold());
            foreach (Complex sum in phasors)
            {
                trial.LatePhase.Push(sum / clock.SamplesPerFifth());
            }

            for (int point = 0; point < series.Length; point++)
            {
                trial.Series[point] = RunningStatistics.Combine(trial.Series[point], series[point]);
            }
        }

        private void Keep(int lane, int point, double phase)
        {
            series[point].Push(phase);
            if (lane < kept.Length)
            {
                kept[lane][point] = phase;
            }
        }
    }
}
