using ScottPlot.TickGenerators;
using SisrPhase.Cli.Tables;

namespace SisrPhase.Cli.Sweeps;

/// <summary>The distinct values in one axis's column, with numbers in rising order. Each has its rank.</summary>
internal sealed class Levels
{
    private const int MostTicks = 7;

    private readonly Dictionary<string, int> ranks;

    public Levels(Table table, string axis)
    {
        Axis = axis;
        Names = [.. table.Text(axis).Distinct().OrderBy(Csv.Number)];
        Values = [.. Names.Select(Csv.Number)];
        ranks = Names.Index().ToDictionary(level => level.Item, level => level.Index);
    }

    public string Axis { get; }

    public string[] Names { get; }

    /// <summary>NaN for a word.</summary>
    public double[] Values { get; }

    public bool AreNumbers => Values.All(double.IsFinite);

    public double[] AllRanks => [.. Enumerable.Range(0, Names.Length).Select(rank => (double)rank)];

    /// <summary>Ticks at some of these places, few enough to be read.</summary>
    public static NumericManual TicksAt(double[] places, string[] names)
    {
        int stride = (places.Length + MostTicks - 1) / MostTicks;
        int[] shown = [.. Enumerable.Range(0, places.Length).Where(place => place % stride == 0)];
        return new([.. shown.Select(place => places[place])], [.. shown.Select(place => Label(names[place]))]);
    }

    /// <summary>The rank of each row's level.</summary>
    public double[] RanksIn(Table rows) => [.. rows.Text(Axis).Select(name => (double)ranks[name])];

    /// <summary>For an axis that is laid out by rank.</summary>
    public NumericManual Ticks() => TicksAt(AllRanks, Names);

    private static string Label(string name) => double.IsFinite(Csv.Number(name)) ? $"{Csv.Number(name):G4}" : name;
}
