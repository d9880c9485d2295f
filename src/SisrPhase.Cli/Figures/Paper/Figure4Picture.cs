using ScottPlot;
using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Tables;
using SisrPhase.Experiments;

namespace SisrPhase.Cli.Figures;

/// <summary>Fig. 4: Γ_d, and beside it a row for each coupling strength.</summary>
internal sealed class Figure4Picture : Picture
{
    public const string Gamma = "figure4a_coupling";
    public const string States = "figure4a_locked_states";
    public const string Summary = "figure4_summary";

    public static IReadOnlyList<Strength> Strengths { get; } = [new('b', 1, "mu005"), new('c', 2, "mu01")];

    public override IReadOnlyList<string> Needs =>
        [Gamma, States, .. Strengths.SelectMany(at => new[] { at.Series, at.Histogram, at.Prediction }), Summary];

    public override Sheet Draw(IReadOnlyDictionary<string, Table> tables)
    {
        Labels labels = Labels.In(tables);
        var grid = new PanelGrid(widths: [320, 360, 230], heights: [225, 225]);
        grid.Cell(0, 0, "φ", "Γ_{d}(φ)", rowSpan: 2)
            .Coupling(tables[Gamma], "gamma_d")
            .LockedStates(tables[States], own => new double[own.Count], Ink.Vermilion)
            .Limits(-1.05 * Math.PI, 1.05 * Math.PI, top: 1.25 * tables[Gamma]["gamma_d"].Max());
        foreach ((int row, Strength strength) in Strengths.Index())
        {
            double end = Scales.Times(Study.PairDuration, labels.Unit("time"));
            double mu = Scales.Times(strength.Factor, labels.Unit("mu", ofNeuron: 0.05));
            grid.Cell(row, 1, "t", "φ").PairSeries(tables[strength.Series]).Titled($"μ = {mu:g6}");
            DrawDensity(grid.Margin(row, 2, "Density"), tables[strength.Histogram], tables[strength.Prediction])
                .Titled($"{Scales.Times(0.8, end)} ≤ t ≤ {end}");
        }

        return grid.Sheet;
    }

    private static Panel DrawDensity(Panel panel, Table bars, Table curves)
    {
        // The legend stands beside the bars near φ = π, and takes the right two thirds of the panel.
        double[] heights = [.. curves["stationary"], .. bars["density"]];
        double atEdge = Math.Max(curves["stationary"][^1], bars["density"][^1]);
        return panel
            .Bars(bars["phi"], bars["density"], Ink.Green, "Simulated", sideways: true)
            .Line(curves["evolved"], curves["phi"], Ink.Purple, "Eq. (9), evolved", 2.2f)
            .Line(curves["stationary"], curves["phi"], Ink.Black, "Eq. (9), stationary", 1, LinePattern.Dashed)
            .Limits(0, Math.Max(1.1 * heights.Max(), 3 * atEdge), -Math.PI, Math.PI)
            .PhaseTicks(vertical: true);
    }

    /// <summary>
    /// One coupling strength: its panel's letter, μ over the weak one, and the ending of its numbers' names.
    /// </summary>
    public sealed record Strength(char Letter, double Factor, string Key)
    {
        public string Series => $"figure4{Letter}_paths";

        public string Histogram => $"figure4{Letter}_histogram";

        public string Prediction => $"figure4{Letter}_prediction";
    }
}
