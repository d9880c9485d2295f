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

    /// <summary>The nullcline to draw under an orbit: that of its table, or in an old folder the neuron's.</summary>
    public static Table? NullclineIn(IReadOnlyDictionary<string, Table> tables, string name) =>
        Labels.In(tables).IsMissing
            ? new Table(name, "x", "y").AddRows(Generate.LinearSpaced(200, -2.3, 2.3), x => [x, Nullcline.F(x)])
            : tables.GetValueOrDefault(name);

    /// <summary>A closed orbit, over the fast variable's nullcline if there is one.</summary>
    public static Panel Orbit(this Panel panel, double[] x, double[] y, Table? nullcline, string legend)
    {
        if (nullcline is null)
        {
            return panel.Line([.. x, x[0]], [.. y, y[0]], Ink.Vermilion, width: 2.2f).Limits();
        }

        // The view holds the orbit and both folds, and leaves room for the legend.
        double[] heights = [.. y, .. FoldsOf(nullcline["y"])];
        double span = heights.Max() - heights.Min();
        return panel
            .Line(nullcline["x"], nullcline["y"], Ink.Blue, "Fast nullcline", 1.2f, LinePattern.Dashed)
            .Line([.. x, x[0]], [.. y, y[0]], Ink.Vermilion, legend, 2.2f)
            .Limits(bottom: heights.Min() - (0.15 * span), top: heights.Max() + (0.4 * span));
    }

    /// <summary>The heights at which a nullcline turns back.</summary>
    public static IEnumerable<double> FoldsOf(double[] heights)
    {
        double[] moving = [.. heights.Where((y, i) => i == 0 || y != heights[i - 1])];
        bool Turns(int i) =>
            i > 0 && i < moving.Length - 1 && (moving[i] > moving[i - 1]) != (moving[i + 1] > moving[i]);
        return moving.Where((_, i) => Turns(i));
    }

    /// <summary>Both sides of the distance matching condition on one branch.</summary>
    public static Panel Sides(this Panel panel, Table sides, Branch branch, Labels labels)
    {
        (double[] y, double[] distance) = (sides["y"], sides["distance"]);
        return panel
            .Line(y, sides["displacement"], Ink.Blue, "Accumulated displacement (LHS)")
            .Line(y, distance, Ink.Black, $"Distance S({labels.Slow}) (RHS)", pattern: LinePattern.Dashed)
            .Limits(bottom: -0.04 * distance.Max(), top: 1.5 * distance.Max())
            .Legend(y[^1] < y[0] ? Alignment.UpperRight : Alignment.UpperLeft)
            .Titled(branch == Branch.Left ? "Left branch" : "Right branch");
    }

    /// <summary>A power spectrum on a logarithmic axis, from the columns omega and power.</summary>
    public static void PowerSpectrum(this Panel panel, Table spectrum)
    {
        double[] logPower = [.. spectrum["power"].Select(Math.Log10)];
        panel.Line(spectrum["omega"], logPower, Ink.Black, width: 1.2f).Limits(left: 0).LogTicks();
    }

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

        return panel.Limits(-0.05, Math.Tau + 0.05).PhaseTicks().Legend();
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
        double margin = (0.15 * (support.Max() - support.Min())) + (4 * Math.Abs(y[1] - y[0]));
        return panel
            .Line(y, density, colour, width: 2)
            .Limits(support.Min() - margin, support.Max() + margin, bottom: 0);
    }
}
