using ScottPlot;
using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Tables;
using SisrPhase.Model;
using Generate = MathNet.Numerics.Generate;

namespace SisrPhase.Cli.Figures;

/// <summary>Panels that several pictures show. Each fills the panel that it is given from a table.</summary>
internal static class CommonPanels
{
    private static readonly MarkerShape[] Shapes =
    [
        MarkerShape.FilledCircle,
        MarkerShape.FilledSquare,
        MarkerShape.FilledTriangleUp,
        MarkerShape.FilledDiamond,
    ];

    /// <summary>A closed orbit from the columns x and y, over the nullcline.</summary>
    public static Panel Orbit(this Panel panel, Table cycle, string legend)
    {
        double[] xs = Generate.LinearSpaced(200, -2.3, 2.3);
        double bottom = Math.Min(cycle["y"].Min(), -Nullcline.Fold) - 0.2;
        double top = Math.Max(cycle["y"].Max(), Nullcline.Fold) + 0.55;
        return panel
            .Line(xs, [.. xs.Select(Nullcline.F)], Ink.Blue, "x nullcline", 1.2f, LinePattern.Dashed)
            .Line(
                [.. cycle["x"], .. cycle["x"].Take(1)],
                [.. cycle["y"], .. cycle["y"].Take(1)],
                Ink.Vermilion,
                legend,
                2.2f
            )
            .Limits(-2.4, 2.4, bottom, top);
    }

    /// <summary>Both sides of the distance matching condition on one branch.</summary>
    public static Panel Sides(this Panel panel, Table sides, Branch branch) =>
        panel
            .Line(sides["y"], sides["displacement"], Ink.Blue, "Accumulated displacement (LHS)")
            .Line(sides["y"], sides["distance"], Ink.Black, "Distance S(y) (RHS)", pattern: LinePattern.Dashed)
            .Limits(bottom: -0.04, top: 1.5 * sides["distance"].Max())
            .Legend(branch == Branch.Left ? Alignment.UpperRight : Alignment.UpperLeft)
            .Titled(branch == Branch.Left ? "Left branch" : "Right branch");

    /// <summary>A coupling function over one turn, from the column phi and the one named.</summary>
    public static Panel Coupling(this Panel panel, Table couplings, string column) =>
        panel
            .Level(0, Ink.Grey)
            .Line(couplings["phi"], couplings[column], Ink.Black, width: 2)
            .Limits(-Math.PI, Math.PI)
            .PhaseTicks();

    /// <summary>Filled and open circles at the heights given, from the columns phi and stable.</summary>
    public static Panel LockedStates(this Panel panel, Table states, Func<Table, double[]> heights, Color colour)
    {
        Table stable = states.Where("stable", true);
        Table unstable = states.Where("stable", false);
        return panel
            .Points(stable["phi"], heights(stable), colour, "Stable", size: 8)
            .Points(unstable["phi"], heights(unstable), colour, "Unstable", shape: MarkerShape.OpenCircle, size: 8);
    }

    /// <summary>Z_y as measured with each kick, with bars of one standard error.</summary>
    public static Panel Kicks(this Panel panel, Table points)
    {
        string[] kicks = [.. points.Text("kick").Distinct()];
        foreach ((int index, string kick) in kicks.Index())
        {
            // A small sideways shift keeps the bars apart.
            double shift = 0.1 * (((index + 0.5) / kicks.Length) - 0.5);
            Table own = points.Where("kick", kick);
            double[] phases = [.. own["theta"].Select(theta => theta + shift)];
            string legend = $"δ = {kick}".Replace("= -", "= −", StringComparison.Ordinal);
            panel.Points(phases, own["z_y"], Ink.Series(index), legend, own["z_y_se"], Shapes[index % Shapes.Length]);
        }

        return panel.Limits(-0.05, Math.Tau + 0.05).PhaseTicks().Legend(Alignment.LowerLeft);
    }

    /// <summary>The phase difference of each pair over time, from the column t and one more for each pair.</summary>
    public static Panel PairSeries(this Panel panel, Table series)
    {
        double[] times = series["t"];
        foreach (string column in series.Columns.Skip(1))
        {
            // Points, because a line would cross the panel whenever φ wraps.
            panel.Points(times, series[column], Ink.Blue.WithAlpha(0.35), shape: MarkerShape.FilledSquare, size: 1.1f);
        }

        return panel.Limits(0, times[^1], -Math.PI, Math.PI).PhaseTicks(vertical: true);
    }

    /// <summary>A density where it is above a thousandth of its peak, and a little beyond.</summary>
    public static Panel Peak(this Panel panel, double[] y, double[] density, Color colour)
    {
        double least = 1e-3 * density.Max();
        double[] support = [.. y.Where((_, i) => density[i] >= least)];
        double margin = (0.15 * (support.Max() - support.Min())) + 0.002;
        return panel
            .Line(y, density, colour, width: 2)
            .Limits(support.Min() - margin, support.Max() + margin, bottom: 0);
    }
}
