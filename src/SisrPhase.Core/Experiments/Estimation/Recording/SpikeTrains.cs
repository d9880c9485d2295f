using SisrPhase.Experiments.Estimation;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>Records a free run's spikes after its transient, for what they show beyond ω_e and D_e.</summary>
/// <remarks>It keeps about two million spikes at most: those of the first paths, and a long path's first.</remarks>
/// <param name="paths">The size of the run's ensemble, among which that number is shared.</param>
public sealed class SpikeTrains(int paths) : PathRecorder
{
    private const int MostSpikes = 1 << 21;
    private const int LeastPerPath = 2048;

    // A silent path counts as this many spikes, so that their number is bounded too.
    private const int Overhead = 16;

    private readonly int mostPerPath = Math.Max(MostSpikes / Limit.Paths.Check(paths), LeastPerPath);
    private readonly List<Train> trains = [];
    private long kept;

    /// <summary>The density of the intervals in equal bins, or none if there are too few.</summary>
    public IReadOnlyList<(double From, double To, Estimate Density)> IntervalDensity() => IntervalHistogram.Of(trains);

    /// <summary>The correlation of an interval with the one a lag before, at each lag with enough pairs.</summary>
    public IEnumerable<(int Lag, Estimate Correlation)> SerialCorrelations() => SerialCorrelation.Of(trains);

    /// <summary>S(ω) = ⟨|Σ e^(iωt)|²⟩/T. It tends to D_e/4π² at ω = 0, and to ω_e/2π at high frequency.</summary>
    public IEnumerable<(double Frequency, Estimate Power)> Spectrum() => Periodogram.Of(trains);

    /// <inheritdoc/>
    public override BlockRecorder Open(int firstPath, int count, double settled, double duration) =>
        new Collector(this, firstPath, count, settled, duration);

    private sealed class Collector(SpikeTrains all, int firstPath, int count, double settled, double duration)
        : BlockRecorder
    {
        private readonly List<double>[] lanes = [.. Enumerable.Range(0, count).Select(_ => new List<double>())];

        public override void Add(Spike spike)
        {
            List<double> own = lanes[spike.Index - firstPath];
            if (spike.Time >= settled && own.Count < all.mostPerPath)
            {
                own.Add(spike.Time);
            }
        }

        public override void Close()
        {
            foreach (List<double> spikes in lanes.TakeWhile(_ => all.kept < MostSpikes))
            {
                double end = spikes.Count == all.mostPerPath ? spikes[^1] : duration;
                all.trains.Add(new Train([.. spikes], settled, end));
                all.kept += spikes.Count + Overhead;
            }
        }
    }
}
