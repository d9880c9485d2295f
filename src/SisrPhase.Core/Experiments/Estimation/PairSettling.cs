using MathNet.Numerics.Statistics;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Estimation;

/// <summary>Whether the phase differences of pairs have reached their lasting distribution.</summary>
/// <remarks>
/// If a pair keeps the share ρ of its state from the middle fifth of the run to the last, then so does the mean. What
/// is left of its relaxation is the change between those fifths, times ρ/(1 − ρ).
/// </remarks>
internal sealed class PairSettling(int pairs)
{
    // Pairs that stay in separate basins have a ρ of 1. Their change is carried on for at most so many times as long.
    private const double MostExtrapolation = 4;

    // ⟨cos 4(φ − φ₀)⟩ is 1 for pairs that stay where they start. It is below ½ once they have moved by 0.3 rad, and
    // also once they have gathered in up to six basins. From then on, a change shows.
    private const int StartHarmonic = 4;
    private const double MostAtStart = 0.5;

    // Fewer pairs give errors too rough to decide a check, however long they run.
    private const int FewestPairs = 8;

    private readonly SumGrid<Persistence> shares = new(pairs, timeBlocks: 1);
    private readonly SumGrid<Persistence> cosines = new(pairs, timeBlocks: 1);
    private readonly RunningStatistics atStart = new();

    /// <summary>A cosine has twice the range of a share.</summary>
    public static Tolerance CosineTolerance { get; } = new(Size: 2 * Tolerance.Order.Size);

    /// <summary>Each of the first pairs' share of the last fifth in antiphase.</summary>
    public List<double> Shares { get; } = [];

    /// <summary>Their means of cos φ.</summary>
    public List<double> Cosines { get; } = [];

    /// <summary>Whether a longer run could show more.</summary>
    public Need Need => pairs >= FewestPairs && Doubt is not null ? Need.Must : Need.None;

    /// <summary>Why the run does not show a lasting state, or null.</summary>
    public Warning? Doubt =>
        pairs >= FewestPairs
            ? DoubtOfMany
            : new Warning(
                WarningCode.ShortRun,
                "So few pairs cannot show whether antiphase_share and the density have settled.",
                $"Run {FewestPairs} pairs or more."
            );

    private Warning? DoubtOfMany =>
        new Check(atStart.MeanEstimate(), MostAtStart, pairs - 1).Holds
            ? Settling.Doubt("antiphase_share", Remaining(shares, Tolerance.Order))
                ?? Settling.Doubt(
                    "the density's mean cosine, and with it antiphase_share,",
                    Remaining(cosines, CosineTolerance)
                )
            : new Warning(
                WarningCode.ShortRun,
                "The run does not show that the pairs have left the phase differences that they started at. "
                    + "So antiphase_share and the density may be far from their lasting values.",
                $"Run for longer, or with a stronger coupling or more pairs."
            );

    /// <summary>Adds the pairs of a slice, with so many samples in each fifth.</summary>
    public void Add(Course[] courses, double samples)
    {
        foreach (Course course in courses)
        {
            int row = (int)(atStart.Count % LaneRows.Width);
            shares.Add(row, 0, Persistence.Of(course.Middle.Antiphase / samples, course.Last.Antiphase / samples));
            cosines.Add(row, 0, Persistence.Of(course.Middle.Cosine / samples, course.Last.Cosine / samples));
            atStart.Push(course.AtStart / samples);
            if (Shares.Count < ConvergenceMetric.PairedPaths)
            {
                Shares.Add(course.Last.Antiphase / samples);
                Cosines.Add(course.Last.Cosine / samples);
            }
        }
    }

    private Check Remaining(SumGrid<Persistence> grid, Tolerance tolerance)
    {
        static double Left(Persistence part)
        {
            double kept = part.EarlierVariance > 0 ? Math.Max(part.Covariance.Real / part.EarlierVariance, 0) : 0;
            return part.Change.Real * kept / Math.Max(1 - kept, kept / MostExtrapolation);
        }

        Jackknife<Persistence> groups = grid.Between(0, 1);
        double allowed = tolerance.ForOneCause(groups.Estimate(part => part.B.Real / part.Paths)!.Value);
        return new Check(groups.Estimate(Left), allowed, Math.Min(pairs, LaneRows.Width) - 1);
    }

    /// <summary>Sums over the samples of one pair.</summary>
    public struct Course
    {
        private double start;

        public (double Antiphase, double Cosine) Middle { get; private set; }

        public (double Antiphase, double Cosine) Last { get; private set; }

        public double AtStart { get; private set; }

        public static bool Reads(int fifth) => fifth is 0 or 3 or 5;

        public void Add(int fifth, double phase)
        {
            (double, double) Plus((double Antiphase, double Cosine) sums) =>
                (sums.Antiphase + (Math.Abs(phase) > Math.PI / 2 ? 1 : 0), sums.Cosine + Math.Cos(phase));

            switch (fifth)
            {
                case 0:
                    start = phase;
                    break;
                case 3:
                    Middle = Plus(Middle);
                    break;
                case 5:
                    Last = Plus(Last);
                    AtStart += Math.Cos(StartHarmonic * (phase - start));
                    break;
            }
        }
    }
}
