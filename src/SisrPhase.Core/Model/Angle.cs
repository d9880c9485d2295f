namespace SisrPhase.Model;

/// <summary>Reduction of an unwrapped phase to one turn.</summary>
internal static class Angle
{
    /// <summary>The same angle in (−π, π].</summary>
    public static double Signed(double angle) => angle - (Math.Tau * Math.Ceiling((angle / Math.Tau) - 0.5));

    /// <summary>The same angle in [0, 2π].</summary>
    public static double Positive(double angle) => angle - (Math.Tau * Math.Floor(angle / Math.Tau));
}
