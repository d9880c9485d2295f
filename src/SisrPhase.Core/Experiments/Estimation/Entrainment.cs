using System.Numerics;
using SisrPhase.Model;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments.Estimation;

/// <summary>A rhythm of so many spikes in so many periods of the force.</summary>
internal readonly record struct LockingRatio(int Spikes, int Periods)
{
    public double RotationNumber => (double)Spikes / Periods;
}

/// <summary>
/// How the spikes of an ensemble follow a periodic force. It needs no phase, so it holds at any parameters.
/// </summary>
internal sealed class Entrainment
{
    private const int MostSpikes = 4;
    private const int MostPeriods = 6;
    private const int Bins = 48;

    // Locked means a net slip of less than one cycle in 200, and spikes that cluster at least this much.
    private const double MostSlipping = 0.005;
    private const double LeastClustering = 0.5;

    // Smaller changes between the halves of a run, of the rate and of the mean phasor, are no transient to speak of.
    private const double SettledRate = 0.001;
    private const double SettledPhasor = 0.05;
    private const double ErrorsThatMatter = 3;

    private readonly int paths;
    private readonly double frequency;
    private readonly double duration;

    // After the first fifth of the run, which is left to the transient: all of it, and each half.
    private readonly SpikeWindow whole;
    private readonly SpikeWindow early;
    private readonly SpikeWindow late;

    // The two ends of the whole window, where it rises and falls.
    private readonly SpikeWindow opening;
    private readonly SpikeWindow closing;
    private readonly SumGrid<Sums> sums;
    private readonly Complex[] harmonics = new Complex[MostSpikes];
    private readonly double[] histogram = new double[Bins];

    public Entrainment(int paths, double frequency, double duration)
    {
        this.paths = paths;
        this.frequency = frequency;
        this.duration = duration;
        whole = SpikeWindow.Between(0.2 * duration, duration, Period);
        early = SpikeWindow.Between(0.2 * duration, 0.6 * duration, Period);
        late = SpikeWindow.Between(0.6 * duration, duration, Period);
        opening = whole.Opening;
        closing = whole.Closing;
        sums = new SumGrid<Sums>(paths, timeBlocks: 1);
    }

    /// <summary>Spikes per period of the force.</summary>
    public Estimate RotationNumber =>
        ByPath.Estimate(part => Period * part.Whole.Weight / (part.Paths * whole.Length))!.Value;

    /// <summary>|⟨e^(iΩt)⟩| over spikes, or null if there is none.</summary>
    public Estimate? VectorStrength => ByPath.Estimate(part => part.Whole.Phasor.Magnitude);

    /// <summary>The simplest rhythm that the spikes are locked to, or null.</summary>
    public LockingRatio? Locking
    {
        get
        {
            double rotation = RotationNumber.Value;
            IEnumerable<LockingRatio> kept =
                from periods in Enumerable.Range(1, MostPeriods)
                from spikes in Enumerable.Range(1, MostSpikes)
                let ratio = new LockingRatio(spikes, periods)
                where
                    Math.Abs((rotation / ratio.RotationNumber) - 1) < MostSlipping
                    && Clustering(spikes) > LeastClustering
                select ratio;
            return kept.Cast<LockingRatio?>().FirstOrDefault();
        }
    }

    private double Period => Math.Tau / frequency;

    private Jackknife<Sums> ByPath => sums.Between(0, 1);

    public void Spike(int lane, double time)
    {
        Complex turn = Complex.FromPolarCoordinates(1, frequency * time);
        Weighted In(SpikeWindow window) => Weighted.Of(window.WeightAt(time), turn);
        var spike = new Sums(0, In(whole), In(early), In(late), In(opening), In(closing));
        sums.Add(lane, 0, spike);
        histogram[(int)(time / Period * Bins % Bins)] += spike.Whole.Weight;
        Complex term = spike.Whole.Weight;
        for (int harmonic = 0; harmonic < harmonics.Length; harmonic++)
        {
            term *= turn;
            harmonics[harmonic] += term;
        }
    }

