using MathNet.Numerics.Integration;

namespace SisrPhase.Escape;

/// <summary>Integrals of the Kramers rate along the slow motion on one branch.</summary>
/// <remarks>
/// The rate is a narrow peak that a general adaptive rule can miss, so the panels follow its logarithm.
/// They end at the fold, or where nothing survives.
/// </remarks>
internal sealed class KramersBranch
{
    public const int Order = 10;

    // The panels end at this cumulative hazard, where the survival probability is 4e-18.
    private const double LastHazard = 40;

    private const double UsualWidth = 0.02;
    private const double NarrowestWidth = 1e-5;

    // A panel is halved while the hazard or ln(rate) changes by more than this across it.
    private const double MostHazardInPanel = 0.5;
    private const double MostRiseInPanel = 3;

    private readonly List<double> edges = [0];
    private readonly List<double> hazards = [0];
    private readonly List<double> displacements = [0];

    public KramersBranch(SlowBranch flow)
    {
        Flow = flow;
        double width = UsualWidth;
        while (edges[^1] < flow.LastStation && hazards[^1] < LastHazard)
        {
            double from = edges[^1];
            double to = Math.Min(from + width, flow.LastStation);
            double hazard = Integrate(HazardDensity, from, to);
            bool isTooWide = hazard > MostHazardInPanel || IsSteep(from, to);
            if (isTooWide && width > NarrowestWidth)
            {
                width /= 2;
                continue;
            }

            edges.Add(to);
            hazards.Add(hazards[^1] + hazard);
            displacements.Add(displacements[^1] + Integrate(DisplacementDensity, from, to));

            // On the way into a fixed point the panels may grow with the station.
            width = Math.Min(2 * width, Math.Max(UsualWidth, to / 8));
        }
    }

    public SlowBranch Flow { get; }

    /// <summary>The stations that bound the panels.</summary>
    public IReadOnlyList<double> Edges => edges;

    /// <summary>1/(ε T_e), the escape rate in slow time.</summary>
    public double Rate(double station) => Math.Exp(Flow.LogRate(station));

    /// <summary>The exponent of Eq. (3): survival up to the station is e^(−hazard).</summary>
    public double Hazard(double station) => Accumulate(hazards, HazardDensity, station);

    /// <summary>The left-hand side of Eq. (2).</summary>
    public double Displacement(double station) => Accumulate(displacements, DisplacementDensity, station);

    private static double Integrate(Func<double, double> integrand, double from, double to) =>
        GaussLegendreRule.Integrate(integrand, from, to, Order);

    private double HazardDensity(double station) => Rate(station) * Flow.TimePerStation(station);

    private double DisplacementDensity(double station) => Flow.Distance(station) * HazardDensity(station);

    private bool IsSteep(double from, double to)
    {
        // Below e^−40 the rate adds nothing. The rate vanishes at the fold itself, so look inside the panel.
        double inset = 0.05 * (to - from);
        double first = Math.Max(Flow.RelativeLogRate(from + inset), -LastHazard);
        double last = Math.Max(Flow.RelativeLogRate(to - inset), -LastHazard);
        return Math.Abs(last - first) > MostRiseInPanel;
    }

    private double Accumulate(List<double> totals, Func<double, double> integrand, double station)
    {
        int found = edges.BinarySearch(station);
        if (found >= 0)
        {
            return totals[found];
        }

        int panel = Math.Max(~found - 1, 0);
        return totals[panel] + Integrate(integrand, edges[panel], station);
    }
}
