using MathNet.Numerics;
using MathNet.Numerics.Interpolation;
using ScottPlot;
using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Tables;

namespace SisrPhase.Cli.Sweeps;

/// <summary>One key over two axes. Cells are laid out by rank, so that uneven grids draw like even ones.</summary>
internal sealed class SweepMap(Table table, Levels across, Levels up)
{
    public static IReadOnlyList<string> TongueEdges { get; } = ["tongue_low", "tongue_high"];

    public void Draw(Panel panel, string key)
    {
        double[] values = [.. table[key].Where(double.IsFinite)];
        IColormap? colours = null;
        ScottPlot.Range? range = null;
        if (values.Min() < 0 && values.Max() > 0)
        {
            // Zero is white, between the colours of the two signs.
            double reach = values.Max(Math.Abs);
            colours = new ScottPlot.Colormaps.CustomInterpolated([Ink.Blue, Colors.White, Ink.Vermilion]);
            range = new ScottPlot.Range(-reach, reach);
        }

        panel.Heat(across.RanksIn(table), up.RanksIn(table), table[key], Symbols.Of(key), colours, range);
        panel.Plot.Axes.Bottom.TickGenerator = across.Ticks();
        panel.Plot.Axes.Left.TickGenerator = up.Ticks();
        if ((across.Axis, up.Axis) is ("frequency", "mu") or ("mu", "frequency"))
        {
            DrawTongue(panel);
        }
    }

    private void DrawTongue(Panel panel)
    {
        bool isFrequencyAcross = across.Axis == "frequency";
        Levels frequencies = isFrequencyAcross ? across : up;
        Levels strengths = isFrequencyAcross ? up : across;
        if (frequencies.Names.Length < 2 || !table.Columns.Contains(TongueEdges[0]))
        {
            return;
        }

        IInterpolation rankOf = Interpolate.Linear(frequencies.Values, frequencies.AllRanks);
        foreach (string edge in TongueEdges)
        {
            double[] places = [.. strengths.Names.Select(mu => rankOf.Interpolate(table.Where("mu", mu)[edge][0]))];
            (double[] x, double[] y) = isFrequencyAcross ? (places, strengths.AllRanks) : (strengths.AllRanks, places);
            string legend = edge == TongueEdges[0] ? "Predicted edges" : "";
            panel.Line(x, y, Ink.Black, legend, pattern: LinePattern.Dashed).Legend(Alignment.LowerRight);
        }
    }
}
