using System.Numerics;
using System.Runtime.CompilerServices;
using SisrPhase.Model;
using SisrPhase.Phase;

namespace SisrPhase.Experiments.Reduction;

/// <summary>The harmonics of Z, of the mean of the kicked variable y, and of the density of Θ, from 0 on.</summary>
internal sealed record Spectra(Complex[] Z, Complex[] Y, Complex[] Density)
{
    /// <summary>The slope of Γ_d(φ) = −4 Σ Im(Z_n y_n*) sin nφ.</summary>
    /// <param name="phase">φ.</param>
    /// <param name="harmonics">Of the sum. Their later half is faded out, as a series that is cut off rings.</param>
    /// <param name="ofDensity">
    /// The density's later harmonics are the noise of the fit of Θ. They carry ⟨Z⟩ into Z_n, and are taken out.
    /// </param>
    public double SlopeAt(double phase, int harmonics, int ofDensity)
    {
        Complex Sensitivity(int n) => n > ofDensity ? Z[n] - (Z[0] * Density[n]) : Z[n];
        double Term(int n) => -4 * n * (Sensitivity(n) * Complex.Conjugate(Y[n])).Imaginary * Math.Cos(n * phase);
        return Enumerable.Range(1, harmonics).Sum(n => CouplingFunction.Fade(n, harmonics) * Term(n));
    }
}

/// <summary>
/// Z_n = ⟨∂Θ/∂y · e^(−inΘ)⟩ over free states, where Θ and its slope are ω_e times the fits to the kicks. Leaving out
/// each group of paths in turn gives the errors, and takes out the bias that the noise of the fits leaves.
/// </summary>
internal sealed class ResponseFit
{
    /// <summary>The degrees of freedom of its errors.</summary>
    public const int Freedom = PairedKicks.GroupCount - 1;

    private const int Cells = 1024;

    // Z has at most so many harmonics. One is resolved if it is shown to be more than this share of the first.
    private const int MostResolved = 16;
    private const double NegligibleShare = 2e-3;

    // Symmetry may leave out so many harmonics in a row. One that stands out after a longer gap is taken for chance.
    private const int LongestGap = 2;

    // A slope adds up n Z_n, and so takes this many times the harmonics that stand out one by one.
    private const int HarmonicsOfSlope = 3;
    private const int Harmonics = HarmonicsOfSlope * MostResolved;

    private readonly Spectra ofAll;
    private readonly Spectra[] withoutEach;

    /// <param name="groups">The sums of independent groups of pairs, which give Θ.</param>
    /// <param name="shifts">The sums of the same groups, and the reading in them, that give ∂Θ/∂y.</param>
    /// <param name="states">Free states.</param>
    /// <param name="runner">Lends its threads.</param>
    public ResponseFit(
        KickSums[] groups,
        (KickSums[] Groups, KickReading Reading) shifts,
        FreeStates states,
        Runner runner
    )
    {
        var all = new Spectra[groups.Length + 1];
        runner.Parallel.For(all.Length, left =>
        {
            T[] Rest<T>(T[] ofGroups) => [.. ofGroups.Where((_, group) => group != left)];
            (double Weight, FreeState[] States)[] samples = [.. Rest(states.Groups).SelectMany(group => group)];

            // Θ must gain a whole turn in an interval, so the error of ω_e is an error of Z_1 too.
            (long Count, double Time)[] intervals = Rest(states.Intervals);
            double frequency = Math.Tau * intervals.Sum(one => one.Count) / intervals.Sum(one => one.Time);
            double[][] phases = KickSums.Of(Rest(groups)).Fit(KickReading.Lead, frequency);
            Centre(phases, samples, states.MeanPhase);
            all[left] = SpectraOf(phases, KickSums.Of(Rest(shifts.Groups)).Fit(shifts.Reading, frequency), samples);
            if (left == groups.Length)
            {
                Phases = phases;
            }
        });
        (ofAll, withoutEach) = (all[^1], all[..^1]);
        Coefficients =
        [
            .. ofAll.Z.Select(
                (_, n) => new Complex(Of(fit => fit.Z[n].Real).Value, Of(fit => fit.Z[n].Imaginary).Value)
            ),
        ];
    }

    /// <summary>Z_0 to the highest harmonic.</summary>
    public Complex[] Coefficients { get; }

    /// <summary>What errors of Z are measured against: its first harmonic, unless that is nearly 0.</summary>
    public double Size => Math.Max(Coefficients[1].Magnitude, 0.1 * Math.Abs(Coefficients[0].Real));

    /// <summary>The highest harmonic of Z that stands out from its error.</summary>
    public int Resolved => field > 0 ? field : field = HighestOf(fit => fit.Z, NegligibleShare * Size);

    /// <summary>Whether Z may have more harmonics that stand out than it keeps.</summary>
    public bool IsCutShort => Resolved + LongestGap >= MostResolved;

