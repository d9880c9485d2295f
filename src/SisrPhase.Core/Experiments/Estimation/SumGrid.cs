using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Estimation;

/// <summary>Several sums over the same observations.</summary>
internal interface ISums<T>
{
    /// <summary>These sums with the others added, or for a sign of −1 taken away.</summary>
    T Plus(T other, double sign = 1);
}

/// <summary>Sums kept apart by path and by block of time, so that their scatter gives an estimate's error.</summary>
/// <remarks>Path i adds to row i mod 64, so the memory does not grow with the ensemble.</remarks>
internal sealed class SumGrid<T>(int paths, int timeBlocks)
    where T : struct, ISums<T>
{
    private readonly int rows = Math.Min(paths, LaneRows.Width);
    private readonly T[] cells = new T[Math.Min(paths, LaneRows.Width) * timeBlocks];

    // The whole sums of the first paths.
    private readonly List<T> firstPaths = [];

    public void Add(int row, int block, T sums) => Add(ref cells[(row * timeBlocks) + block], sums);

    public void Add(SumGrid<T> slice)
    {
        for (int cell = 0; cell < slice.rows * timeBlocks; cell++)
        {
            Add(ref cells[cell], slice.cells[cell]);
        }

        IEnumerable<T> own = slice.cells.Chunk(timeBlocks).Select(row => row.Aggregate((sum, cell) => sum.Plus(cell)));
        firstPaths.AddRange(own.Take(ConvergenceMetric.PairedPaths - firstPaths.Count));
    }

    /// <summary>A quantity as each of the first paths has it, by Tukey's pseudo-values.</summary>
    public double[] ByPath(Func<T, double> quantity)
    {
        T total = Between(0, timeBlocks).Total;
        double whole = quantity(total);
        return [.. firstPaths.Select(own => whole + ((paths - 1) * (whole - quantity(total.Plus(own, sign: -1)))))];
    }

    /// <summary>
    /// The time blocks from the first up to the end, in independent groups: rows, cut up in time if they are few.
    /// </summary>
    public Jackknife<T> Between(int first, int end)
    {
        int length = Math.Max(end - first, 0);
        int cuts = Math.Clamp(LaneRows.Width / rows, 1, Math.Max(length, 1));
        var groups = new T[rows * cuts];
        for (int row = 0; row < rows; row++)
        {
            for (int block = 0; block < length; block++)
            {
                Add(ref groups[(row * cuts) + (block * cuts / length)], cells[(row * timeBlocks) + first + block]);
            }
        }

        return new Jackknife<T>(groups);
    }

    private static void Add(ref T total, T sums) => total = total.Plus(sums);
}

/// <summary>
/// Sums in independent groups. The error of any function of their total follows from leaving out each in turn.
/// </summary>
internal sealed class Jackknife<T>(T[] groups)
    where T : struct, ISums<T>
{
    public T Total { get; } = groups.Aggregate((sum, group) => sum.Plus(group));

    /// <summary>Null if the quantity is not finite. It has no error if it rests on a single group.</summary>
    public Estimate? Estimate(Func<T, double> quantity)
    {
        double value = quantity(Total);
        if (!double.IsFinite(value))
        {
            return null;
        }

        double[] without = [.. groups.Select(group => quantity(Total.Plus(group, sign: -1)))];
        double mean = without.Average();
        double variance = (groups.Length - 1) * without.Average(other => (other - mean) * (other - mean));
        return new Estimate(value, groups.Length > 1 && double.IsFinite(variance) ? Math.Sqrt(variance) : null);
    }
}
