using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>
/// Negative coupling pushes two y apart in proportion to their distance, and x pulls back only as its cube root.
/// </summary>
internal static class Repulsion
{
    // Fifteen times the height of a fold, and still within the range in which Euler's default step is stable.
    private const float Furthest = 10;

    /// <summary>Stops a run in which what the oscillators show each other has run away.</summary>
    public static void RequireBounded(ReadOnlySpan<float> outputs)
    {
        foreach (float output in outputs)
        {
            if (Math.Abs(output) > Furthest)
            {
                throw new NoAnswerException(
                    $"Negative coupling drove y beyond ±{Furthest}, from where it grows without bound. "
                        + "Bring mu, or the negative weights, nearer to 0."
                );
            }
        }
    }
}
