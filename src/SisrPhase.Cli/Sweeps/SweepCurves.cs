using ScottPlot;
using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Tables;

namespace SisrPhase.Cli.Sweeps;

/// <summary>
/// One key over one axis, with error bars and any theories. A second axis gives a curve for each level.
/// </summary>
internal sealed class SweepCurves(Table table, Levels across, Levels? second)
{
    private static readonly (string Suffix, string Name)[] Theories =
    [
        ("_fokker_planck", "Fokker–Planck"),
        ("_kinetic", "Kinetic theory"),
        ("_dmc", "Distance matching"),
    ];

    // The axis spans a decade or more, and its steps grow.
    private readonly bool isGeometric =
        across.Values is [> 0 and var first, var next, .., var last]
        && last >= 10 * first
        && last - across.Values[^2] > 3 * (next - first);

    public void Draw(Panel panel, string key)
    {
        bool hasErrors = table.Columns.Contains(key + "_se");
        (string Name, Table Rows)[] series = Series(hasErrors ? "Simulation" : "");
        bool HasValues(string column) => table.Columns.Contains(column) && table[column].Any(double.IsFinite);
        var theories = Theories.Where(theory => HasValues(key + theory.Suffix)).ToList();
        foreach ((int index, (string suffix, string name)) in theories.Index())
        {
            LinePattern pattern = index == 0 ? LinePattern.Solid : LinePattern.Dashed;
            AddLine(panel, series[0].Rows, key + suffix, Ink.Series(series.Length + index), name, pattern);
        }

        foreach ((int index, (string name, Table rows)) in series.Index())
        {
            if (theories.Count == 0 && across.AreNumbers)
            {
                AddLine(panel, rows, key, Ink.Series(index), "", LinePattern.Solid);
            }

            panel.Points(Places(rows), rows[key], Ink.Series(index), name, hasErrors ? rows[key + "_se"] : null);
        }

        SetTicks(panel.Plot.Axes.Bottom);
        double[] drawn = [.. series[0].Rows[key].Where(double.IsFinite).DefaultIfEmpty()];
        bool rises = drawn[^1] > drawn[0];
        panel.Legend(rises ? Alignment.UpperLeft : Alignment.UpperRight);
        panel.Plot.Axes.Margins(0.05, 0.08);
    }

    private (string Name, Table Rows)[] Series(string nameOfOnly) =>
        second is null
            ? [(nameOfOnly, table)]
            : [.. second.Names.Select(name => (name, table.Where(second.Axis, name)))];

    private double[] Places(Table rows)
    {
        if (!across.AreNumbers)
        {
            return across.RanksIn(rows);
        }

        return isGeometric ? [.. rows[across.Axis].Select(value => Math.Log(value))] : rows[across.Axis];
    }

    private void AddLine(Panel panel, Table rows, string column, Color colour, string legend, LinePattern pattern)
    {
        (double X, double Y)[] sorted = [.. Places(rows).Zip(rows[column]).Order()];
        panel.Line([.. sorted.Select(at => at.X)], [.. sorted.Select(at => at.Y)], colour, legend, 1.4f, pattern);
    }

    private void SetTicks(IAxis axis)
    {
        if (!across.AreNumbers)
        {
            axis.TickGenerator = across.Ticks();
        }
        else if (isGeometric)
        {
            double[] round =
            [
                .. from power in Enumerable.Range(-12, 21)
                from digit in new[] { 1.0, 3 }
                let value = digit * Math.Pow(10, power)
                where value > 0.99 * across.Values[0] && value < 1.01 * across.Values[^1]
                select value,
            ];
            double[] places = [.. round.Select(value => Math.Log(value))];
            axis.TickGenerator = Levels.TicksAt(places, [.. round.Select(value => $"{value}")]);
        }
    }
}
