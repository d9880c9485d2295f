using System.Numerics;
using SisrPhase.Equations;
using SisrPhase.Model;

namespace SisrPhase.Phase;

/// <summary>The shape W of a periodic force μ W(Ωt), over one turn from 0 to 2π.</summary>
/// <remarks>It is held as points that straight lines join. Two points at one phase make a jump.</remarks>
public sealed class Waveform
{
    // Its strength is its largest mean over this angle, which is looked for at so many phases.
    private const double StrengthAngle = 0.5;
    private const int StrengthLooks = 512;

    private readonly double[] phases;
    private readonly double[] values;

    // ∫ W from 0 to each point.
    private readonly double[] areas;

    private Waveform(IReadOnlyList<(double Phase, double Value)> points)
    {
        phases = [.. points.Select(point => point.Phase)];
        values = [.. points.Select(point => point.Value)];
        areas = new double[points.Count];
        for (int point = 1; point < areas.Length; point++)
        {
            areas[point] =
                areas[point - 1] + ((phases[point] - phases[point - 1]) * (values[point - 1] + values[point]) / 2);
        }
    }

    /// <summary>1 in the first half of the turn, and −1 in the second.</summary>
    public static Waveform Square { get; } = new([(0, 1), (Math.PI, 1), (Math.PI, -1), (Math.Tau, -1)]);

    /// <summary>Where its formula may not mean what it says.</summary>
    public IReadOnlyList<Warning> Diagnostics { get; private init; } = [];

    /// <summary>The most that it gives over half a radian, as a mean. A short pulse acts by its area.</summary>
    internal double Strength =>
        Enumerable
            .Range(0, StrengthLooks)
            .Select(look => Math.Tau * look / StrengthLooks)
            .Max(phase => Math.Abs(Mean(phase, phase + StrengthAngle)));

    /// <summary>The width of a pulse with its area and its rise and fall. It is 2 for a sine.</summary>
    internal double PulseWidth
    {
        get
        {
            double mean = areas[^1] / Math.Tau;
            double variation = values.Zip(values.Skip(1).Append(values[0]), (one, next) => Math.Abs(next - one)).Sum();
            double area = Segments.Sum(at =>
                (phases[at + 1] - phases[at]) * (Math.Abs(values[at] - mean) + Math.Abs(values[at + 1] - mean)) / 2
            );
            return variation > 0 ? 2 * area / variation : Math.Tau;
        }
    }

    private IEnumerable<int> Segments =>
        Enumerable.Range(0, phases.Length - 1).Where(at => phases[at + 1] > phases[at]);

    /// <summary>From a formula in phase, in the grammar of .ode files.</summary>
    /// <exception cref="OdeException">It has a mistake.</exception>
    /// <exception cref="ParameterException">It has no finite value somewhere.</exception>
    public static Waveform Of(string formula)
    {
        var sampled = new PeriodicFormula(formula);
        return new Waveform(sampled.Points) { Diagnostics = sampled.Warnings };
    }

    /// <summary>Straight lines through points of one turn, and from the last back to the first.</summary>
    /// <exception cref="ParameterException">
    /// The phases fall or span more than 2π, or a number is not finite.
    /// </exception>
    public static Waveform Through(IReadOnlyList<(double Phase, double Value)> points)
    {
        Limit finite = Limit.OfFile("waveform");
        bool isSound =
            points.Count > 1
            && points.All(point => finite.Holds(point.Phase) && finite.Holds(point.Value))
            && points.Zip(points.Skip(1)).All(pair => pair.First.Phase <= pair.Second.Phase)
            && points[^1].Phase - points[0].Phase <= Math.Tau * (1 + 1e-12);
        if (!isSound)
        {
            throw new ParameterException(
                "waveform",
                "must have two or more finite points, in rising order within one turn."
            );
        }

        // Of three turns in a row, the part from 0 to 2π is kept.
        double start = Angle.Positive(points[0].Phase) - points[0].Phase;
        (double Phase, double Value)[] turns =
        [
            .. from turn in Enumerable.Range(-1, 3)
            from point in points
            select (point.Phase + start + (turn * Math.Tau), point.Value),
        ];
        (double, double) Cut(double phase, int after) =>
            (
                phase,
                Interpolation.Lerp(
                    turns[after - 1].Value,
                    turns[after].Value,
                    (phase - turns[after - 1].Phase) / (turns[after].Phase - turns[after - 1].Phase)
                )
            );

        int first = Array.FindIndex(turns, point => point.Phase > 0);
        int end = Array.FindIndex(turns, point => point.Phase >= Math.Tau);
        return new Waveform([Cut(0, first), .. turns[first..end], Cut(Math.Tau, end)]);
    }

