using SisrPhase.Model;

namespace SisrPhase.Escape;

/// <summary>
/// The lowest eigenpair of the fast variable's Fokker–Planck operator at frozen y, absorbed at x = 1 on the way down to
/// the other branch. It is solved for the left well, dx = (f(x) + u) dτ + √D dW with u = −y; the right well is its mirror image.
/// </summary>
/// <remarks>
/// Inverse iteration on the Scharfetter–Gummel chain only adds positive numbers, so a rate of e⁻²⁰⁰ is as accurate as one of 1.
/// A general eigensolver would lose every rate below its rounding error.
/// </remarks>
internal sealed class QuasiStationaryState
{
    /// <summary>Where the neuron counts as having left.</summary>
    public const double Absorber = 1;

    // Climbs in units of D/2. Behind the well the density is negligible after the first; the second keeps e^climb in range.
    private const double WallHeight = 45;
    private const double HighestBarrier = 200;

    // The chain's rate is then off by about 2e-4.
    private const double CellsPerWidth = 30;

    private readonly double[] x;
    private readonly double noise;

    private QuasiStationaryState(double[] x, double progress, double noise, double[] guess)
    {
        this.x = x;
        this.noise = noise;
        double[] height = [.. x.Select(position => Height(position, progress, noise))];
        Density = guess;
        Rate = Iterate(height);

        // By detailed balance the left eigenfunction is χ = ψ e^(2U/D), here scaled to ⟨ψχ⟩ = 1.
        double[] logs = [.. Density.Select((p, i) => Math.Log(p) + height[i])];
        double top = logs.Max();
        double[] shape = [.. logs.Select(log => Math.Exp(log - top))];
        double overlap = Mean(i => shape[i]);
        Survival = [.. shape.Select(value => value / overlap)];
    }

    /// <summary>k, the escape rate in fast time.</summary>
    public double Rate { get; }

    /// <summary>−⟨x⟩ over the neurons that have not left yet.</summary>
    public double Depth => Mean(i => -x[i]);

    /// <summary>−⟨x χ⟩, the same over those that will stay for long.</summary>
    public double SurvivorDepth => Mean(i => -x[i] * Survival[i]);

    // ψ as the probability of each cell, and χ.
    private double[] Density { get; }

    private double[] Survival { get; }

    public static QuasiStationaryState Solve(double progress, double noise)
    {
        double well = -Nullcline.Depth(progress);
        double width = Math.Sqrt(noise) / CellsPerWidth;
        double Climb(double position) => Height(position, progress, noise) - Height(well, progress, noise);
        int Reach(double direction, double most, double limit) =>
            Enumerable.Range(1, int.MaxValue - 1).First(i => i * width >= limit || Climb(well + (direction * i * width)) > most);

        // The last point is the absorber. It stays at the same place for every u, unless the barrier is out of reach.
        int ahead = Reach(1, HighestBarrier, Absorber - well);
        double end = Math.Min(well + (ahead * width), Absorber);
        int cells = ahead + Reach(-1, WallHeight, double.MaxValue);
        double[] x = [.. Enumerable.Range(0, cells + 1).Select(i => end - ((cells - i) * width))];
        return new QuasiStationaryState(x, progress, noise, [.. x[..^1].Select(position => Math.Exp(-Math.Abs(position - well) / Math.Sqrt(noise)))]);
    }

    /// <summary>⟨ψ ∂χ/∂u⟩ and ⟨ψ (−x) ∂χ/∂u⟩, which tell how far the escape rate lags behind a moving u.</summary>
    public (double Plain, double Deep) Lag(double progress)
    {
        double shift = 2e-3 * Math.Pow(noise, 2.0 / 3);
        var below = new QuasiStationaryState(x, progress - shift, noise, [.. Density]);
        var above = new QuasiStationaryState(x, progress + shift, noise, [.. Density]);
        double Slope(int i) => (above.Survival[i] - below.Survival[i]) / (2 * shift);
        return (Mean(Slope), Mean(i => -x[i] * Slope(i)));
    }

    private static double Height(double position, double progress, double noise) => 2 * Potential.U(position, -progress) / noise;

    private double Mean(Func<int, double> value)
    {
        double sum = 0;
        for (int i = 0; i < Density.Length; i++)
        {
            sum += Density[i] * value(i);
        }

        return sum;
    }

    // Feeding the density in as a source gives the flux J_i = Σ_{j ≤ i} ψ_j, and the new ψ follows from the absorber backward.
    private double Iterate(double[] height)
    {
        double[] density = Density;
        int cells = density.Length;
        double unit = noise / (2 * (x[1] - x[0]) * (x[1] - x[0]));
        double[] ratio = new double[cells];
        double[] wait = new double[cells];
        for (int i = 0; i < cells; i++)
        {
            ratio[i] = Math.Exp(height[i + 1] - height[i]);
            wait[i] = 1 / (unit * ScharfetterGummel.Rate(height[i + 1] - height[i]));
        }

        double lifetime = 0;
        for (int iteration = 0; iteration < 2000; iteration++)
        {
            double total = density.Sum();
            double flux = 0;
            for (int i = 0; i < cells; i++)
            {
                density[i] = flux += density[i] / total;
            }

            double next = 0;
            for (int i = cells - 1; i >= 0; i--)
            {
                density[i] = next = (density[i] * wait[i]) + (ratio[i] * next);
            }

            double previous = lifetime;
            lifetime = density.Sum();
            if (Math.Abs(lifetime - previous) < 1e-12 * lifetime)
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
}
