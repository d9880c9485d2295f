using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using SisrPhase.Model;

namespace SisrPhase.Experiments.Estimation;

/// <summary>
/// One series after its first fifth: its mean, its drift and its memory. Errors come from the series' power in its
/// slowest cosines, which is the power at zero frequency once the run outlasts the memory.
/// </summary>
internal sealed class Trend
{
    /// <summary>The cosines that give the errors, and so their degrees of freedom.</summary>
    public const int Modes = 12;

    // The memory is the correlation of each of about so many blocks with the next. It is MostCorrelation if the series
    // lasts 12 correlation times. To show that it is less takes about 50.
    private const int Blocks = 40;
    private const int BlockLengths = 4;
    private const double MostCorrelation = 0.82;

    // A series has converged if its last two fifths span ConvergedShare of all that it has covered, and its changes
    // fall by the factor Slowing in a fifth. Below StillShare they are the step's own jitter, and need not fall.
    private const double ConvergedShare = 0.02;
    private const double Slowing = 2;
    private const double StillShare = 1e-3;
    private const double Rounding = 1e-12;

    private readonly double[] series;
    private readonly double[] late;
    private readonly double[] weights;

    /// <param name="series">The means over equal intervals: 50 or more for its mean, and 500 for the rest.</param>
    public Trend(double[] series)
    {
        this.series = series;
        late = series[(series.Length / 5)..];
        weights = [.. late.Select((_, index) => Taper(PlaceOf(index)))];
        double mean = late.Zip(weights, (value, weight) => value * weight).Sum() / weights.Sum();
        double power = PowerOf([.. late.Select(value => value - mean)]);
        Mean = new Estimate(mean, Math.Sqrt(power * weights.Sum(weight => weight * weight)) / weights.Sum());

        // An oscillation has no power at zero frequency, and yet moves a mean that cuts it off.
        double ofFifths = MeansOf(late, parts: 4).StandardDeviation();
        ErrorOfFifth = Math.Max(Math.Sqrt(power / (late.Length / 4.0)), ofFifths);
    }

    /// <summary>Weighted by <see cref="Taper"/>.</summary>
    public Estimate Mean { get; }

    /// <summary>The standard error of a plain mean over one fifth of the run.</summary>
    public double ErrorOfFifth { get; }

    /// <summary>From its start to its end, along a straight line.</summary>
    public Estimate Change
    {
        get
        {
            double[] places = [.. late.Select((_, index) => PlaceOf(index))];
            double[] line = Fit.PolynomialWeighted(places, late, weights, order: 1);
            (double start, double change) = (line[0], line[1]);
            double power = PowerOf([.. late.Zip(places, (value, place) => value - start - (change * place))]);
            double[] levers = [.. places.Zip(weights, (place, weight) => weight * (place - 0.5))];
            double leverage = levers.Zip(places, (lever, place) => lever * place).Sum();
            return new Estimate(change, Math.Sqrt(power * levers.Sum(lever => lever * lever)) / leverage);
        }
    }

    /// <summary>
    /// Whether it lasts many of its own correlation times. A beat may fall in step with blocks of one length, while a
    /// slow change shows in those of any. So a few lengths are tried.
    /// </summary>
    public Check Memory =>
        Enumerable.Range((late.Length / Blocks) - 1, BlockLengths).Select(MemoryIn).MinBy(check => check.Most);

    /// <summary>The most that is left of its approach to a constant. Null unless one has been seen.</summary>
    public double? Remainder
    {
        get
        {
            double[] blocks = MeansOf(late, Blocks)[(Blocks / 2)..];
            double span = blocks.Max() - blocks.Min();
            double covered = series.Max() - series.Min();
            double[] fifths = MeansOf(late, parts: 4);
            bool slows = Slowing * Math.Abs(fifths[3] - fifths[2]) <= Math.Abs(fifths[2] - fifths[1]);
            return span <= ((slows ? ConvergedShare : StillShare) * covered) + Rounding ? span : null;
        }
    }

    /// <summary>
    /// Tukey's window, at a place from 0 to 1. Its soft ends keep a burst or a beat that the run cuts off from counting
    /// for much, and add a tenth to the error of a mean.
    /// </summary>
    public static double Taper(double place) =>
        Math.Pow(Math.Sin(Math.Tau * Math.Clamp(Math.Min(place, 1 - place), 0, 0.25)), 2);

    private static double[] MeansOf(double[] values, int parts) =>
        [.. values.Chunk(values.Length / parts).Take(parts).Select(part => part.Average())];

    private Check MemoryIn(int blockLength)
    {
        double[] means = MeansOf(late, late.Length / blockLength);
        double[] centred = [.. means.Select(mean => mean - means.Average())];
        double covariance = centred.Zip(centred.Skip(1), (one, next) => one * next).Sum();
        double correlation = Math.Max(covariance / centred.Sum(one => one * one), 0);
        double error = Math.Sqrt((1 - (correlation * correlation)) / means.Length);
        return new Check(new Estimate(correlation, error), MostCorrelation);
    }

    private double PlaceOf(int index) => (index + 0.5) / late.Length;

    // The variance of white noise that has the same power in the slowest cosines.
    private double PowerOf(double[] residuals)
    {
        double InMode(int mode)
        {
            double[] shape = [.. weights.Select((weight, index) => weight * Math.Cos(Math.PI * mode * PlaceOf(index)))];
            return Math.Pow(shape.Zip(residuals, (one, other) => one * other).Sum(), 2) / shape.Sum(one => one * one);
        }

        return Enumerable.Range(1, Modes).Average(InMode);
    }
}
