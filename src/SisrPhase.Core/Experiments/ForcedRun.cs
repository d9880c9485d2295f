using System.Numerics;
using MathNet.Numerics.Statistics;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>An ensemble under the force μ sin Ωt, Eq. (6) or a reduction of it. All paths start at φ = θ − Ωt = 0.</summary>
public sealed class ForcedRun
{
    private readonly Clock clock;
    private readonly RunningStatistics[] series = NewSeries();
    private readonly RunningStatistics drifts = new();
    private readonly List<double[]> kept = [];

    // Sums over paths of each path's mean phasor z, of z² and of |z|².
    private Complex phasors;
    private Complex squares;
    private double norms;

    /// <summary>Runs the ensemble at the forcing frequency Ω.</summary>
    public ForcedRun(RunSettings settings, double mu, double frequency, Runner runner)
    {
        Limit.Mu.Check(mu);
        ForcingFrequency = Limit.Frequency.Check(frequency);
        bool averaged = settings.Model == ModelKind.Averaged;
        Dynamics dynamics = runner.DynamicsOf(settings, averaged);

        // A tick may not turn the force by much, nor may the force move y by much within it.
        clock = Sampling.ClockFor(dynamics.PaceFor(Math.Max(mu, settings.IsPhaseModel ? frequency / 10 : frequency)), settings.Duration);
        Seed seed = new Seed(settings.Seed).Child("forced");
        runner.Run(new Ensemble(
            "forcing",
            clock,
            settings.Paths,
            i => new Oscillator(dynamics, seed.Child(i), 0),
            (first, count) => new Tally(this, first, count),
            averaged ? Drive.AveragedForcing(mu, frequency, runner.Profile(settings.Neuron).Forcing()) : Drive.Forcing(mu, frequency)));

        // The error of the mean's angle is the scatter of the phasors across it.
        double n = settings.Paths;
        double across = Math.Max(norms - (squares * Complex.FromPolarCoordinates(1, -2 * phasors.Phase)).Real, 0) / 2;
        Coherence = phasors.Magnitude / n;
        LockedPhase = new Estimate(Angle.Signed(phasors.Phase), n > 1 && Coherence > 0 ? Math.Sqrt(across / (n * (n - 1))) / Coherence : null);
    }

    /// <summary>Ω.</summary>
    public double ForcingFrequency { get; }

    /// <summary>The circular mean of φ over the last fifth of the run, in (−π, π].</summary>
    public Estimate LockedPhase { get; }

    /// <summary>The length of that mean: near 1 when locked, near 0 when φ drifts freely.</summary>
    public double Coherence { get; }

    /// <summary>The mean of dφ/dt after the first fifth of the run, which is left to the transient.</summary>
    public Estimate Drift => drifts.MeanEstimate();

    /// <summary>The times of the series.</summary>
    public IReadOnlyList<double> Times => clock.SeriesTimes();

    /// <summary>The mean of the unwrapped φ over paths, at each time.</summary>
    public IReadOnlyList<double> Mean => [.. series.Select(point => point.Mean)];

    /// <summary>Its standard deviation.</summary>
    public IReadOnlyList<double> Deviation => [.. series.Select(point => point.Count > 1 ? point.StandardDeviation : 0)];

    /// <summary>φ at each time, for the first hundred paths.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Paths => kept;

    /// <summary>Runs the ensemble at Ω = ω_e − μΔ, with the ω_e of the model and step being forced.</summary>
    /// <exception cref="NoAnswerException">The neuron does not oscillate.</exception>
    public static ForcedRun Detuned(RunSettings settings, double mu, double detuning, Runner runner)
    {
        double offset = Limit.Mu.Check(mu) * Limit.Detuning.Check(detuning);
        double natural = runner.RhythmOf(settings).Frequency;
        return offset < natural
            ? new ForcedRun(settings, mu, natural - offset, runner)
            : throw new ParameterException("detuning", FormattableString.Invariant($"must be below omega_e/mu = {natural / mu:G4} for a positive forcing frequency, but is {detuning}."));
    }

    private static RunningStatistics[] NewSeries() => [.. Enumerable.Range(0, Sampling.Intervals + 1).Select(_ => new RunningStatistics())];

    private sealed class Tally(ForcedRun run, int first, int count) : Observer
    {
        private const int Settled = Sampling.Intervals / 5;

        private readonly RunningStatistics[] series = NewSeries();
        private readonly double[][] kept = Sampling.KeptSeries(first, count);
        private readonly Complex[] phasors = new Complex[count];
        private readonly double[] advances = new double[count];

        public override void Sample(long index, Slice slice)
        {
            int? point = run.clock.SeriesPoint(index);
            bool late = run.clock.InLastFifth(index);
            double forced = run.ForcingFrequency * run.clock.TimeOf(index);
            for (int lane = 0; lane < count && (late || point is not null); lane++)
            {
                double phase = slice.Phase(lane) - forced;
                phasors[lane] += late ? Complex.FromPolarCoordinates(1, phase) : 0;
                if (point is { } at)
                {
                    series[at].Push(phase);
                    advances[lane] += at == Sampling.Intervals ? phase : at == Settled ? -phase : 0;
                    if (lane < kept.Length)
                    {
                        kept[lane][at] = phase;
                    }
                }
            }
        }

        public override void Fold()
        {
            double span = run.clock.Duration - (run.clock.StepOf(run.clock.Samples / 5) * run.clock.Pace.Step);
            run.kept.AddRange(kept);
            run.drifts.PushRange(advances.Select(advance => advance / span));
            foreach (Complex mean in phasors.Select(sum => sum / (run.clock.Samples / 5)))
            {
                run.phasors += mean;
                run.squares += mean * mean;
                run.norms += mean.Magnitude * mean.Magnitude;
            }

            for (int point = 0; point < series.Length; point++)
            {
                run.series[point] = RunningStatistics.Combine(run.series[point], series[point]);
            }
        }
    }
}
