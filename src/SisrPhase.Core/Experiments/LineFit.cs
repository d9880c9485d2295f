using MathNet.Numerics;
using SisrPhase.Model;

namespace SisrPhase.Experiments;

/// <summary>A least-squares line through independent estimates, with their errors carried along.</summary>
internal static class LineFit
{
    /// <summary>A single point gives the line through it and the origin.</summary>
    public static (Estimate Intercept, Estimate Slope) Of(double[] x, Estimate[] y)
    {
        if (x.Length == 1)
        {
            return (new Estimate(0, 0), y[0].Times(1 / x[0]));
        }

        // The fit is linear in the data, so fitting each unit vector gives that point's weight.
        (double Intercept, double Slope)[] weights = [.. x.Select((_, i) => Fit.Line(x, [.. x.Select((_, j) => i == j ? 1.0 : 0)]))];
        Estimate Combine(Func<int, double> weight) => y.Select((point, i) => point.Times(-weight(i))).Aggregate(new Estimate(0, 0), (sum, term) => sum.Minus(term));
        return (Combine(i => weights[i].Intercept), Combine(i => weights[i].Slope));
    }
}
