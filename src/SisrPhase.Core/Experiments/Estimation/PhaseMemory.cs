using System.Numerics;
using SisrPhase.Model;

namespace SisrPhase.Experiments.Estimation;

/// <summary>
/// How long forced paths remember the phase of the force at which they fire. The run is cut into octaves: its last
/// half, the quarter before that, and so on. In each, a path has a mean e^(inΩt) over its spikes.
/// </summary>
internal sealed class PhaseMemory
{
    /// <summary>Several spikes in a period may cancel in the first harmonic, but then not in all of these.</summary>
    public const int Harmonics = 8;

    // Between two octaves a freely diffusing phase keeps a correlation of 0.8. One of 0.6 is left if the earlier
    // octave lasts about one relaxation time.
    private const double MostCorrelation = 0.6;

    // Paths within about 0.03 rad of each other have converged, however well they keep their order.
    private const double ConvergedVariance = 1e-3;

    private readonly double duration;
    private readonly int octaves;
    private readonly double freedom;

    // For each harmonic, between each octave and the one before it.
    private readonly SumGrid<Persistence>[][] sums;

    public PhaseMemory(int paths, double duration, double period)
    {
        this.duration = duration;
        octaves = Math.Max((int)Math.Log2(duration / period), 2);
        freedom = paths - 1;
        SumGrid<Persistence>[] NewGrids(int harmonic) =>
            [.. Enumerable.Range(0, octaves - 1).Select(_ => new SumGrid<Persistence>(paths, timeBlocks: 1))];
        sums = [.. Enumerable.Range(1, Harmonics).Select(NewGrids)];
    }

    /// <summary>Whether a path's phase in the last half of the run is free of that in the quarter before.</summary>
    public Check IsLostInRun(int harmonic) => IsLost(harmonic, octave: 0);

    /// <summary>Room for one path's Σ e^(inΩt) in each octave, from n = 0.</summary>
    public Complex[,] NewPath() => new Complex[octaves, Harmonics + 1];

    public void Spike(Complex[,] path, double time, Complex turn)
    {
        double octave = Math.Max(Math.Log2(duration / time), 0);
        Complex term = 1;
        for (int harmonic = 0; octave < octaves && harmonic <= Harmonics; harmonic++)
        {
            path[(int)octave, harmonic] += term;
            term *= turn;
        }
    }

    public void Add(int row, Complex[,] path)
    {
        for (int harmonic = 1; harmonic <= Harmonics; harmonic++)
        {
            Complex MeanIn(int octave) => path[octave, harmonic] / Math.Max(path[octave, 0].Real, 1);
            for (int octave = 0; octave < octaves - 1; octave++)
            {
                sums[harmonic - 1][octave].Add(row, 0, Persistence.Of(MeanIn(octave + 1), MeanIn(octave)));
            }
        }
    }

    /// <summary>The same check for all octaves whose lengths are within two bounds, the longest first.</summary>
    public Check[] IsLostWithin(int harmonic, double shortest, double longest) =>
        [
            .. from octave in Enumerable.Range(0, octaves - 1)
            let length = duration / Math.Pow(2, octave + 1)
            where length <= longest && length / 2 >= shortest
            select IsLost(harmonic, octave),
        ];

    private Check IsLost(int harmonic, int octave)
    {
        // Paths that still fan out have a low correlation too, so a variance that has grown does not count.
        static double Correlation(Persistence part)
        {
            double earlier = part.EarlierVariance + ConvergedVariance;
            return part.Covariance.Magnitude
                / Math.Sqrt(earlier * Math.Min(part.LaterVariance + ConvergedVariance, earlier));
        }

        Estimate? correlation = sums[harmonic - 1][octave].Between(0, 1).Estimate(Correlation);
        return new Check(correlation, MostCorrelation, freedom);
    }
}
