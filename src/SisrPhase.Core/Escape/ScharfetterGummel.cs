namespace SisrPhase.Escape;

/// <summary>A diffusion as a chain of hops between cells, exact where the force is constant across a cell.</summary>
internal static class ScharfetterGummel
{
    // Below this |z|, e^z − 1 loses digits, and the series 1 − z/2 is used.
    private const double SeriesLimit = 1e-5;

    /// <summary>
    /// The rate of a hop that climbs by 2ΔU/D, in units of D/(2h²): the Bernoulli function z/(e^z − 1).
    /// </summary>
    public static double Rate(double rise) =>
        Math.Abs(rise) < SeriesLimit ? 1 - (rise / 2) : rise / (Math.Exp(rise) - 1);
}