    /// <summary>Adds a slice of paths that has run to the end.</summary>
    public void Add(Entrainment slice)
    {
        sums.Add(slice.sums);
        for (int lane = 0; lane < slice.paths; lane++)
        {
            sums.Add(lane, 0, new Sums { Paths = 1 });
        }

        for (int harmonic = 0; harmonic < harmonics.Length; harmonic++)
        {
            harmonics[harmonic] += slice.harmonics[harmonic];
        }

        for (int bin = 0; bin < Bins; bin++)
        {
            histogram[bin] += slice.histogram[bin];
        }
    }

    /// <summary>The density of Ωt at the spikes, at the centre of each bin.</summary>
    public IEnumerable<(double Phase, double Density)> SpikePhases()
    {
        const double width = Math.Tau / Bins;
        double total = histogram.Sum();
        return total > 0 ? histogram.Select((weight, bin) => ((bin + 0.5) * width, weight / (total * width))) : [];
    }

    /// <summary>Why the run does not show a lasting state, or null.</summary>
    public Warning? CheckTransient()
    {
        if (ByPath.Total.Whole.Weight == 0)
        {
            return new Warning(
                WarningCode.NoSpikes,
                "Nothing fired after the first fifth of the run.",
                $"Raise mu or the noise, or run for longer."
            );
        }

        if (!SpikeWindow.Fits(0.6 * duration, duration, Period))
        {
            return Transient(
                Invariant($"The run holds only {duration / Period:G2} periods of the force, ")
                    + "too few to tell a lasting state from a transient."
            );
        }

        if (RateHasChanged() || PhasorHasMoved())
        {
            return Transient(
                "The transient has not died: the spikes' rate or timing still changes "
                    + "between the two halves of what is measured."
            );
        }

        const string inStep =
            "The transient has not died: all paths start in phase and have not spread out yet, "
            + "which moves the drift and the rate by more than their errors.";
        return Locking is null && StillBeatsTogether()
            ? new Warning(WarningCode.PathsInStep, inStep, $"Run for longer.")
            : null;
    }

    private static Warning Transient(string message) => new(WarningCode.Transient, message, $"Run for longer.");

    private bool Exceeds(Estimate? change, double negligible) =>
        Significance.IsReal(change, Math.Min(paths, LaneRows.Width), negligible);

    // Several spikes in one period may cancel in the first harmonic, but then not in all the higher ones.
    private double Clustering(int spikes) =>
        harmonics.Take(spikes).Max(sum => sum.Magnitude) / ByPath.Total.Whole.Weight;

    private bool RateHasChanged()
    {
        double Change(Sums part)
        {
            double gain = (part.Late.Weight / late.Length) - (part.Early.Weight / early.Length);
            return gain / (part.Whole.Weight / whole.Length);
        }

        return Exceeds(ByPath.Estimate(Change), SettledRate);
    }

    // A drifting ensemble's phasor turns for as long as its paths keep together, which is judged below.
    private bool PhasorHasMoved()
    {
        static double Move(Sums part) => (part.Late.Phasor - part.Early.Phasor).Magnitude;
        bool isClustered = ByPath.Total.Early.Phasor.Magnitude > LeastClustering / 2;
        return isClustered && Exceeds(ByPath.Estimate(Move), SettledPhasor);
    }

    // A drifting phase does not grow evenly: it swings about its mean growth by twice the vector strength. While the
    // paths still swing together, that times the change of their mean phasor is mistaken for drift.
    private bool StillBeatsTogether()
    {
        Estimate? turn = ByPath.Estimate(part => (part.Closing.Phasor - part.Opening.Phasor).Magnitude);
        if (!Exceeds(turn, SettledPhasor))
        {
            return false;
        }

        double falseGain = 2 * ByPath.Total.Whole.Phasor.Magnitude * turn!.Value.Value;
        double falseRotation = falseGain / (frequency * whole.Length);
        return falseRotation > ErrorsThatMatter * RotationNumber.StandardError;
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
        Weighted Opening,
        Weighted Closing
    ) : ISums<Sums>
    {
        public Sums Plus(Sums other, double sign) =>
            new(
                Paths + (sign * other.Paths),
                Whole.Plus(sign, other.Whole),
                Early.Plus(sign, other.Early),
                Late.Plus(sign, other.Late),
                Opening.Plus(sign, other.Opening),
                Closing.Plus(sign, other.Closing)
            );
    }
}
