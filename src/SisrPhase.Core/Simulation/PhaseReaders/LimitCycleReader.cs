using SisrPhase.Equations;
using SisrPhase.Hybrid;
using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>Reads the neuron's phase as that of the nearest point of its limit cycle.</summary>
internal sealed class LimitCycleReader : PlanarPhaseReader
{
    // On a branch it is y that tells the phase, so a distance in x counts only this much.
    private const double WeightOfX = 0.05;

    private readonly Point[] points;
    private readonly double jumpPhase;

    private LimitCycleReader(Arc[] arcs)
        : base(Nondimensionalisation.Identity)
    {
        double period = arcs.Sum(arc => arc.Path.Duration);
        jumpPhase = Math.Tau * arcs[0].Path.Duration / period;
        List<Point> corners = [];
        double arcStart = 0;
        foreach (Trajectory path in arcs.Select(arc => arc.Path))
        {
            foreach (HermiteStep step in path.Steps)
            {
                corners.Add(new Point(Math.Tau * (arcStart + step.Start) / period, step.First[0], step.First[1]));
            }

            arcStart += path.Duration;
        }

        points = [.. corners, corners[0] with { Phase = Math.Tau }];
    }

    /// <summary>Null if the neuron comes to rest, or its oscillation is too small to count as spiking.</summary>
    public static LimitCycleReader? Find(Neuron neuron)
    {
        if (SystemCycles.LimitArcs(neuron).OrNull is not { } arcs)
        {
            return null;
        }

        Warning ofNoise = PoorPhase(
            "Phases are read off the limit cycle without noise, which the noisy orbit may leave."
        );
        var reader = new LimitCycleReader(arcs) { Warning = neuron.Noise < Neuron.LeastNoise ? null : ofNoise };
        bool rearms = reader.points.Min(point => point.X) < Nondimensionalisation.Identity.LeftEnd;
        bool spikes = reader.points.Max(point => point.X) > Nondimensionalisation.Identity.RightEnd;
        return rearms && spikes ? reader : null;
    }

    protected override (double X, double Y) State(double phase)
    {
        double turn = Angle.Positive(phase);
        int next = Array.FindIndex(points, 1, point => point.Phase >= turn);
        (Point from, Point to) = (points[next - 1], points[next]);
        double share = (turn - from.Phase) / (to.Phase - from.Phase);
        return (Interpolation.Lerp(from.X, to.X, share), Interpolation.Lerp(from.Y, to.Y, share));
    }

    protected override double Phase(Branch branch, double x, double y)
    {
        (double Distance, double Phase) nearest = (double.PositiveInfinity, 0);
        for (int i = 1; i < points.Length; i++)
        {
            (double distance, double phase) = Project(x, y, points[i - 1], points[i]);
            if (distance < nearest.Distance)
            {
                nearest = (distance, phase);
            }
        }

        // A turn is counted at x = 0, a moment apart from θ = 0. The branch tells on which side of it we are.
        double middle = branch == Branch.Left ? jumpPhase / 2 : (jumpPhase + Math.Tau) / 2;
        return middle + Angle.Signed(nearest.Phase - middle);
    }

    // The squared distance to a segment, and the phase of its nearest point.
    private static (double Distance, double Phase) Project(double x, double y, Point from, Point to)
    {
        (double alongX, double alongY) = (WeightOfX * (to.X - from.X), to.Y - from.Y);
        (double offX, double offY) = (WeightOfX * (x - from.X), y - from.Y);
        double length = (alongX * alongX) + (alongY * alongY);
        double share = length > 0 ? Math.Clamp(((offX * alongX) + (offY * alongY)) / length, 0, 1) : 0;
        (double restX, double restY) = (offX - (share * alongX), offY - (share * alongY));
        return ((restX * restX) + (restY * restY), Interpolation.Lerp(from.Phase, to.Phase, share));
    }

    private readonly record struct Point(double Phase, double X, double Y);
}
