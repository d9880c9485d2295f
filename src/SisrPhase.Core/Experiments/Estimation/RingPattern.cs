using System.Numerics;
using SisrPhase.Model;

namespace SisrPhase.Experiments;

/// <summary>One node of a ring, at one time.</summary>
/// <param name="Time">Since the start.</param>
/// <param name="Node">Its index.</param>
/// <param name="Phase">Its θ less the mean of all unwrapped ones, in (−π, π].</param>
/// <param name="LocalOrder">|⟨e^(iθ)⟩| over it and its nearest nodes.</param>
public readonly record struct RingPoint(double Time, int Node, double Phase, double LocalOrder);

/// <summary>The phases and the local order of a ring, at evenly spaced nodes.</summary>
internal static class RingPattern
{
    private const int MostNodes = 250;

    // The local order takes this share of the ring on either side, and at least two nodes.
    private const double WindowShare = 0.025;

    /// <param name="time">Since the start.</param>
    /// <param name="phases">Each node's unwrapped θ.</param>
    public static IEnumerable<RingPoint> At(double time, double[] phases)
    {
        int size = phases.Length;
        int reach = Math.Min(Math.Max((int)(WindowShare * size), 2), (size - 1) / 2);
        int width = (2 * reach) + 1;
        double mean = phases.Average();

        // Running totals of e^(iθ), from the first node's window on.
        var totals = new Complex[size + width];
        for (int at = 1; at < totals.Length; at++)
        {
            totals[at] = totals[at - 1] + Complex.FromPolarCoordinates(1, phases[(at - 1 - reach + size) % size]);
        }

        for (int node = 0; node < size; node += ((size - 1) / MostNodes) + 1)
        {
            double order = (totals[node + width] - totals[node]).Magnitude / width;
            yield return new RingPoint(time, node, Angle.Signed(phases[node] - mean), Math.Min(order, 1));
        }
    }
}
