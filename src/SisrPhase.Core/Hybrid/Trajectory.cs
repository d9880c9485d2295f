using SisrPhase.Model;

namespace SisrPhase.Hybrid;

/// <summary>A smooth solution from t = 0, which can be read at any time.</summary>
internal sealed class Trajectory(List<RadauStep> steps)
{
    private const double Tolerance = 1e-10;
    private const int MostSteps = 50_000;

    private readonly double[] starts = [.. steps.Select(step => step.Start)];

    public IReadOnlyList<RadauStep> Steps => steps;

    public double Duration => steps[^1].End;

    public double[] Last => steps[^1].Last;

    public static Trajectory Solve(Ode ode, double[] state, double duration) => new([.. March(ode, state, duration)]);

    /// <summary>Adaptive steps up to the given time. Each pair is checked against one step of twice the length.</summary>
    public static IEnumerable<RadauStep> March(Ode ode, double[] state, double duration)
    {
        double time = 0;
        double length = 1e-6;
        for (int attempt = 0; attempt < MostSteps && length > 1e-15 * time; attempt++)
        {
            bool final = length >= duration - time;
            length = Math.Min(length, duration - time);
            RadauStep? whole = RadauStep.Take(ode, time, length, state);
            RadauStep? first = whole is null ? null : RadauStep.Take(ode, time, length / 2, state);
            RadauStep? second = first is null ? null : RadauStep.Take(ode, first.End, length / 2, first.Last);
            if (whole is null || first is null || second is null)
            {
                length /= 4;
                continue;
            }

            // Between the nodes the order is lower, and the adjoint equation reads the solution there.
            double error = Math.Max(Distance(whole.Last, second.Last), Distance(whole.At(first.End), first.Last) / 100) / Tolerance;
            length *= Math.Clamp(0.8 * Math.Pow(error, -0.25), 0.2, 4);
            if (error <= 1)
            {
                yield return first;
                yield return second;
                if (final)
                {
                    yield break;
                }

                (time, state) = (second.End, second.Last);
            }
        }

        throw new NoAnswerException($"The solution could not be continued past t = {time:G6}: it diverges, or meets no switching surface.");
    }

    /// <summary>The largest difference between two states, relative to 1 + |component|.</summary>
    public static double Distance(double[] u, double[] v) => u.Zip(v, (p, q) => Math.Abs(p - q) / (1 + Math.Abs(q))).Max();

    public double[] At(double time)
    {
        int found = Array.BinarySearch(starts, time);
        return steps[Math.Max(found >= 0 ? found : ~found - 1, 0)].At(time);
    }
}
