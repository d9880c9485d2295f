using System.Numerics;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Estimation;

/// <summary>A rhythm of so many spikes in so many periods of the force.</summary>
internal readonly record struct LockingRatio(int Spikes, int Periods)
{
    public double RotationNumber => (double)Spikes / Periods;
}

/// <summary>
/// How the spikes of an ensemble follow a periodic force. It needs no phase, so it holds at any parameters.
/// </summary>
/// <remarks>
/// The results are those of the paths that start at φ = 0. A few probes follow them, which start at spread phases. They
/// show whether a disturbed phase returns, and lend their scatter to an ensemble that has too little of its own.
/// </remarks>
internal sealed class Entrainment
{
    private const int Bins = 48;

    // So many paths give an error that is itself good to a fifth.
    private const int PathsForErrors = 16;
    private const int FewestProbes = 8;
    private const int PathsPerProbe = 16;

    // Without noise, probes whose ⟨e^(iΩt)⟩ differ by less than this have met.
    private const double Coincident = 1e-3;

    private readonly int paths;
    private readonly double frequency;

    // After the first fifth of the run, which is left to the transient: all of it, each half, and the last two fifths.
    private readonly SpikeWindow whole;
    private readonly SpikeWindow early;
    private readonly SpikeWindow late;
    private readonly SpikeWindow fourth;
    private readonly SpikeWindow fifth;

    private readonly Group own;
    private readonly Group probes;
    private readonly SumGrid<Sums> withProbes;
    private readonly List<Complex> probeEnds = [];

    public Entrainment(int paths, bool isNoiseless, double frequency, double duration)
    {
        this.paths = paths;
        this.frequency = frequency;
        (IsNoiseless, Duration) = (isNoiseless, duration);
        Probes = Math.Max(Math.Max(paths / PathsPerProbe, PathsForErrors - paths), FewestProbes);

        SpikeWindow Fifths(int from, int to) => SpikeWindow.Between(from * duration / 5, to * duration / 5, Period);
        (whole, early, late, fourth, fifth) = (Fifths(1, 5), Fifths(1, 3), Fifths(3, 5), Fifths(3, 4), Fifths(4, 5));
        (own, probes) = (new Group(paths), new Group(Probes));
        withProbes = new SumGrid<Sums>(paths + Probes, timeBlocks: 1);
        Memory = new PhaseMemory(paths + Probes, duration, Period);
    }

    public int Probes { get; }

    /// <summary>The rotation number of each of the first paths.</summary>
    public List<double> Rotations { get; } = [];

    public bool IsNoiseless { get; }

    public double Duration { get; }

    public double Period => Math.Tau / frequency;

    /// <summary>The time that the results are taken over.</summary>
    public double MeasuredTime => whole.Length;

    public PhaseMemory Memory { get; }

    /// <summary>The degrees of freedom of its errors.</summary>
    public int Freedom => Math.Min(BorrowsErrors ? paths + Probes : paths, LaneRows.Width) - 1;

    /// <summary>Spikes per period of the force. Its error includes any trend that is seen.</summary>
    public Estimate RotationNumber =>
        Lasting(RotationOf, part => RotationIn(part.Late, late, part), RotationTrend)!.Value;

    /// <summary>That of the phase gained, for each unit of time.</summary>
    public Tolerance DriftTolerance => Tolerance.PhaseGain with { Size = Tolerance.PhaseGain.Size / MeasuredTime };

    /// <summary>Ω (rotation number − 1).</summary>
    public Estimate Drift => RotationNumber.Minus(new Estimate(1, 0)).Times(frequency);

    /// <summary>|⟨e^(iΩt)⟩| over spikes, or null if there is none. Its error includes the same.</summary>
    public Estimate? VectorStrength =>
        DriftsEvenly
            ? new Estimate(probes.Total.Whole.Phasor.Magnitude, Unevenness)
            : Lasting(part => part.Whole.Phasor.Magnitude, part => part.Late.Phasor.Magnitude, StrengthTrend);

