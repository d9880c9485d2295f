using MathNet.Numerics.Integration;
using SisrPhase.Experiments.Estimation;
using SisrPhase.Model;

namespace SisrPhase.Experiments;

/// <summary>The measured values of y at the jumps from one branch.</summary>
public sealed class JumpPositions
{
    /// <summary>Counts are kept in bins of this width, in the scaling's unit and with an edge at its centre.</summary>
    internal const double BinWidth = 0.001;

    private const int Bins = 4000;

    private readonly long[] counts = new long[Bins];
    private readonly TimeBlocks timeBlocks;
    private readonly double centre;
    private readonly double unit;

    // At strong noise y hardly moves between jumps, so only the scatter between paths gives the mean's error.
    private readonly SumGrid<Sums> sums;

    internal JumpPositions(int paths, TimeBlocks timeBlocks, Nondimensionalisation scaling)
    {
        this.timeBlocks = timeBlocks;
        centre = scaling.Centre;
        unit = Math.Abs(scaling.Scale);
        sums = new SumGrid<Sums>(paths, TimeBlocks.Count);
    }

    /// <summary>The number of jumps that were measured, which leaves out those at the start of the run.</summary>
    public long Count => (long)Settled.Total.Count;

    /// <summary>The mean position, or null with fewer than two jumps.</summary>
    public Estimate? Mean => Count < 2 ? null : Settled.Estimate(part => centre + part.Mean);

    /// <summary>The standard deviation, or null with fewer than two jumps.</summary>
    public double? Deviation => Count < 2 ? null : Settled.Total.Deviation;

    /// <summary>Its standard error.</summary>
    public double? DeviationError => Count < 2 ? null : Settled.Estimate(part => part.Deviation)?.StandardError;

    private Jackknife<Sums> Settled => sums.Between(timeBlocks.FirstSettled, TimeBlocks.Count);

    /// <summary>About 30 bins across four standard deviations each way: their edges, and the density in each.</summary>
    public (double[] Edges, double[] Density) Histogram()
    {
        double spread = Math.Max(4 * (Deviation ?? 0) / unit, 0.01);
        int first = BinOf((((Mean?.Value ?? centre) - centre) / unit) - spread);
        int merged = (int)Math.Ceiling(2 * spread / 32 / BinWidth);
        int bins = Math.Min((int)Math.Ceiling(2 * spread / BinWidth), Bins - first) / merged;
        double area = Math.Max(Count, 1) * merged * BinWidth * unit;
        return (
            [
                .. Enumerable
                    .Range(0, bins + 1)
                    .Select(i => centre + (unit * (first + (i * merged) - (Bins / 2)) / (1 / BinWidth))),
            ],
            [.. counts.Skip(first).Chunk(merged).Take(bins).Select(chunk => chunk.Sum() / area)]
        );
    }

    /// <summary>
    /// The total variation distance between the histogram and a density. Its error takes the jumps as independent.
    /// </summary>
    public Estimate? DistanceTo(Func<double, double> density)
    {
        (double[] edges, double[] measured) = Histogram();
        double observed = 0;
        double expected = 0;
        for (int bin = 0; bin < measured.Length; bin++)
        {
            double share = measured[bin] * (edges[bin + 1] - edges[bin]);
            double predicted = GaussLegendreRule.Integrate(density, edges[bin], edges[bin + 1], 8);
            if (share > predicted)
            {
                observed += share;
                expected += predicted;
            }
        }

        return Count < 2
            ? null
            : new Estimate(observed - expected, Math.Sqrt(Math.Max(observed * (1 - observed), 0) / Count));
    }

    internal void Push(int lane, double time, double y)
    {
        int block = timeBlocks.Of(time);
        if (block >= timeBlocks.FirstSettled)
        {
            double offset = y - centre;
            sums.Add(lane, block, new Sums(1, offset, offset * offset));
            counts[BinOf(offset / unit)]++;
        }
    }

    internal void Add(JumpPositions slice)
    {
        sums.Add(slice.sums);
        for (int bin = 0; bin < Bins; bin++)
        {
            counts[bin] += slice.counts[bin];
        }
    }

    private static int BinOf(double y) => Math.Clamp((int)((y / BinWidth) + (Bins / 2)), 0, Bins - 1);

    private readonly record struct Sums(double Count, double Sum, double Squares) : ISums<Sums>
    {
        public double Mean => Sum / Count;

        public double Deviation => Math.Sqrt(Math.Max(Squares - (Mean * Sum), 0) / (Count - 1));

        public Sums Plus(Sums other, double sign) =>
            new(Count + (sign * other.Count), Sum + (sign * other.Sum), Squares + (sign * other.Squares));
    }
}