    /// <summary>
    /// What errors of a slope are measured against: the larger of those at 0 and π, or the amplitude of their first
    /// harmonic.
    /// </summary>
    public double SizeOfSlopes =>
        new[] { 0, Math.PI }
            .Select(phase => Math.Abs(Slope(phase)(ofAll)))
            .Append(4 * Size * ofAll.Y[1].Magnitude)
            .Max();

    /// <summary>The fit of Θ.</summary>
    public double[][] Phases { get; private set; } = [];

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

    /// <summary>The slope of Γ_d at a phase, from the harmonics that this fit resolves, or a share of them.</summary>
    public Func<Spectra, double> Slope(double phase, double share = 1)
    {
        // The first harmonic of the density that does not stand out may still be real.
        int ofDensity = HighestOf(fit => fit.Density, negligible: 0) + 1;
        return fit => fit.SlopeAt(phase, (int)(share * HarmonicsOfSlope * Resolved), ofDensity);
    }

    /// <summary>
    /// Independent errors of the first so many coefficients, whose squares add up to the jackknife's variance.
    /// </summary>
    public IEnumerable<Complex[]> Errors(int count)
    {
        int groups = withoutEach.Length;
        Complex[] mean =
        [
            .. Enumerable
                .Range(0, count)
                .Select(n => withoutEach.Select(fit => fit.Z[n]).Aggregate(Complex.Add) / groups),
        ];
        double scale = Math.Sqrt((groups - 1.0) / groups);
        return withoutEach.Select(fit => mean.Select((usual, n) => scale * (fit.Z[n] - usual)).ToArray());
    }

    /// <summary>Any function of the harmonics.</summary>
    public Estimate Of(Func<Spectra, double> value) => Jackknife(value(ofAll), [.. withoutEach.Select(value)]);

    /// <summary>How a function differs in another fit to the same groups.</summary>
    public Estimate ChangeTo(ResponseFit other, Func<Spectra, double> value) =>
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

    private int HighestOf(Func<Spectra, Complex[]> series, double negligible)
    {
        bool StandsOut(int n)
        {
            (Estimate real, Estimate imaginary) = (Of(fit => series(fit)[n].Real), Of(fit => series(fit)[n].Imaginary));
            double error = double.Hypot(real.StandardError!.Value, imaginary.StandardError!.Value);
            return new Check(new(double.Hypot(real.Value, imaginary.Value), error), negligible).Fails;
        }

        int highest = 1;
        for (int n = 2; n <= Math.Min(highest + LongestGap + 1, MostResolved); n++)
        {
            highest = StandsOut(n) ? n : highest;
        }

        return highest;
    }

    // Adds the constant that gives the fit this mean over the states.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Centre(double[][] fit, (double Weight, FreeState[] States)[] samples, double mean)
    {
        (double sum, double total) = (0, 0);
        foreach ((double weight, FreeState[] states) in samples)
        {
            total += weight * states.Length;
            foreach (FreeState state in states)
            {
                sum += weight * ValueAt(fit, state.Local);
            }
        }

        Array.ForEach(fit, inCluster => inCluster[0] += mean - (sum / total));
    }

    // Each state is shared between the two nearest cells, so that the result moves smoothly with the fits.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Spectra SpectraOf(
        double[][] phases,
        double[][] shifts,
        (double Weight, FreeState[] States)[] samples
    )
    {
        (double[] masses, double[] z, double[] y) = (new double[Cells], new double[Cells], new double[Cells]);
        foreach ((double weight, FreeState[] states) in samples)
        {
            foreach (FreeState state in states)
            {
                double place = (ValueAt(phases, state.Local) * (Cells / Math.Tau)) - 0.5;
                (double floor, double shift) = (Math.Floor(place), ValueAt(shifts, state.Local));
                for (int side = 0; side < 2; side++)
                {
                    int cell = ((int)floor + side) & (Cells - 1);
                    double share = weight * (1 - Math.Abs(floor + side - place));
                    masses[cell] += share;
                    z[cell] += share * shift;
                    y[cell] += share * state.Input;
                }
            }
        }

        // A cell that no state is in takes the mean of the last one that has any.
        double total = masses.Sum();
        int known = Array.FindLastIndex(masses, mass => mass > 0);
        double[] means = new double[Cells];
        for (int cell = 0; cell < Cells && known >= 0; cell++)
        {
            known = masses[cell] > 0 ? cell : known;
            means[cell] = y[known] / masses[known];
        }

        return new(
            PhaseProfile.Spectrum([.. z.Select(sum => sum * Cells / total)], Harmonics),
            PhaseProfile.Spectrum(means, Harmonics),
            PhaseProfile.Spectrum([.. masses.Select(mass => mass * Cells / total)], Harmonics)
        );
    }
}
