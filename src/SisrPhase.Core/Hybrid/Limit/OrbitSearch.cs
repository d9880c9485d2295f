using MathNet.Numerics.LinearAlgebra;
using SisrPhase.Equations;
using SisrPhase.Model;
using static System.FormattableString;

namespace SisrPhase.Hybrid;

using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

/// <summary>A passage through a mark that comes again after a period.</summary>
internal sealed record Return(Passage Passage, double Period)
{
    /// <summary>Whether the orbit was not seen to settle on it. It may then be an unstable cycle amid chaos.</summary>
    public bool IsExtrapolated { get; init; }
}

/// <summary>
/// Follows a system from its initial state until it repeats itself. Distances are in shares of each variable's range.
/// </summary>
/// <param name="follower">At the initial state.</param>
/// <param name="compared">The variables that must return. The others do not act on the spikes.</param>
/// <param name="spike">The variable whose swing is the size of an orbit.</param>
internal sealed class OrbitSearch(OrbitFollower follower, int[] compared, int spike)
{
    // Operations for letting the orbit settle by itself, and then for extrapolating to where it would: seconds each.
    private const double SettlingWork = 2e9;
    private const double ExtrapolatingWork = 3e9;

    // The time doubles so often at most. The system rests if a doubling moves it by less than this distance.
    private const int MostDoublings = 40;
    private const double RestingDistance = 1e-7;

    // As shares of the orbit's size: a return within the first closes it, and within the second does so if the misses
    // do not add up. Only one within the third is extrapolated.
    private const double ClosedReturn = 1e-8;
    private const double NearReturn = 1e-5;
    private const double RoughReturn = 0.05;
    private const int TurnsToAddUp = 4;

    private const int LongestCycle = 4096;
    private const int MostExtrapolations = 60;
    private const int Remembered = 8;

    private readonly List<Passage> passages = [];
    private double ownWork;

    private double Work => follower.Work + ownWork;

    /// <param name="firstHorizon">It does not count as resting before this time.</param>
    public Answer<Return> Find(double firstHorizon)
    {
        for (int doubling = 0; doubling < MostDoublings && Work < SettlingWork; doubling++)
        {
            follower.ForgetRecent();
            while (follower.Next(Math.ScaleB(firstHorizon, doubling), SettlingWork - ownWork) is { } passage)
            {
                passages.Add(passage);
                passages.RemoveRange(0, passages.Count > 2 * LongestCycle ? LongestCycle : 0);
                if (Closed() is { } found)
                {
                    return new(found);
                }
            }

            if (follower.HasFailed)
            {
                return Answer<Return>.None(
                    Invariant($"The solution could not be continued past t = {follower.Time:G6}: ")
                        + "it diverges, or leaves the domain of a formula."
                );
            }

            if (
                Work < SettlingWork
                && compared.All(variable =>
                    follower.Recent[variable].Width
                    <= RestingDistance * Math.Max(SizeOf(variable), Math.Abs(follower.Recent[variable].High))
                )
            )
            {
                return Answer<Return>.None(CycleFinder.AtRest);
            }
        }

        const string drifts =
            "There is no limit cycle: without noise, the system drifts on, "
            + "or slides along a switch, and does not oscillate.";
        return Extrapolated() is { } cycle
            ? new(cycle)
            : Answer<Return>.None(passages.Count > TurnsToAddUp ? CycleFinder.Unsettled : drifts);
    }

    /// <summary>The range of a variable, or a size that keeps rounding from counting if it has none.</summary>
    public double SizeOf(int variable) =>
        Math.Max(follower.Whole[variable].Width, 1e-4 * Math.Abs(follower.Whole[variable].High)) is > 0 and var size
            ? size
            : 1;

    // It stops early beyond a distance.
    private double Distance(double[] one, double[] other, double beyond = double.PositiveInfinity)
    {
        double distance = 0;
        for (int place = 0; place < compared.Length && distance <= beyond; place++)
        {
            ownWork += 10;
            distance = Math.Max(
                distance,
                Math.Abs(one[compared[place]] - other[compared[place]]) / SizeOf(compared[place])
            );
        }

        return distance;
    }

