using MathNet.Numerics;
using SisrPhase.Model;

namespace SisrPhase.Experiments.Estimation;

/// <summary>A least-squares line through independent estimates, with their errors carried along.</summary>
internal static class LineFit
{
    /// <summary>
    /// Points that all have one x give the line through it and the origin. The weight is a point's inverse variance, up
    /// to a factor.
    /// </summary>
    public static (Estimate Intercept, Estimate Slope) Of(double[] x, Estimate[] y, Func<double, double> weightAt)
    {
        Estimate Combine(Func<int, double> weight) => Estimate.Sum(y.Select((point, i) => point.Times(weight(i))));
        if (x.Distinct().Count() == 1)
        {
            return (new Estimate(0, 0), Combine(_ => 1 / x.Sum()));
        }

        // The fit is linear in the data, so fitting each unit vector gives that point's weight.
        double[] Line(int point) =>
            Fit.PolynomialWeighted(x, Generate.Impulse(x.Length, 1, point), [.. x.Select(weightAt)], order: 1);
        double[][] lines = [.. x.Select((_, point) => Line(point))];
        return (Combine(i => lines[i][0]), Combine(i => lines[i][1]));
    }
}
