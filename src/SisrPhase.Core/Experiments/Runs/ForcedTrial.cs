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
    // The step may move the locked phase by this angle, and the coherence by as much.
    private const double PhaseTolerance = 0.02;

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
        Entrainment = new Entrainment(settings.Paths, Frequency, clock.Duration);
        Seed seed = new Seed(settings.Seed).Child("forced");
        Ensemble = new Ensemble(
            Label("forcing"),
            clock,
            settings.Paths,
            path => new Oscillator(Dynamics, seed.Child(path), Phase: 0),
            (first, count) => new Tally(this, first, count),
            drive
        );
    }

    public PeriodicForce Force { get; }

    public double Frequency => Force.Frequency;

    public Entrainment Entrainment { get; }

    /// <summary>Over paths, of each path's mean e^(iφ) in the last fifth of the run.</summary>
    public CircularMean LatePhase { get; } = new();

    /// <summary>φ over all paths, at each time of the series.</summary>
    public RunningStatistics[] Series { get; } = NewSeries();

    /// <summary>The series of the first paths.</summary>
    public List<double[]> Kept { get; } = [];

    public override Need Need =>
        Entrainment.CheckTransient()?.Kind switch
        {
            var kind when kind == WarningCode.Transient => Need.Must,
            var kind when kind == WarningCode.PathsInStep => Need.Wish,
            _ => Need.None,
        };

    protected override IEnumerable<ConvergenceMetric> ReadMetrics()
    {
        // The mean of a phase that drifts is a matter of chance.
        bool isLocked = Entrainment.Locking is { RotationNumber: 1 };
        Estimate angle = LatePhase.Angle;
        return
        [
            ConvergenceMetric.Relative(
                "the rotation number",
                Entrainment.RotationNumber,
                Force.Resolving(Settings).StepTolerance
            ),
            new(
                "the cosine of the locked phase",
                isLocked ? angle with { Value = Math.Cos(angle.Value) } : null,
                PhaseTolerance
            ),
            new(
                "the sine of the locked phase",
                isLocked ? angle with { Value = Math.Sin(angle.Value) } : null,
                PhaseTolerance
            ),
            new("the coherence", isLocked ? LatePhase.Length : null, PhaseTolerance),
        ];
    }

    private static RunningStatistics[] NewSeries() =>
        [.. Enumerable.Range(0, Sampling.Intervals + 1).Select(_ => new RunningStatistics())];

    private sealed class Tally(ForcedTrial trial, int first, int count) : Observer
    {
        private readonly Clock clock = trial.Clock;
        private readonly Entrainment entrainment = new(count, trial.Frequency, trial.Clock.Duration);
        private readonly RunningStatistics[] series = NewSeries();
        private readonly double[][] kept = Sampling.KeptSeries(first, count);
        private readonly Complex[] phasors = new Complex[count];

        public override void Record(in Jump jump)
        {
            if (jump.From == Branch.Left)
            {
                entrainment.Spike(jump.Lane, jump.Time);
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
            for (int lane = 0; lane < count; lane++)
            {
                double phase = slice.Phase(lane) - ofForce;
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
            trial.Entrainment.Add(entrainment);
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