    // The earlier passages that the last one comes within a share of, the latest first.
    private IEnumerable<(int Lag, double Miss)> Returns(double share)
    {
        Passage last = passages[^1];
        Enclosure swing = last.Range;
        for (int lag = 1; lag < Math.Min(passages.Count, LongestCycle); lag++)
        {
            Passage earlier = passages[^(lag + 1)];
            double size = swing.Width / SizeOf(spike);
            if (
                earlier.Mark == last.Mark
                && size > RestingDistance
                && Distance(earlier.Landed, last.Landed, share * size) is var distance
                && distance <= share * size
            )
            {
                yield return (lag, distance / size);
            }

            swing = swing.Hull(earlier.Range);
        }
    }

    // With a negative multiplier two turns close before one does, so the cycle is the shortest return that is near.
    private Return? Closed()
    {
        (int Lag, double Miss)[] near = [.. Returns(NearReturn).Take(TurnsToAddUp)];

        // Chaos also comes close to its past now and then, but not turn after turn.
        bool comesAgain = near.Length > 1 && near.Index().All(one => one.Item.Lag == (one.Index + 1) * near[0].Lag);
        bool isClosed =
            comesAgain
            && (
                near.Any(one => one.Miss < ClosedReturn)
                || (near.Length == TurnsToAddUp && near[^1].Miss < 2 * near[0].Miss)
            );
        return isClosed ? ReturnAfter(near[0].Lag) : null;
    }

    private Return ReturnAfter(int lag) => new(passages[^1], passages[^1].Time - passages[^(lag + 1)].Time);

    // Anderson's method on the return map, which finds in a few turns what a slow variable would take thousands to
    // reach.
    private Return? Extrapolated()
    {
        (int Lag, double Miss)[] rough = passages.Count > 0 ? [.. Returns(RoughReturn)] : [];
        if (rough.Length == 0)
        {
            return null;
        }

        Return last = ReturnAfter(rough.First(one => one.Miss <= 2 * rough.Min(other => other.Miss)).Lag);
        double mostWork = follower.Work + ExtrapolatingWork;
        List<(Vector Image, Vector Miss)> history = [];
        double[] start = last.Passage.Landed;
        for (int turn = 0; turn < MostExtrapolations; turn++)
        {
            if (Turn(start, last, mostWork) is not var (next, size))
            {
                return null;
            }

            last = next;
            Vector miss = Vector.Build.DenseOfEnumerable(
                compared.Select(variable => (last.Passage.Landed[variable] - start[variable]) / SizeOf(variable))
            );
            if (miss.InfinityNorm() < ClosedReturn * size)
            {
                return last with { IsExtrapolated = true };
            }

            history = [.. history.TakeLast(Remembered), (Vector.Build.DenseOfArray(last.Passage.Landed), miss)];
            start = [.. Mixed(history)];
        }

        return null;
    }

    // The mixture of the images whose misses cancel best.
    private static Vector Mixed(List<(Vector Image, Vector Miss)> history)
    {
        (Vector image, Vector miss) = history[^1];
        if (history.Count == 1)
        {
            return image;
        }

        Matrix<double> misses = Matrix<double>.Build.DenseOfColumnVectors(
            history.SkipLast(1).Select(one => miss - one.Miss)
        );
        Matrix<double> images = Matrix<double>.Build.DenseOfColumnVectors(
            history.SkipLast(1).Select(one => image - one.Image)
        );
        Matrix<double> normal = misses.TransposeThisAndMultiply(misses);

        // The ridge is the solver's own noise, which must not be extrapolated.
        double ridge = (1e-12 * normal.Trace()) + 1e-22;
        return image
            - (
                images
                * (normal + (ridge * Matrix<double>.Build.DenseIdentity(normal.RowCount))).Solve(
                    misses.TransposeThisAndMultiply(miss)
                )
            );
    }

    // The nearest return after about the last period, and the size of the orbit.
    private (Return Next, double Size)? Turn(double[] start, Return last, double mostWork)
    {
        follower.Start(start);
        List<Passage> met = [];
        while (follower.Next(1.3 * last.Period, mostWork) is { } passage)
        {
            met.Add(passage);
        }

        Passage? nearest = met.Where(one => one.Mark == last.Passage.Mark && one.Time > 0.7 * last.Period)
            .MinBy(one => Distance(one.Landed, start));
        double size =
            met.Select(one => one.Range).DefaultIfEmpty().Aggregate((sum, one) => sum.Hull(one)).Width / SizeOf(spike);
        return nearest is not null && size > NearReturn ? (new Return(nearest, nearest.Time), size) : null;
    }
}
