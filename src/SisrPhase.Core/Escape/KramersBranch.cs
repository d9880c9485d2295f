using MathNet.Numerics.Integration;
using SisrPhase.Model;

namespace SisrPhase.Escape;

/// <summary>Integrals of the Kramers rate along the slow motion on one branch.</summary>
/// <remarks>
/// The rate is a narrow peak that a general adaptive rule can miss, so the panels follow its logarithm.
/// They end at the fold, or where nothing survives.
/// </remarks>
internal sealed class KramersBranch
{
    public const int Order = 10;

    /// <summary>A neuron that waits longer than this for a spike, in slow time, counts as silent.</summary>
    public const double LongestWait = 1e6;

    /// <summary>Weaker noise induces no jump before the fold.</summary>
    public const double LeastNoise = 1e-5;

    // Survival is then 4e-18.
    private const double LastHazard = 40;

    private readonly Neuron neuron;
    private readonly List<double> edges = [0];
    private readonly List<double> hazards = [0];
    private readonly List<double> displacements = [0];

    public KramersBranch(Neuron neuron, Branch branch)
    {
        this.neuron = neuron;
        Flow = new SlowFlow(neuron.A, branch);
        RequireEscape();
        double width = 0.02;
        while (edges[^1] < Flow.LastStation && hazards[^1] < LastHazard)
        {
            double from = edges[^1];
            double to = Math.Min(from + width, Flow.LastStation);
            double hazard = Integrate(HazardDensity, from, to);
            if (width > 1e-5 && (hazard > 0.5 || IsSteep(from, to)))
            {
                width /= 2;
                continue;
            }

            edges.Add(to);
            hazards.Add(hazards[^1] + hazard);
            displacements.Add(displacements[^1] + Integrate(DisplacementDensity, from, to));
            width = Math.Min(2 * width, Math.Max(0.02, to / 8));
        }
    }

    public SlowFlow Flow { get; }

    /// <summary>The stations that bound the panels.</summary>
    public IReadOnlyList<double> Edges => edges;

    /// <summary>1/(ε T_e), the escape rate in slow time.</summary>
    public double Rate(double station) => Math.Exp(LogRate(station));

    /// <summary>The exponent of Eq. (3): survival up to the station is e^(−hazard).</summary>
    public double Hazard(double station) => Accumulate(hazards, HazardDensity, station);

    /// <summary>The left-hand side of Eq. (2).</summary>
    public double Displacement(double station) => Accumulate(displacements, DisplacementDensity, station);

    /// <summary>The right-hand side of Eq. (2).</summary>
    public double Distance(double station) => Kramers.Distance(Flow.Depth(station));

    /// <summary>Whether the neuron waits at its fixed point for longer than <see cref="LongestWait"/>.</summary>
    public static bool IsTrapped(Neuron neuron)
    {
        // Very near the fold Kramers' prefactor vanishes for no physical reason, so only a true barrier counts.
        double depth = Math.Abs(neuron.A);
        bool isRare = Kramers.LogRate(depth, neuron.Noise) - Math.Log(neuron.Epsilon) < -Math.Log(LongestWait);
        return depth > 1.001 && isRare;
    }

    public static NoAnswerException Silence(Neuron neuron) => new(
        $"There is no oscillation: the neuron rests at its fixed point x = {-neuron.A}, and noise of {neuron.Noise} takes longer than t = 1e6 to free it. Bring a nearer to 0, or raise the noise.");

    private static double Integrate(Func<double, double> integrand, double from, double to) =>
        GaussLegendreRule.Integrate(integrand, from, to, Order);

    private double LogRate(double station) => Kramers.LogRate(Flow.Depth(station), neuron.Noise) - Math.Log(neuron.Epsilon);

    private double HazardDensity(double station) => Rate(station) * Flow.Pace(station);

    private double DisplacementDensity(double station) => Distance(station) * HazardDensity(station);

    private bool IsSteep(double from, double to)
    {
        // Below e^−40 the rate adds nothing. The rate vanishes at the fold itself, so look inside the panel.
        double first = Math.Max(LogRate(from + (0.05 * (to - from))), -LastHazard);
        double last = Math.Max(LogRate(to - (0.05 * (to - from))), -LastHazard);
        return Math.Abs(last - first) > 3;
    }

    private double Accumulate(List<double> totals, Func<double, double> integrand, double station)
    {
        int found = edges.BinarySearch(station);
        int panel = Math.Max(found >= 0 ? found : ~found - 1, 0);
        return totals[panel] + (found >= 0 ? 0 : Integrate(integrand, edges[panel], station));
    }

    private void RequireEscape()
    {
        if (neuron.Noise < LeastNoise)
        {
            throw new NoAnswerException($"Noise of {neuron.Noise} is too weak to induce jumps before the fold. The theory needs at least 1e-5. For a noiseless limit cycle, use sisr adjoint.");
        }

        if (IsTrapped(neuron))
        {
            throw Silence(neuron);
        }

        if (Math.Abs(neuron.A) >= 2)
        {
            throw new NoAnswerException($"The paper's theory needs |a| below 2, where the fixed point has a second well to escape to. Use sisr simulate.");
        }
    }
}
