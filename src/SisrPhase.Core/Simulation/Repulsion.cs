using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>
/// Negative coupling pushes two y apart in proportion to their distance, and x pulls back only as its cube root.
/// </summary>
internal static class Repulsion
{
    /// <summary>Stops a run in which what the oscillators show each other has run away.</summary>
    public static void RequireBounded(ReadOnlySpan<float> outputs, double furthest)
    {
        foreach (float output in outputs)
        {
            if (Math.Abs(output) > furthest)
            {
                throw new NoAnswerException(
                    $"Negative coupling drove y beyond ±{furthest:G3}, from where it grows without bound. "
                        + "Bring mu, or the negative weights, nearer to 0."
                );
            }
        }
    }
}