    /// <summary>
    /// Whether the probes still fill the circle, and φ drifts at one rate wherever they are. Between them they
    /// then show a whole slip, in a run that is far too short for one.
    /// </summary>
    public bool DriftsEvenly =>
        Math.Abs(Drift.Value) * MeasuredTime < Math.Tau * SpikeWindow.WholeSlips
        && probes.Total.Fifth.Phasor.Magnitude < Tolerance.Order.Size
        && Unevenness < Tolerance.PhaseGain.Share;

    /// <summary>
    /// Whether, with no noise, most probes have met their neighbours in a 1:1 rhythm. They may have done so at several
    /// stable phases.
    /// </summary>
    public bool ProbesMeet =>
        IsNoiseless
        && Math.Abs(RotationOf(Total) - 1) * MeasuredTime < Period
        && probeEnds.Zip(probeEnds.Skip(1), Complex.Subtract).Count(gap => gap.Magnitude < Coincident) > Probes / 2;

    /// <summary>How far the rotation number is from that of the later half.</summary>
    public Estimate? RotationTrend =>
        Change(part => (RotationIn(part.Early, early, part) - RotationIn(part.Late, late, part)) / 2);

    /// <summary>The same for the vector strength.</summary>
    public Estimate? StrengthTrend => Change(part => (part.Early.Phasor.Magnitude - part.Late.Phasor.Magnitude) / 2);

    /// <summary>The angle by which the spikes move from the earlier half to the later.</summary>
    public Estimate? PhaseChange => Change(part => (part.Late.Phasor / part.Early.Phasor).Phase);

    /// <summary>How far ⟨e^(iΩt)⟩ moves from the fourth fifth to the last.</summary>
    public Estimate? LastMove => Change(part => (part.Fifth.Phasor - part.Fourth.Phasor).Magnitude);

    /// <summary>The standard deviation of e^(iΩt) over the spikes of the last fifth.</summary>
    public double LastScatter => Math.Sqrt(Math.Max(1 - Math.Pow(Total.Fifth.Phasor.Magnitude, 2), 0));

    /// <summary>The variance between paths of the rotation number.</summary>
    public double RotationVariance => paths * Math.Pow(Change(RotationOf)?.StandardError ?? 0, 2);

    private bool BorrowsErrors => IsNoiseless || paths < PathsForErrors;

    private Sums Total => own.Total;

    // The standard deviation of the probes' drifts, over their mean.
    private double Unevenness =>
        probes.ByPath.Estimate(RotationOf) is { Value: var rotation, StandardError: { } error }
            ? Math.Sqrt(Probes) * error / Math.Abs(rotation - 1)
            : double.PositiveInfinity;

    /// <summary>|⟨e^(inΩt)⟩| over spikes.</summary>
    public double Clustering(int harmonic) => own.Harmonics[harmonic - 1].Magnitude / Total.Whole.Weight;

    /// <summary>The density of Ωt at the spikes, at the centre of each bin.</summary>
    public IEnumerable<(double Phase, double Density)> SpikePhases()
    {
        const double width = Math.Tau / Bins;
        double[] histogram = (DriftsEvenly ? probes : own).Histogram;
        double total = histogram.Sum();
        return total > 0 ? histogram.Select((weight, bin) => ((bin + 0.5) * width, weight / (total * width))) : [];
    }

    private double RotationOf(Sums part) => RotationIn(part.Whole, whole, part);

    private double RotationIn(Weighted spikes, SpikeWindow window, Sums part) =>
        Period * spikes.Weight / (part.Paths * window.Length);

    private Estimate? Lasting(Func<Sums, double> ofWhole, Func<Sums, double> ofLate, Estimate? trend)
    {
        // Probes that are slow to converge scatter in the earlier half only, and say nothing of the other paths.
        Estimate? measured = Measure(ofWhole);
        double? error = ProbesMeet ? 0 : Measure(ofLate)?.StandardError;
        if (BorrowsErrors && error < measured?.StandardError)
        {
            measured = measured.Value with { StandardError = error };
        }

        return measured?.Widened(new Check(trend, Allowed: 0, Freedom).Least);
    }

    private Estimate? Measure(Func<Sums, double> quantity)
    {
        Estimate? measured = own.ByPath.Estimate(quantity);
        if (measured is not { Value: var value } || !BorrowsErrors)
        {
            return measured;
        }

        // Paths with no noise repeat each other, and count as one.
        double scale = Math.Sqrt((double)(paths + Probes) / (IsNoiseless ? 1 : paths));
        return new Estimate(value, withProbes.Between(0, 1).Estimate(quantity)?.StandardError * scale);
    }