    /// <summary>
    /// Z − ⟨Z⟩ with the power of a sine. Of all waveforms with that power and no mean, it locks the largest detuning on
    /// one side.
    /// </summary>
    /// <exception cref="NoAnswerException">Z is the same at all phases.</exception>
    public static Waveform OptimalFor(PhaseProfile profile)
    {
        double[] sensitivity = profile.Sensitivity;
        double mean = sensitivity.Average();
        double variance = sensitivity.Average(z => (z - mean) * (z - mean));
        if (variance <= 1e-12 * mean * mean)
        {
            throw new NoAnswerException("Z is the same at all phases, so no waveform locks this oscillator.");
        }

        double scale = 1 / Math.Sqrt(2 * variance);
        return Through([
            .. sensitivity.Select((z, cell) => (Math.Tau * (cell + 0.5) / sensitivity.Length, scale * (z - mean))),
        ]);
    }

    /// <summary>The mean of W between two phases, which may lie in any turns.</summary>
    public double Mean(double from, double to)
    {
        double turns = Math.Floor(from / Math.Tau) * Math.Tau;
        return (Integral(to - turns) - Integral(from - turns)) / (to - from);
    }

    /// <summary>W_n = ⟨W(ψ) e^(−inψ)⟩ for n from 0 to the given harmonic.</summary>
    internal Complex[] Spectrum(int harmonics)
    {
        // A segment of half-width a adds 2 e^(−inψ) (W sin(na)/n − i W′ (sin(na) − na cos(na))/n²), at its middle ψ.
        var spectrum = new Complex[harmonics + 1];
        spectrum[0] = areas[^1] / Math.Tau;
        foreach (int at in Segments)
        {
            double half = (phases[at + 1] - phases[at]) / 2;
            double height = (values[at] + values[at + 1]) / 2;
            double rise = (values[at + 1] - values[at]) / 2;
            Complex turn = Complex.FromPolarCoordinates(1, -(phases[at] + half));
            Complex opening = Complex.FromPolarCoordinates(1, half);
            (Complex place, Complex edge) = (1, 1);
            for (int n = 1; n <= harmonics; n++)
            {
                (place, edge) = (place * turn, edge * opening);
                double angle = n * half;
                double tilt = angle < 1e-4 ? angle * angle / 3 : (edge.Imaginary / angle) - edge.Real;
                spectrum[n] += place * new Complex(height * edge.Imaginary, -rise * tilt) / (n * Math.PI);
            }
        }

        return spectrum;
    }

    private double Integral(double phase)
    {
        double turns = Math.Floor(phase / Math.Tau);
        double rest = Math.Clamp(phase - (turns * Math.Tau), 0, Math.Tau);
        int found = Array.BinarySearch(phases, rest);
        if (found >= 0)
        {
            return (turns * areas[^1]) + areas[found];
        }

        int at = ~found - 1;
        double gone = rest - phases[at];
        double value = Interpolation.Lerp(values[at], values[at + 1], gone / (phases[at + 1] - phases[at]));
        return (turns * areas[^1]) + areas[at] + (gone * (values[at] + value) / 2);
    }
}
