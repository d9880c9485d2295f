namespace SisrPhase.FokkerPlanck;

/// <summary>The cells along one axis. Its coordinate ξ counts them.</summary>
internal sealed class GridAxis
{
    // A level needs whole stencils on both its sides.
    private const int LeastBeyondLevel = 4;
    private const int LeastBetweenLevels = 8;

    /// <param name="map">How the axis is stretched.</param>
    /// <param name="cells">The approximate number of cells.</param>
    /// <param name="levels">The rearm level and the threshold, which must each fall on an edge between cells.</param>
    public GridAxis(AxisMap map, int cells, Interval? levels = null)
    {
        Range = map.Range;
        (double from, double to) = (map.Inverse(Range.From), map.Inverse(Range.To));
        double step = (to - from) / cells;
        if (levels is { } both)
        {
            (double low, double high) = (map.Inverse(both.From), map.Inverse(both.To));
            int between = Math.Max((int)Math.Round((high - low) / step), LeastBetweenLevels);
            step = (high - low) / between;
            int Beyond(double room) => (int)Math.Clamp(Math.Round(room / step), LeastBeyondLevel, 2 * cells);
            FirstAboveRearm = Beyond(low - from);
            FirstAboveThreshold = FirstAboveRearm + between;
            from = low - (FirstAboveRearm * step);
            cells = FirstAboveThreshold + Beyond(to - high);
        }

        var centres = Enumerable.Range(0, cells).Select(cell => map.At(from + ((cell + 0.5) * step))).ToArray();
        Edges = [.. Enumerable.Range(0, cells + 1).Select(edge => map.At(from + (edge * step)).X)];
        Centres = [.. centres.Select(centre => centre.X)];
        Widths = [.. centres.Select(centre => centre.Slope * step)];
        SecondDerivatives =
        [
            .. centres.Select(centre => -centre.Curvature / (centre.Slope * centre.Slope * centre.Slope * step)),
        ];
    }

    /// <summary>Where the formulas are known to have values. The outermost cells may reach a little further.</summary>
    public Interval Range { get; }

    public int Count => Centres.Length;

    public double[] Centres { get; }

    public double[] Edges { get; }

    /// <summary>dx/dξ.</summary>
    public double[] Widths { get; }

    /// <summary>d²ξ/dx².</summary>
    public double[] SecondDerivatives { get; }

    public int FirstAboveRearm { get; }

    public int FirstAboveThreshold { get; }
}
