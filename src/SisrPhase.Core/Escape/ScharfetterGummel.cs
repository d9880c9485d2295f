namespace SisrPhase.Escape;

/// <summary>A diffusion as a chain of hops between cells, exact where the force is constant across a cell.</summary>
internal static class ScharfetterGummel
{
    /// <summary>
    /// The rate of a hop that climbs by 2ΔU/D, in units of D/(2h²): the Bernoulli function z/(e^z − 1).
    /// </summary>
    public static double Rate(double climb) => Math.Abs(climb) < 1e-5 ? 1 - (climb / 2) : climb / (Math.Exp(climb) - 1);
}
