using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Tests;

/// <summary>The plain stepper with the kernel's own deviates: the oracle for the vector kernel.</summary>
internal static class EulerTwin
{
    public static (double X, double Y) Step(
        Neuron neuron,
        (double X, double Y) state,
        double dt,
        double normal,
        double input
    )
    {
        (double x, double y) = state;
        double h = dt / neuron.Epsilon;
        return (
            x + (h * (Nullcline.F(x) - y)) + (Math.Sqrt(neuron.Noise * h) * normal),
            y + (dt * (x + neuron.A + input))
        );
    }

    /// <summary>The deviates that the kernel gives these seeds, one array a step.</summary>
    public static IEnumerable<float[]> Deviates(IReadOnlyList<Seed> seeds, int steps)
    {
        var noise = new Noise<NativeLanes>(seeds);
        var rows = new LaneRows(4);
        for (int step = 0; step < steps; step++)
        {
            if (step % 4 == 0)
            {
                noise.Fill(rows, 4);
            }

            yield return [.. Enumerable.Range(0, seeds.Count).Select(lane => rows[step % 4, lane])];
        }
    }

    public static Seed[] Seeds(int count) => [.. Enumerable.Range(0, count).Select(i => new Seed(1).Child(i))];
}
