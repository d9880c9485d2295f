using System.Runtime.CompilerServices;

namespace SisrPhase.Equations;

/// <summary>Dormand and Prince's explicit Runge–Kutta pair of orders 5 and 4.</summary>
internal sealed class DormandPrince(VectorField field) : EmbeddedMethod
{
    private readonly double[][] slopes = [.. Enumerable.Range(0, 5).Select(_ => new double[field.Size])];
    private readonly double[] stage = new double[field.Size];

    public override int ErrorOrder => 5;

    public double WorkOfStep { get; } = (6.0 * field.Cost) + (60 * field.Size) + 200;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Attempt(SolutionPoint from, double length, SolutionPoint to, double[] error)
    {
        (double[] y, double t, double h) = (from.State, from.Time, length);
        (double[] k1, double[] k2, double[] k3) = (from.Rates, slopes[0], slopes[1]);
        (double[] k4, double[] k5, double[] k6, double[] k7) = (slopes[2], slopes[3], slopes[4], to.Rates);
        for (int i = 0; i < y.Length; i++)
        {
            stage[i] = y[i] + (h * 0.2 * k1[i]);
        }

        field.At(stage, t + (0.2 * h), k2);
        for (int i = 0; i < y.Length; i++)
        {
            stage[i] = y[i] + (h * ((3.0 / 40 * k1[i]) + (9.0 / 40 * k2[i])));
        }

        field.At(stage, t + (0.3 * h), k3);
        for (int i = 0; i < y.Length; i++)
        {
            stage[i] = y[i] + (h * ((44.0 / 45 * k1[i]) - (56.0 / 15 * k2[i]) + (32.0 / 9 * k3[i])));
        }

        field.At(stage, t + (0.8 * h), k4);
        for (int i = 0; i < y.Length; i++)
        {
            double early = (19372.0 / 6561 * k1[i]) - (25360.0 / 2187 * k2[i]);
            stage[i] = y[i] + (h * (early + (64448.0 / 6561 * k3[i]) - (212.0 / 729 * k4[i])));
        }

        field.At(stage, t + (8.0 / 9 * h), k5);
        for (int i = 0; i < y.Length; i++)
        {
            double early = (9017.0 / 3168 * k1[i]) - (355.0 / 33 * k2[i]) + (46732.0 / 5247 * k3[i]);
            stage[i] = y[i] + (h * (early + (49.0 / 176 * k4[i]) - (5103.0 / 18656 * k5[i])));
        }

        field.At(stage, t + h, k6);
        for (int i = 0; i < y.Length; i++)
        {
            double early = (35.0 / 384 * k1[i]) + (500.0 / 1113 * k3[i]) + (125.0 / 192 * k4[i]);
            to.State[i] = y[i] + (h * (early - (2187.0 / 6784 * k5[i]) + (11.0 / 84 * k6[i])));
        }

        to.Time = t + h;
        Work += WorkOfStep;
        field.At(to.State, to.Time, k7);
        for (int i = 0; i < y.Length; i++)
        {
            double early = (71.0 / 57600 * k1[i]) - (71.0 / 16695 * k3[i]) + (71.0 / 1920 * k4[i]);
            error[i] = h * (early - (17253.0 / 339200 * k5[i]) + (22.0 / 525 * k6[i]) - (k7[i] / 40));
        }
    }

    // The last two stages are at the same time, so their difference probes the Jacobian along its fastest mode.
    public override double Stiffness(double length, SolutionPoint to, double[] sizes)
    {
        (double ofRates, double ofStates) = (0, 0);
        for (int i = 0; i < stage.Length; i++)
        {
            ofRates += Math.Abs(to.Rates[i] - slopes[^1][i]) / sizes[i];
            ofStates += Math.Abs(to.State[i] - stage[i]) / sizes[i];
        }

        return ofStates > 0 ? length * ofRates / ofStates : 0;
    }
}
