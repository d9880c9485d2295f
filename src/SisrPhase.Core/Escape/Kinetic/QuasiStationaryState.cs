namespace SisrPhase.Escape;

/// <summary>
/// The lowest eigenpair of the fast variable's Fokker–Planck operator in one well at frozen y, absorbed on the way
/// down to the other branch.
/// </summary>
/// <remarks>
/// Inverse iteration on the Scharfetter–Gummel chain only adds positive numbers, so a rate of e⁻²⁰⁰ is as accurate as
/// one of 1. A general eigensolver would lose every rate below its rounding error.
/// </remarks>
internal sealed class QuasiStationaryState
{
    // The grid ends where 2ΔU/D reaches these heights. Behind the well, the density is negligible beyond WallHeight.
    // Towards the barrier, HighestBarrier keeps e^(2ΔU/D) within the range of a double.
    private const double WallHeight = 45;
    private const double HighestBarrier = 200;

    // With this many cells in a length √D, the escape rate has a relative error of about 2e-4.
    private const double CellsPerWidth = 30;
    private const int MostIterations = 2000;
    private const int FurthestReach = 100_000;

    // Inverse iteration stops when the mean lifetime changes by less than this fraction.
    private const double Tolerance = 1e-12;

    // The step of the central difference ∂χ/∂u, as a fraction of the fold's width.
    private const double DifferenceStep = 2e-3;

    private readonly WellShape shape;
    private readonly double progress;
    private readonly double[] x;

    // ψ as the probability of each cell, and χ.
    private readonly double[] density;
    private readonly double[] survival;

    private QuasiStationaryState(WellShape shape, double progress, double[] x, double[] guess)
    {
        this.shape = shape;
        this.progress = progress;
        this.x = x;
        density = guess;
        double[] height = shape.Heights(x, progress);
        double[] noise = [.. x.Select(position => shape.NoiseAt(position, progress))];
        Rate = Iterate(height, noise);

        // By detailed balance the left eigenfunction is χ = ψ D e^(2U/D), here scaled to ⟨ψχ⟩ = 1.
        double[] logs = [.. density.Select((p, i) => Math.Log(p * (noise[i] / shape.Noise)) + height[i])];
        double top = logs.Max();
        double[] unscaled = [.. logs.Select(log => Math.Exp(log - top))];
        double overlap = Mean(i => unscaled[i]);
        survival = [.. unscaled.Select(value => value / overlap)];
    }

    /// <summary>k, the escape rate in fast time.</summary>
    public double Rate { get; }

    /// <summary>M = ⟨ψ g⟩, the mean of the slow drift g over the paths that have not escaped yet.</summary>
    public double Depth => Mean(i => SlowDrifts[i]);

    /// <summary>M̃ = ⟨ψ g χ⟩, the mean slow drift over the paths that will survive for long.</summary>
    public double SurvivorDepth => Mean(i => SlowDrifts[i] * survival[i]);

    /// <summary>⟨ψ x χ⟩, the mean x over the paths that will survive for long.</summary>
    public double SurvivorPosition => Mean(i => x[i] * survival[i]);

    private double[] SlowDrifts => field ??= [.. x.Select(position => shape.SlowDrift(position, progress))];

    public static QuasiStationaryState Solve(WellShape shape, double progress)
    {
        double bottom = shape.Bottom(progress);
        double spread = Math.Sqrt(shape.Noise);
        double width = spread / CellsPerWidth;

        // Counts cells from the bottom in one direction, until the potential is too high or the room is used up.
        int Reach(double direction, double highest, double room)
        {
            double Place(int cells) => bottom + (direction * cells * width);

            int reach = 1;
            double rise = shape.BarrierOverNoise(Place(0), Place(1), progress);
            while (reach * width < room && reach < FurthestReach && rise <= highest)
            {
                rise += shape.BarrierOverNoise(Place(reach), Place(reach + 1), progress);
                reach++;
            }

            return reach;
        }

        // The last point is the absorber. It stays at the same place for every u, unless the barrier is out of reach.
        int ahead = Reach(1, HighestBarrier, shape.Absorber - bottom);
        double end = Math.Min(bottom + (ahead * width), shape.Absorber);
        int cells = ahead + Reach(-1, WallHeight, double.MaxValue);
        double[] x = [.. Enumerable.Range(0, cells + 1).Select(i => end - ((cells - i) * width))];
        double[] guess = [.. x[..^1].Select(position => Math.Exp(-Math.Abs(position - bottom) / spread))];
        return new QuasiStationaryState(shape, progress, x, guess);
    }

    /// <summary>⟨ψ ∂χ/∂u⟩ and ⟨ψ g ∂χ/∂u⟩, which tell how far the escape rate lags behind a moving u.</summary>
    public (double Plain, double Deep) Lag()
    {
        double shift = DifferenceStep * shape.FoldWidth;
        var below = new QuasiStationaryState(shape, progress - shift, x, [.. density]);
        var above = new QuasiStationaryState(shape, progress + shift, x, [.. density]);
        double Slope(int i) => (above.survival[i] - below.survival[i]) / (2 * shift);
        return (Mean(Slope), Mean(i => SlowDrifts[i] * Slope(i)));
    }

    private double Mean(Func<int, double> value)
    {
        double sum = 0;
        for (int i = 0; i < density.Length; i++)
        {
            sum += density[i] * value(i);
        }

        return sum;
    }

    // Turns the density into ψ, and returns k.
    private double Iterate(double[] height, double[] noise)
    {
        int cells = density.Length;
        double twiceSquare = 2 * (x[1] - x[0]) * (x[1] - x[0]);
        double[] ratio = new double[cells];
        double[] wait = new double[cells];
        for (int i = 0; i < cells; i++)
        {
            double rise = height[i + 1] - height[i];
            ratio[i] = Math.Exp(rise) * (noise[i + 1] / noise[i]);
            wait[i] = 1 / (noise[i] / twiceSquare * ScharfetterGummel.Rate(rise));
        }

        double lifetime = 0;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            double previous = lifetime;
            lifetime = InverseIteration(density, wait, ratio);
            if (Math.Abs(lifetime - previous) < Tolerance * lifetime)
            {
                break;
            }
        }

        for (int i = 0; i < cells; i++)
        {
            density[i] /= lifetime;
        }

        return 1 / lifetime;
    }

    // Feeding the density in as a source gives the flux J_i = Σ_{j ≤ i} ψ_j. The new density follows from the
    // absorber backward, and its sum is the mean lifetime.
    private static double InverseIteration(double[] density, double[] wait, double[] ratio)
    {
        double total = density.Sum();
        double flux = 0;
        for (int i = 0; i < density.Length; i++)
        {
            flux += density[i] / total;
            density[i] = flux;
        }

        double next = 0;
        for (int i = density.Length - 1; i >= 0; i--)
        {
            next = (density[i] * wait[i]) + (ratio[i] * next);
            density[i] = next;
        }

        return density.Sum();
    }
}
