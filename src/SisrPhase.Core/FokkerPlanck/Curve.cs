namespace SisrPhase.FokkerPlanck;

/// <summary>A function of time or frequency that the Fokker–Planck solver gives.</summary>
/// <param name="Points">Its values, at equally spaced places.</param>
/// <param name="Error">
/// About how far off they are: as a share of each for a spectrum, and of the peak for a density.
/// </param>
public sealed record Curve(IReadOnlyList<(double At, double Value)> Points, double Error)
{
    // The Krylov space grows by Growth functions at a time, until the values change by less than Tolerance.
    private const double Tolerance = 1e-3;
    private const int Growth = 20;
    private const int MostFunctions = 240;

    // A grid that damps the high harmonics leaves ripples, which show as negative values. The error of the peak is
    // taken as this many times their depth.
    private const double RippleFactor = 4;

    /// <summary>Enlarges a Krylov space until the values that are computed from it converge.</summary>
    internal static Curve Converge(double[] places, Arnoldi space, Func<double[]> values, bool isLogarithmic)
    {
        space.GrowTo(Growth);
        double[] now = values();
        double error = double.PositiveInfinity;
        while (!(error < Tolerance) && space.Size < MostFunctions)
        {
            space.GrowTo(space.Size + Growth);
            (double[] before, now) = (now, values());
            double peak = now.Max();
            error = now.Zip(before, (value, earlier) => Math.Abs((value - earlier) / (isLogarithmic ? value : peak)))
                .Max();
        }

        double ripple = -now.Min() / now.Max();
        return new Curve(
            [.. places.Zip(now.Select(value => Math.Max(value, 0)))],
            Math.Max(error, RippleFactor * ripple)
        );
    }
}
