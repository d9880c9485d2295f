namespace SisrPhase.Tests.Draws;

internal delegate void VectorField(double[] state, double[] rate);

/// <summary>The classical fourth-order method. A step is kept if two half steps agree with it to a tolerance.</summary>
internal sealed class RungeKutta(VectorField field, int size, double tolerance)
{
    private static readonly double[] Nodes = [0, 0.5, 0.5, 1];

    private readonly double[][] slopes = [.. Nodes.Select(_ => new double[size])];
    private readonly double[] stage = new double[size];
    private readonly double[] whole = new double[size];
    private double proposal = 1e-6;

    /// <summary>Takes one step that meets the tolerance, and returns its length.</summary>
    public double Advance(double[] from, double[] to)
    {
        while (true)
        {
            double step = proposal;
            Step(from, step, whole);
            TwoHalfSteps(from, step, to);
            double error = 0;
            for (int i = 0; i < size; i++)
            {
                error = Math.Max(error, Math.Abs(to[i] - whole[i]) / (tolerance * (1 + Math.Abs(from[i]))));
            }

            proposal *= double.IsNaN(error) ? 0.2 : Math.Clamp(0.9 * Math.Pow(error, -0.2), 0.2, 2);
            if (error <= 1)
            {
                return step;
            }
        }
    }

    public void TwoHalfSteps(double[] from, double step, double[] to)
    {
        Step(from, step / 2, to);
        Step(to, step / 2, to);
    }

    private void Step(double[] from, double step, double[] to)
    {
        field(from, slopes[0]);
        for (int k = 1; k < Nodes.Length; k++)
        {
            for (int i = 0; i < size; i++)
            {
                stage[i] = from[i] + Nodes[k] * step * slopes[k - 1][i];
            }

            field(stage, slopes[k]);
        }

        for (int i = 0; i < size; i++)
        {
            to[i] = from[i] + step / 6 * (slopes[0][i] + 2 * slopes[1][i] + 2 * slopes[2][i] + slopes[3][i]);
        }
    }
}
