using System.Runtime.CompilerServices;
using SisrPhase.Model;

namespace SisrPhase.Experiments.Estimation;

/// <summary>
/// The intervals that end in the settled part of a run: the moments of all, and the first paths' in their order.
/// Counting them by their ends favours neither long ones nor short ones.
/// </summary>
internal sealed class IntervalLog(int paths, TimeBlocks blocks, bool keepsOrder)
{
    private const int MostKept = 1 << 17;

    private readonly double settled = blocks.SettledTime;
    private readonly SumGrid<Sums> sums = new(paths, TimeBlocks.Count);
    private readonly double?[] lastSpikes = new double?[Math.Min(paths, Simulation.LaneRows.Width)];
    private List<double>[] kept = [.. Enumerable.Range(0, keepsOrder ? paths : 0).Select(_ => new List<double>())];

    /// <summary>The spikes in the settled part.</summary>
    public long Spikes { get; private set; }

    public IReadOnlyList<List<double>> Kept => kept;

    /// <summary>Whether the first paths had room for all their intervals.</summary>
    public bool IsWhole => kept.All(path => path.Count * kept.Length < MostKept);

    public Estimate? Variation => Settled.Estimate(part => part.Variation);

    public double[] VariationByPath => sums.ByPath(part => part.Variation);

    /// <summary>2π over the mean interval.</summary>
    public Estimate? Frequency => Settled.Estimate(part => Math.Tau * part.Count / part.Length);

    private Jackknife<Sums> Settled => sums.Between(blocks.FirstSettled, TimeBlocks.Count);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Spike(int lane, double time)
    {
        Spikes += time >= settled ? 1 : 0;
        if (time >= settled && time - lastSpikes[lane] is { } interval)
        {
            sums.Add(lane, blocks.Of(time), new Sums(1, interval, interval * interval));
            if (keepsOrder && kept[lane].Count * kept.Length < MostKept)
            {
                kept[lane].Add(interval);
            }
        }

        lastSpikes[lane] = time;
    }

    /// <summary>Adds a slice of paths that has run to the end.</summary>
    public void Add(IntervalLog slice)
    {
        Spikes += slice.Spikes;
        sums.Add(slice.sums);
        kept = [.. kept, .. slice.kept];
    }

    private readonly record struct Sums(double Count, double Length, double Squares) : ISums<Sums>
    {
        public double Variation =>
            Math.Sqrt(Math.Max(Squares - (Length * Length / Count), 0) / (Count - 1)) * Count / Length;

        public Sums Plus(Sums other, double sign) =>
            new(Count + (sign * other.Count), Length + (sign * other.Length), Squares + (sign * other.Squares));
    }
}
