using static System.FormattableString;

namespace SisrPhase.Hybrid;

/// <summary>
/// Integrates from t = 0 to a given time. The error is estimated by comparing two half steps with one whole step.
/// </summary>
internal sealed class AdaptiveIntegrator(Ode ode, double[] start, double duration)
{
    private const double Tolerance = 1e-10;
    private const int MostAttempts = 50_000;

    private const double FirstStep = 1e-6;

    // A step below this fraction of the time is lost in rounding.
    private const double SmallestStep = 1e-15;

    // The next step aims at this fraction of the longest one allowed, and changes by a bounded factor.
    private const double Safety = 0.8;
    private const double LeastFactor = 0.2;
    private const double MostFactor = 4;

    // Between the nodes, where the order is lower, the error may be this many times the tolerance.
    private const double InterpolationSlack = 100;

    /// <summary>Why the steps ended before their time, or null.</summary>
    public string? Failure { get; private set; }

    public IEnumerable<RadauStep> Steps()
    {
        double time = 0;
        double length = FirstStep;
        double[] state = start;
        for (int attempt = 0; attempt < MostAttempts && length > SmallestStep * time; attempt++)
        {
            bool isFinal = length >= duration - time;
            length = Math.Min(length, duration - time);
            if (Try(time, length, state) is not { } pair)
            {
                length /= 4;
                continue;
            }

            length *= Math.Clamp(Safety * Math.Pow(pair.Error, -0.25), LeastFactor, MostFactor);
            if (pair.Error <= 1)
            {
                yield return pair.First;
                yield return pair.Second;
                if (isFinal)
                {
                    yield break;
                }

                time = pair.Second.End;
                state = pair.Second.Last;
            }
        }

        Failure =
            Invariant($"The solution could not be continued past t = {time:G6}: ")
            + "it diverges, slides along a switch, or never repeats itself.";
    }

    // Null if Newton's method fails for any of the three steps.
    private Pair? Try(double time, double length, double[] state)
    {
        if (
            RadauStep.Take(ode, time, length, state) is not { } whole
            || RadauStep.Take(ode, time, length / 2, state) is not { } first
            || RadauStep.Take(ode, first.End, length / 2, first.Last) is not { } second
        )
        {
            return null;
        }

        // The middle is checked too, because the adjoint equation reads the solution between the nodes.
        double atEnd = Trajectory.Distance(whole.Last, second.Last);
        double inMiddle = Trajectory.Distance(whole.At(first.End), first.Last);
        return new Pair(first, second, Math.Max(atEnd, inMiddle / InterpolationSlack) / Tolerance);
    }

    /// <summary>Two half steps, and their error in units of the tolerance.</summary>
    private sealed record Pair(RadauStep First, RadauStep Second, double Error);
}
