namespace SisrPhase.Model;

internal static class Interpolation
{
    /// <summary>Stands in for the runtime's Lerp, whose rounding depends on whether the processor has a fused multiply-add.</summary>
    public static double Lerp(double from, double to, double share) => (from * (1 - share)) + (to * share);
}
