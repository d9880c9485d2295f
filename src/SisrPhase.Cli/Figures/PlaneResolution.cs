namespace SisrPhase.Cli.Figures;

/// <summary>Tells which cells of a plane the grid resolves, from the values themselves. y runs fastest.</summary>
internal sealed class PlaneResolution(int columns, int rows)
{
    // Beside a steep flank the density swings about 0. Such a lobe is at most WidestLobe cells wide, and lies within
    // Reach cells of a higher one.
    private const int WidestLobe = 4;
    private const int Reach = 6;

    // A phase is resolved where its fourth differences are below this share of its first.
    private const double MostRoughness = 0.25;

    private static readonly int[] FourthDifference = [1, -4, 6, -4, 1];

    private IEnumerable<int[]> Lines =>
        [
            .. Enumerable.Range(0, columns).Select(column => Enumerable.Range(column * rows, rows).ToArray()),
            .. Enumerable
                .Range(0, rows)
                .Select(row => Enumerable.Range(0, columns).Select(column => (column * rows) + row).ToArray()),
        ];

    /// <summary>The density without its ripples. It was cut off at 0, which parts them from each other.</summary>
    public double[] WithoutRipples(double[] density)
    {
        double[] smooth = [.. density];
        foreach (int[] line in Lines)
        {
            int[] zeros =
            [
                -1,
                .. Enumerable.Range(0, line.Length).Where(place => density[line[place]] <= 0),
                line.Length,
            ];
            foreach (
                (int before, int after) in zeros
                    .Zip(zeros.Skip(1))
                    .Where(ends => ends.Second - ends.First - 1 is > 0 and <= WidestLobe)
            )
            {
                int[] lobe = line[(before + 1)..after];
                int[] around = line[Math.Max(before - Reach, 0)..Math.Min(after + Reach, line.Length)];
                if (lobe.Max(cell => density[cell]) < around.Max(cell => density[cell]))
                {
                    Array.ForEach(lobe, cell => smooth[cell] = 0);
                }
            }
        }

        return smooth;
    }

    /// <summary>For each cell, whether a line of equal phase through it would be where it belongs.</summary>
    public bool[] AreSmooth(double[] phases)
    {
        double[] slope = new double[phases.Length];
        double[] roughness = new double[phases.Length];
        foreach (int[] line in Lines)
        {
            for (int place = 2; place < line.Length - 2; place++)
            {
                int cell = line[place];
                double[] near =
                [
                    .. line[(place - 2)..(place + 3)]
                        .Select(other => Math.IEEERemainder(phases[other] - phases[cell], Math.Tau)),
                ];
                slope[cell] = Math.Max(slope[cell], Math.Abs(near[3] - near[1]) / 2);
                roughness[cell] = Math.Max(
                    roughness[cell],
                    Math.Abs(near.Zip(FourthDifference, (value, weight) => value * weight).Sum())
                );
            }
        }

        return [.. roughness.Zip(slope, (rough, steep) => rough < MostRoughness * steep)];
    }
}
