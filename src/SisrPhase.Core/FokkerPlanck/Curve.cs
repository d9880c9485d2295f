namespace SisrPhase.FokkerPlanck;

/// <summary>A function of time or frequency that the Fokker–Planck solver gives.</summary>
/// <param name="Points">Its values, at equally spaced places.</param>
/// <param name="Error">
/// About how far off they are: as a share of each for a spectrum, and of the peak for a density.
/// </param>
public sealed record Curve(IReadOnlyList<(double At, double Value)> Points, double Error)
{
    private const double Settled = 1e-3;
    private const int Growth = 20;
    private const int MostFunctions = 240;

    /// <summary>Enlarges a space until the values that follow from it stay the same.</summary>
    internal static Curve Settle(double[] places, Arnoldi space, Func<double[]> values, bool isLogarithmic)
    {
        space.GrowTo(Growth);
        double[] now = values();
        double error = double.PositiveInfinity;
        while (!(error < Settled) && space.Size < MostFunctions)
        {
            space.GrowTo(space.Size + Growth);
            (double[] before, now) = (now, values());
            double peak = now.Max();
            error = now.Zip(before, (value, earlier) => Math.Abs((value - earlier) / (isLogarithmic ? value : peak)))
                .Max();
        }

        // A grid that damps the high harmonics leaves ripples. They show below 0, and the peak is off by a few times
        // that.
        double ripple = -now.Min() / now.Max();
        return new Curve([.. places.Zip(now.Select(value => Math.Max(value, 0)))], Math.Max(error, 4 * ripple));
    }
}
