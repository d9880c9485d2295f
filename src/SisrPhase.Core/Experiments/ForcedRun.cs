using System.Numerics;
using MathNet.Numerics.Statistics;
using SisrPhase.Model;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments;

/// <summary>An ensemble under the force μ sin Ωt, Eq. (6) or a reduction of it. All paths start at φ = θ − Ωt = 0.</summary>
public sealed class ForcedRun
{
    // Eq. (7) keeps only the slow term of Z(θ) sin Ωt. Beyond this share of ω_e, that term is not slow.
    private const double WidestMismatch = 0.2;

    private readonly Clock clock;
    private readonly Entrainment entrainment;
    private readonly RunningStatistics[] series = NewSeries();
    private readonly List<double[]> kept = [];

    // Sums over paths of each path's mean phasor z, of z² and of |z|².
    private Complex phasors;
    private Complex squares;
    private double norms;

    /// <summary>Runs the ensemble at the forcing frequency Ω.</summary>
    public ForcedRun(RunSettings settings, double mu, double frequency, Runner runner)
    {
        double strength = Math.Abs(Limit.Mu.Check(mu));
        ForcingFrequency = Limit.Frequency.Check(frequency);
        bool averaged = settings.Model == ModelKind.Averaged;
        Dynamics dynamics = runner.DynamicsOf(settings, averaged);

        // A tick may not turn the force by much, nor may the force move y by much within it.
        double rate = Math.Max(strength, settings.IsPhaseModel ? frequency / 10 : frequency);
        clock = Sampling.ClockFor(dynamics.PaceFor(rate), settings.Duration, frequency);
        entrainment = new Entrainment(settings.Paths, frequency, clock.Duration);
        Seed seed = new Seed(settings.Seed).Child("forced");
        runner.Run(new Ensemble(
            "forcing",
            clock,
            settings.Paths,
            i => new Oscillator(dynamics, seed.Child(i), 0),
            (first, count) => new Tally(this, first, count),
            averaged ? Drive.AveragedForcing(mu, frequency, runner.Profile(settings.Neuron).Forcing()) : Drive.Forcing(mu, frequency)));

        // The error of the mean's angle is the scatter of the phasors across it, and that of its length the scatter along it.
        double n = settings.Paths;
        double across = Math.Max(norms - (squares * Complex.FromPolarCoordinates(1, -2 * phasors.Phase)).Real, 0) / 2;
        double along = Math.Max(norms - across - (phasors.Magnitude * phasors.Magnitude / n), 0);
        Coherence = phasors.Magnitude / n;
        CoherenceError = n > 1 ? Math.Sqrt(along / (n * (n - 1))) : null;
        LockedPhase = new Estimate(Angle.Signed(phasors.Phase), n > 1 && Coherence > 0 ? Math.Sqrt(across / (n * (n - 1))) / Coherence : null);
        Warnings = [.. Doubts(settings, runner), .. dynamics.StepWarnings(clock, hasInput: true), .. runner.InputWarnings(settings, strength)];
    }

    /// <summary>Ω.</summary>
    public double ForcingFrequency { get; }

    /// <summary>The circular mean of φ over the last fifth of the run, in (−π, π]. It is a locked phase only under 1:1 locking.</summary>
    public Estimate LockedPhase { get; }

    /// <summary>The length of that mean: near 1 when locked, near 0 when φ drifts freely.</summary>
    public double Coherence { get; }

    /// <summary>The mean of dφ/dt, which is Ω (rotation number − 1).</summary>
    public Estimate Drift => RotationNumber.Minus(new Estimate(1, 0)).Times(ForcingFrequency);

    /// <summary>Spikes per period of the force, after the first fifth of the run, which is left to the transient.</summary>
    public Estimate RotationNumber => entrainment.RotationNumber;

    /// <summary>|⟨e^(iΩt)⟩| over the same spikes: 1 if all come at one phase of the force. Null if there is none.</summary>
    public Estimate? VectorStrength => entrainment.VectorStrength;

    /// <summary>Whether the spikes cluster at fixed phases of the force, and keep a ratio of small whole numbers to it.</summary>
    public bool IsLocked => entrainment.Locking is not null;

    /// <summary>Why a result may mislead. Empty where all are sound.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The times of the series.</summary>
    public IReadOnlyList<double> Times => clock.SeriesTimes();

    /// <summary>The mean of the unwrapped φ over paths, at each time.</summary>
    public IReadOnlyList<double> Mean => [.. series.Select(point => point.Mean)];

    /// <summary>Its standard deviation.</summary>
    public IReadOnlyList<double> Deviation => [.. series.Select(point => point.Count > 1 ? point.StandardDeviation : 0)];

    /// <summary>φ at each time, for the first hundred paths.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Paths => kept;

    internal double? CoherenceError { get; }

    /// <summary>The density of Ωt at the spikes, at the centres of equal bins of one turn. Empty if nothing fired.</summary>
    internal IEnumerable<(double Phase, double Density)> SpikePhases => entrainment.SpikePhases();

    /// <summary>Runs the ensemble at Ω = ω_e − μΔ, with the ω_e of the model and step being forced.</summary>
    /// <exception cref="NoAnswerException">The neuron does not oscillate.</exception>
    public static ForcedRun Detuned(RunSettings settings, double mu, double detuning, Runner runner)
    {
        double offset = Limit.Mu.Check(mu) * Limit.Detuning.Check(detuning);
        double natural = runner.RhythmOf(settings).Frequency;
        if (offset >= natural)
        {
            string side = mu > 0 ? "below" : "above";
            throw new ParameterException(
                "detuning",
                Invariant($"must be {side} omega_e/mu = {natural / mu:G4} for a positive forcing frequency, but is {detuning}."));
        }

        return new ForcedRun(settings, mu, natural - offset, runner);
    }

    private static RunningStatistics[] NewSeries() => [.. Enumerable.Range(0, Sampling.Intervals + 1).Select(_ => new RunningStatistics())];

    private IEnumerable<string> Doubts(RunSettings settings, Runner runner)
    {
        if (settings.Model == ModelKind.Averaged && Math.Abs((ForcingFrequency / runner.RhythmOf(settings).Frequency) - 1) > WidestMismatch)
        {
            yield return "The force is far from 1:1 with the neuron, and the averaged model knows no other resonance. Use --model full or jump.";
        }

        if (entrainment.Locking is not { } ratio)
        {
            yield return "The neuron is not locked to the force, so locked_phase is only the mean of a phase that drifts or slips.";
        }
        else if (ratio.Spikes != ratio.Periods)
        {
            yield return $"The neuron is locked {ratio.Periods}:{ratio.Spikes} (periods of the force to spikes). "
                + "locked_phase, coherence, drift and the averaged equation's predictions all refer to 1:1, and mean little here.";
        }

        foreach (string doubt in entrainment.Doubts())
        {
            yield return doubt;
        }
    }

    private sealed class Tally(ForcedRun run, int first, int count) : Observer
    {
        private readonly Entrainment entrainment = new(count, run.ForcingFrequency, run.clock.Duration);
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
            int? point = run.clock.SeriesPoint(index);
            bool late = run.clock.InLastFifth(index);
            if (point is null && !late)
            {
                return;
            }

            double forced = run.ForcingFrequency * run.clock.TimeOf(index);
            for (int lane = 0; lane < count; lane++)
            {
                double phase = slice.Phase(lane) - forced;
                if (late)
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
            run.kept.AddRange(kept);
            run.entrainment.Add(entrainment);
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
