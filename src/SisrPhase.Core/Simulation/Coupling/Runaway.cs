using System.Runtime.CompilerServices;
using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>
/// Repulsion pushes two y apart in proportion to their distance, and x pulls back only as its cube root.
/// </summary>
/// <param name="Variable">What the system calls y.</param>
/// <param name="Furthest">The |y| at which it has run away.</param>
internal sealed record Runaway(string Variable, double Furthest)
{
    /// <exception cref="NoAnswerException">It has run away.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Check(ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            if (Math.Abs(value) > Furthest)
            {
                throw Refusal();
            }
        }
    }

    private NoAnswerException Refusal() =>
        new(
            $"Negative coupling drove {Variable} beyond ±{Furthest:G3}, from where it grows without bound.",
            $"Bring mu, or the negative weights, nearer to 0."
        );
}