    // With no noise, no change is chance.
    private Estimate? Change(Func<Sums, double> quantity) =>
        Measure(quantity) is { } change ? (IsNoiseless ? change with { StandardError = 0 } : change) : null;

    /// <summary>Gathers the spikes of one path.</summary>
    public sealed class Path(Entrainment ensemble, int index)
    {
        private readonly Complex[,] octaves = ensemble.Memory.NewPath();
        private readonly Complex[] harmonics = new Complex[PhaseMemory.Harmonics];
        private readonly double[] histogram = new double[Bins];
        private Sums sums = new() { Paths = 1 };

        public void Spike(double time)
        {
            Complex turn = Complex.FromPolarCoordinates(1, ensemble.frequency * time);
            Weighted In(SpikeWindow window) => Weighted.Of(window.WeightAt(time), turn);
            Weighted counted = In(ensemble.whole);
            sums = sums.Plus(
                new(0, counted, In(ensemble.early), In(ensemble.late), In(ensemble.fourth), In(ensemble.fifth))
            );
            ensemble.Memory.Spike(octaves, time, turn);
            histogram[(int)(time / ensemble.Period * Bins % Bins)] += counted.Weight;
            Complex term = counted.Weight;
            for (int harmonic = 0; harmonic < harmonics.Length; harmonic++)
            {
                term *= turn;
                harmonics[harmonic] += term;
            }
        }

        /// <summary>Adds it to the ensemble, once it has run to the end.</summary>
        public void Fold()
        {
            int row = index % LaneRows.Width;
            ensemble.Memory.Add(row, octaves);
            ensemble.withProbes.Add(row, 0, sums);
            if (index >= ensemble.paths)
            {
                ensemble.probes.Add(sums, harmonics, histogram);
                ensemble.probeEnds.Add(sums.Fifth.Phasor);
                return;
            }

            ensemble.own.Add(sums, harmonics, histogram);
            if (index < ConvergenceMetric.PairedPaths)
            {
                ensemble.Rotations.Add(ensemble.RotationOf(sums));
            }
        }
    }

    /// <summary>The sums of paths that start alike.</summary>
    private sealed class Group(int paths)
    {
        private readonly SumGrid<Sums> grid = new(paths, timeBlocks: 1);
        private int added;

        public Complex[] Harmonics { get; } = new Complex[PhaseMemory.Harmonics];

        public double[] Histogram { get; } = new double[Bins];

        public Jackknife<Sums> ByPath => grid.Between(0, 1);

        public Sums Total => ByPath.Total;

        public void Add(Sums sums, Complex[] harmonics, double[] histogram)
        {
            grid.Add(added++ % LaneRows.Width, 0, sums);
            for (int harmonic = 0; harmonic < harmonics.Length; harmonic++)
            {
                Harmonics[harmonic] += harmonics[harmonic];
            }

            for (int bin = 0; bin < Bins; bin++)
            {
                Histogram[bin] += histogram[bin];
            }
        }
    }

    /// <summary>Σ w and Σ w e^(iΩt) over the spikes in a window.</summary>
    private readonly record struct Weighted(double Weight, Complex Turns)
    {
        public Complex Phasor => Turns / Weight;

        public static Weighted Of(double weight, Complex turn) => new(weight, weight * turn);

        public Weighted Plus(double sign, Weighted other) =>
            new(Weight + (sign * other.Weight), Turns + (sign * other.Turns));
    }

    private readonly record struct Sums(
        double Paths,
        Weighted Whole,
        Weighted Early,
        Weighted Late,
        Weighted Fourth,
        Weighted Fifth
    ) : ISums<Sums>
    {
        public Sums Plus(Sums other, double sign = 1) =>
            new(
                Paths + (sign * other.Paths),
                Whole.Plus(sign, other.Whole),
                Early.Plus(sign, other.Early),
                Late.Plus(sign, other.Late),
                Fourth.Plus(sign, other.Fourth),
                Fifth.Plus(sign, other.Fifth)
            );
    }
}
