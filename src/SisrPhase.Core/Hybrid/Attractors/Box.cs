using System.Runtime.CompilerServices;

namespace SisrPhase.Hybrid;

/// <summary>The least and the greatest value of each row of a path.</summary>
internal sealed class Box(double[] first)
{
    // A row counts as having covered at least this share of its value, so that the solver's error is not taken for
    // motion in one that hardly moves.
    private const double LeastSize = 1e-3;

    public double[] Low { get; } = [.. first];

    public double[] High { get; } = [.. first];

    public double Width(int row) => High[row] - Low[row];

    /// <summary>
    /// The unit in which distances in a row are measured, so that the file's own units do not matter.
    /// </summary>
    public double Size(int row) => Math.Max(Width(row), LeastSize * Magnitude(row)) is > 0 and var size ? size : 1;

    /// <summary>The unit of the solver's error in a row.</summary>
    public double Magnitude(int row) => Math.Max(Width(row), Math.Max(High[row], -Low[row]));

    /// <summary>Takes in some rows, or the first few of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Cover(double[] rows)
    {
        (double[] low, double[] high) = (Low, High);
        for (int row = Math.Min(rows.Length, low.Length) - 1; row >= 0; row--)
        {
            low[row] = rows[row] < low[row] ? rows[row] : low[row];
            high[row] = rows[row] > high[row] ? rows[row] : high[row];
        }
    }

    public void Cover(Box other)
    {
        Cover(other.Low);
        Cover(other.High);
    }
}
