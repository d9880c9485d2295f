using ScottPlot;
using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Tables;
using SisrPhase.Cli.Text;

namespace SisrPhase.Cli.Figures;

/// <summary>Draws a table of the plane, whose cells lie on an uneven grid with y running fastest.</summary>
/// <remarks>The grid may be sheared, so that its rows rise with x.</remarks>
internal sealed class PlaneMap
{
    private const int Isochrons = 12;
    private const int Pixels = 240;

    // The density is shown over this many decades, and phases only where there is some.
    private const double Decades = 7;

    private readonly Table table;
    private readonly double[] xs;

    // The centres of the first column's cells, the slope of the rows, and the range of y in all columns.
    private readonly double[] ys;
    private readonly double shear;
    private readonly (double Low, double High) range;
    private readonly double[] logDensity;
    private readonly double floor;
    private readonly PlaneResolution resolution;

    public PlaneMap(Table table)
    {
        this.table = table;
        xs = [.. table["x"].Distinct()];
        double[] allYs = table["y"];
        ys = allYs[..(table.Count / Math.Max(xs.Length, 1))];
        if (xs.Length * ys.Length != table.Count || Math.Min(xs.Length, ys.Length) < 2)
        {
            throw new UsageException($"{table.FileName} does not hold a whole grid.");
        }

        shear = (allYs[^1] - ys[^1]) / (xs[^1] - xs[0]);
        range = (allYs.Min(), allYs.Max());
        floor = Math.Log10(table["density"].Max()) - Decades;
        resolution = new PlaneResolution(xs.Length, ys.Length);
        logDensity =
        [
            .. resolution.WithoutRipples(table["density"]).Select(density => Math.Max(Math.Log10(density), floor)),
        ];
    }

    private double[] PixelsAcross => MathNet.Numerics.Generate.LinearSpaced(Pixels, xs[0], xs[^1]);

    private double[] PixelsUp => MathNet.Numerics.Generate.LinearSpaced(Pixels, range.Low, range.High);

    /// <summary>The density, the isochrons, and both nullclines.</summary>
    public Panel Draw(Panel panel, string xName, string yName)
    {
        double[] phases = table["theta"];
        bool[] isSmooth = resolution.AreSmooth(phases);
        IEnumerable<Coordinates> Isochron(double level)
        {
            // sin(θ − level) also vanishes half a turn away, so only phases near the level count.
            double Offset(double phase, int cell) =>
                logDensity[cell] > floor && isSmooth[cell] && Math.Cos(phase - level) > 0.5
                    ? Math.Sin(phase - level)
                    : double.NaN;
            return Zeros([.. phases.Select(Offset)]);
        }

        void Dots(IEnumerable<Coordinates> curve, Color colour, string legend, float size)
        {
            Coordinates[] points = [.. curve];
            panel.Points([.. points.Select(at => at.X)], [.. points.Select(at => at.Y)], colour, size: size);
            panel.Line([], [], colour, legend, size);
        }

        Dots(Zeros(table["drift_x"]), Ink.Vermilion, $"{xName} nullcline", 1.6f);
        Dots(Zeros(table["drift_y"]), Ink.Orange, $"{yName} nullcline", 1.6f);
        IEnumerable<double> levels = Enumerable.Range(0, Isochrons).Select(n => Math.Tau * n / Isochrons);
        if (Array.Exists(phases, double.IsFinite))
        {
            Dots(levels.SelectMany(Isochron), Ink.Black, "Isochrons", 1.8f);
        }

        (double X, double Y)[] pixels = [.. from x in PixelsAcross from y in PixelsUp select (x, y)];
        var colours = new ScottPlot.Colormaps.CustomInterpolated([Colors.White, Ink.Sky, Ink.Blue]);
        double[] shades = [.. pixels.Select(at => double.MaxNumber(Read(logDensity, at.X, at.Y), floor))];
        return panel
            .Heat([.. pixels.Select(at => at.X)], [.. pixels.Select(at => at.Y)], shades, "log_{10} density", colours)
            .Limits(xs[0], xs[^1], range.Low, range.High + (0.3 * (range.High - range.Low)));
    }

    /// <summary>The phase at a point, interpolated between the cells around it across any wrap at 2π.</summary>
    public double PhaseAt(double[] phases, double x, double y)
    {
        double nearest = phases[(Below(xs, x).Cell * ys.Length) + Below(ys, Upright(x, y)).Cell];
        return nearest + Read(cell => Math.IEEERemainder(phases[cell] - nearest, Math.Tau), x, y);
    }

    private static (int Cell, double Share) Below(double[] axis, double value)
    {
        int found = Array.BinarySearch(axis, value);
        int cell = Math.Clamp(found >= 0 ? found : ~found - 1, 0, axis.Length - 2);
        return (cell, (value - axis[cell]) / (axis[cell + 1] - axis[cell]));
    }

    private double Upright(double x, double y) => y - (shear * (x - xs[0]));

    // NaN in the corners that a sheared grid leaves free.
    private double Read(double[] values, double x, double y) =>
        shear == 0 || (Upright(x, y) >= ys[0] && Upright(x, y) <= ys[^1])
            ? Read(cell => values[cell], x, y)
            : double.NaN;

    private double Read(Func<int, double> value, double x, double y)
    {
        ((int column, double across), (int row, double up)) = (Below(xs, x), Below(ys, Upright(x, y)));
        double InColumn(int at) =>
            ((1 - up) * value((at * ys.Length) + row)) + (up * value((at * ys.Length) + row + 1));
        return ((1 - across) * InColumn(column)) + (across * InColumn(column + 1));
    }

    // Where a field changes its sign between two pixels.
    private IEnumerable<Coordinates> Zeros(double[] field)
    {
        (double[] across, double[] up) = (PixelsAcross, PixelsUp);
        double[][] values = [.. across.Select(x => up.Select(y => Read(field, x, y)).ToArray())];
        return from i in Enumerable.Range(0, Pixels - 1)
            from j in Enumerable.Range(0, Pixels - 1)
            from next in new[] { (I: i + 1, J: j), (I: i, J: j + 1) }
            where values[i][j] * values[next.I][next.J] < 0
            let share = values[i][j] / (values[i][j] - values[next.I][next.J])
            select new Coordinates(
                across[i] + (share * (across[next.I] - across[i])),
                up[j] + (share * (up[next.J] - up[j]))
            );
    }
}
