using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SisrPhase.Model;

namespace SisrPhase.Experiments;

/// <summary>
/// Fits Σ_n Z_n exp(−i n ω_e t − n² D_e t/2) to the response after a wait, and gives errors by leaving out each group.
/// </summary>
/// <remarks>
/// The response comes in spikes, each with its own shift. So it is divided by the spikes that did come at each time, and
/// not by those that were expected. That takes out the noise of where in the turn the kicks happened to fall.
/// </remarks>
internal sealed class ResponseFit
{
    // A harmonic is fitted while it keeps this share of its size at the window's start.
    private const double LeastLeft = 0.03;
    private const int MostHarmonics = 16;

    // The weight rises and falls over this share of the window, so that a spike at its edge counts for little.
    private const double Taper = 0.2;

    private readonly KickPlan plan;
    private readonly int firstBin;
    private readonly Matrix<double> basis;
    private readonly double[] weights;
    private readonly Complex[][] withoutEach;

    /// <param name="plan">How the pairs were kicked.</param>
    /// <param name="groups">Their independent sums.</param>
    /// <param name="wait">Where the window starts, in periods.</param>
    public ResponseFit(KickPlan plan, KickSums[] groups, double wait)
    {
        this.plan = plan;
        firstBin = (int)(wait * KickPlan.BinsPerPeriod);
        int bins = (int)(KickPlan.Window * KickPlan.BinsPerPeriod);
        double damping = plan.Rhythm.Diffusion * wait * plan.Period / 2;
        Harmonics = (int)Math.Clamp(Math.Sqrt(-Math.Log(LeastLeft) / damping), 1, MostHarmonics);
        basis = Matrix<double>.Build.DenseOfRowArrays(Enumerable.Range(firstBin, bins).Select(bin => BasisAt(TimeOf(bin))));
        weights = [.. Enumerable.Range(0, bins).Select(bin => Math.Min(Math.Min(bin + 0.5, bins - bin - 0.5) / (Taper * bins), 1))];
        KickSums total = KickSums.Of(groups);
        Coefficients = Solve(total);
        withoutEach = [.. groups.Select(group => Solve(total.Without(group)))];
    }

    public int Harmonics { get; }

    /// <summary>Z_0 to the highest harmonic.</summary>
    public Complex[] Coefficients { get; }

    /// <summary>The root mean square error of a coefficient, as a complex number.</summary>
    public double ErrorOf(int harmonic) =>
        double.Hypot(Of(z => z[harmonic].Real).StandardError!.Value, Of(z => z[harmonic].Imaginary).StandardError!.Value);

    /// <summary>Any function of the coefficients.</summary>
    public Estimate Of(Func<Complex[], double> value) => Jackknife(value(Coefficients), withoutEach.Select(value));

    /// <summary>How a function differs in a fit to the same groups.</summary>
    public Estimate ChangeTo(ResponseFit other, Func<Complex[], double> value) =>
        Jackknife(
            value(other.Coefficients) - value(Coefficients),
            withoutEach.Zip(other.withoutEach, (own, theirs) => value(theirs) - value(own))
        );

    public double TimeOf(int bin) => (bin + 0.5) * plan.BinWidth;

    /// <summary>The fitted response at a time after the kick.</summary>
    public double At(double time) =>
        BasisAt(time).Select((value, k) => value * (k > 0 && int.IsEvenInteger(k) ? Coefficients[k / 2].Imaginary : Coefficients[(k + 1) / 2].Real)).Sum();

    private static Estimate Jackknife(double value, IEnumerable<double> withoutEach)
    {
        double[] all = [.. withoutEach];
        double mean = all.Average();
        return new Estimate(value, Math.Sqrt((all.Length - 1) * all.Average(one => (one - mean) * (one - mean))));
    }

    // What multiplies Z_0, and then the real and the imaginary part of each harmonic.
    private double[] BasisAt(double time)
    {
        double[] Parts(int n)
        {
            double size = 2 * Math.Exp(-n * n * plan.Rhythm.Diffusion * time / 2);
            (double sin, double cos) = Math.SinCos(n * plan.Rhythm.Frequency * time);
            return [size * cos, size * sin];
        }

        return [1, .. Enumerable.Range(1, Harmonics).SelectMany(Parts)];
    }

    private Complex[] Solve(KickSums sums)
    {
        // The floor keeps the equations solvable where a stretch of the window has no spike.
        double floor = 1e-9 * sums.Kicks;
        Matrix<double> weighted = basis.MapIndexed((bin, _, value) => value * weights[bin] * Math.Max(sums.Spikes[firstBin + bin], floor));
        var responses = MathNet.Numerics.LinearAlgebra.Vector<double>.Build.Dense(weights.Length, bin => weights[bin] * sums.Responses[firstBin + bin]);
        var parts = weighted.TransposeThisAndMultiply(basis).Solve(basis.TransposeThisAndMultiply(responses));
        return [parts[0], .. Enumerable.Range(1, Harmonics).Select(n => new Complex(parts[(2 * n) - 1], parts[2 * n]))];
    }
}
