using System.Numerics;
using System.Runtime.CompilerServices;
using SisrPhase.Model;
using SisrPhase.Phase;

namespace SisrPhase.Experiments.Reduction;

/// <summary>A free state, with its cluster and the group whose errors it shares.</summary>
internal sealed record FreeState(Local Local, int Group);

/// <summary>
/// Z_n = ⟨∂Θ/∂y · e^(−inΘ)⟩ over free states, where Θ and its slope are the fits to the kicks. Leaving out each group
/// of paths in turn gives the errors, and takes out the bias that the noise of the fits leaves.
/// </summary>
internal sealed class ResponseFit
{
    public const int Harmonics = 16;

    private const int Cells = 1024;

    private readonly Complex[] ofAll;
    private readonly Complex[][] withoutEach;

    /// <param name="groups">The sums of independent groups of pairs.</param>
    /// <param name="states">Free states.</param>
    /// <param name="shift">Which reading gives ∂Θ/∂y.</param>
    /// <param name="runner">Lends its threads.</param>
    public ResponseFit(KickSums[] groups, FreeState[] states, KickReading shift, Runner runner)
    {
        var all = new Complex[groups.Length + 1][];
        runner.Parallel.For(all.Length, left =>
        {
            KickSums rest = KickSums.Of([.. groups.Where((_, group) => group != left)]);
            all[left] = Spectrum(rest.Fit(KickReading.Phase), rest.Fit(shift), states, state =>
                state.Group % groups.Length != left
            );
        });
        (ofAll, withoutEach) = (all[^1], all[..^1]);
        Coefficients =
        [
            .. ofAll.Select((_, n) => new Complex(Of(z => z[n].Real).Value, Of(z => z[n].Imaginary).Value)),
        ];
    }

    /// <summary>Z_0 to the highest harmonic.</summary>
    public Complex[] Coefficients { get; }

    public static double ValueAt(double[][] fit, Local state)
    {
        (double sum, double[] factors) = (0, fit[state.Cluster]);
        for (int term = 0; term < factors.Length; term++)
        {
            sum += factors[term] * state.Terms[term];
        }

        return sum;
    }

    /// <summary>The cell of a phase, among so many in a turn. Their number is a power of two.</summary>
    public static int CellOf(double phase, int cells) => (int)Math.Floor(phase * (cells / Math.Tau)) & (cells - 1);

    /// <summary>The root mean square error of a coefficient, as a complex number.</summary>
    public double ErrorOf(int harmonic) =>
        double.Hypot(
            Of(z => z[harmonic].Real).StandardError!.Value,
            Of(z => z[harmonic].Imaginary).StandardError!.Value
        );

    /// <summary>
    /// Independent errors of the first so many coefficients, whose squares add up to the jackknife's variance.
    /// </summary>
    public IEnumerable<Complex[]> Errors(int count)
    {
        int groups = withoutEach.Length;
        Complex[] mean =
        [
            .. Enumerable.Range(0, count).Select(n => withoutEach.Select(z => z[n]).Aggregate(Complex.Add) / groups),
        ];
        double scale = Math.Sqrt((groups - 1.0) / groups);
        return withoutEach.Select(z => mean.Select((usual, n) => scale * (z[n] - usual)).ToArray());
    }

    /// <summary>Any function of the coefficients.</summary>
    public Estimate Of(Func<Complex[], double> value) => Jackknife(value(ofAll), [.. withoutEach.Select(value)]);

    /// <summary>How a function differs in another fit to the same groups.</summary>
    public Estimate ChangeTo(ResponseFit other, Func<Complex[], double> value) =>
        Jackknife(
            value(other.ofAll) - value(ofAll),
            [.. withoutEach.Zip(other.withoutEach, (own, theirs) => value(theirs) - value(own))]
        );

    private static Estimate Jackknife(double value, double[] withoutEach)
    {
        double mean = withoutEach.Average();
        int others = withoutEach.Length - 1;
        return new Estimate(
            value + (others * (value - mean)),
            Math.Sqrt(others * withoutEach.Average(one => (one - mean) * (one - mean)))
        );
    }

    // Each state is shared between the two nearest cells, so that the result moves smoothly with the fits.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Complex[] Spectrum(
        double[][] phases,
        double[][] shifts,
        FreeState[] states,
        Func<FreeState, bool> counts
    )
    {
        double[] cells = new double[Cells];
        int counted = 0;
        foreach (FreeState state in states)
        {
            if (counts(state))
            {
                double place = (ValueAt(phases, state.Local) * (Cells / Math.Tau)) - 0.5;
                (double floor, double shift) = (Math.Floor(place), ValueAt(shifts, state.Local));
                cells[(int)floor & (Cells - 1)] += shift * (1 - (place - floor));
                cells[((int)floor + 1) & (Cells - 1)] += shift * (place - floor);
                counted++;
            }
        }

        return PhaseProfile.Spectrum([.. cells.Select(sum => sum * Cells / counted)], Harmonics);
    }
}
