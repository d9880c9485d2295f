using MathNet.Numerics.LinearAlgebra;

namespace SisrPhase.Experiments.Reduction;

/// <summary>What one kick shows of the state that it was given to.</summary>
internal enum KickReading
{
    /// <summary>Θ/ω_e and a constant, from how early both copies' final spikes are.</summary>
    Lead,

    /// <summary>∂Θ/∂y over ω_e, from how much earlier the one copy's is than the other's.</summary>
    Shift,

    /// <summary>The same from the earlier spike.</summary>
    EarlierShift,
}

/// <summary>
/// The normal equations of a linear fit to each <see cref="KickReading"/> in each cluster, for some pairs.
/// </summary>
internal sealed class KickSums(int size)
{
    private const int Readings = 3;

    // Each term counts as if so many more kicks had found it to be 0, which keeps a cluster with few kicks tame.
    private const double Ridge = 0.3;
    private const double RidgeOfMean = 1e-6;

    // For each cluster and term: its products with the terms, and then with the readings.
    private readonly double[] sums = new double[KMeansPartition.Count * size * (size + Readings)];

    public long Kicks { get; private set; }

    public static KickSums Of(IReadOnlyList<KickSums> parts)
    {
        var total = new KickSums(parts[0].Size);
        foreach (KickSums part in parts)
        {
            total.Add(part);
        }

        return total;
    }

    private int Size => size;

    public void Add(Local state, ReadOnlySpan<double> readings)
    {
        int at = state.Cluster * size * (size + Readings);
        foreach (double term in state.Terms)
        {
            for (int other = 0; other < size + Readings; other++)
            {
                sums[at++] += term * (other < size ? state.Terms[other] : readings[other - size]);
            }
        }

        Kicks++;
    }

    public void Add(KickSums other)
    {
        for (int at = 0; at < sums.Length; at++)
        {
            sums[at] += other.sums[at];
        }

        Kicks += other.Kicks;
    }

    /// <summary>For each cluster, what multiplies each term in a reading times a factor.</summary>
    public double[][] Fit(KickReading reading, double factor)
    {
        double[] InCluster(int cluster)
        {
            double At(int term, int other) => sums[(((cluster * size) + term) * (size + Readings)) + other];
            double Extra(int term, int other) =>
                term != other ? 0
                : term == 0 ? RidgeOfMean
                : Ridge;
            var products = Matrix<double>.Build.Dense(size, size, (term, other) =>
                At(term, other) + Extra(term, other)
            );
            return products
                .Solve(Vector<double>.Build.Dense(size, term => factor * At(term, size + (int)reading)))
                .ToArray();
        }

        return [.. Enumerable.Range(0, KMeansPartition.Count).Select(InCluster)];
    }
}
