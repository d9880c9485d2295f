using ScottPlot;
using SisrPhase.Cli.Output;
using SisrPhase.Experiments;
using SisrPhase.Hybrid;
using SisrPhase.Model;

namespace SisrPhase.Cli.Figures;

/// <summary>Fig. 2: Z_y from the adjoint equation and from kicks, and the spread of the latter against 1/δ.</summary>
internal sealed class Figure2 : Figure
{
    private const string Adjoint = "figure2_adjoint";
    private const string Direct = "figure2_direct";
    private const string Spreads = "figure2_inset";

    private static readonly MarkerShape[] Shapes = [MarkerShape.FilledCircle, MarkerShape.FilledSquare, MarkerShape.FilledTriangleUp, MarkerShape.FilledDiamond];

    public override string Id => "2";

    public override string Caption =>
        "Phase sensitivity to the slow variable. The curve solves the adjoint equation of the hybrid cycle, and is discontinuous at both jumps. Symbols are direct measurements with kicks of size δ, one period later; bars are ± one standard deviation over paths. Inset: that deviation grows as 1/δ, and its slope gives D_e.";

    public override IReadOnlyList<string> TableNames => [Adjoint, Direct, Spreads, SummaryName];

    /// <summary>Both ends of each arc are listed, so the curve is vertical at a jump.</summary>
    public static Table AdjointTable(string name, HybridCycle cycle) => new Table(name, "theta", "z_y").AddRows(
        Enumerable.Range(0, cycle.JumpPhases.Count).SelectMany(_ => Enumerable.Range(0, 401), (arc, i) => (Arc: arc, Share: i / 400.0)).Append((Arc: 0, Share: 0.0)).Index(),
        at => [at.Index > 0 && at.Item == (0, 0) ? Math.Tau : cycle.PhaseOn(at.Item.Arc, at.Item.Share), cycle.SensitivityOn(at.Item.Arc, at.Item.Share)[1]]);

    public override IReadOnlyList<Table> Compute(Study study)
    {
        HybridCycle cycle = study.Runner.Adjoint(study.Neuron);
        KickResponse response = study.Kicks(study.Model);

        // The mean square distance from the adjoint solution, less what sampling noise adds to it.
        Estimate Bias(double kick)
        {
            (double Gap, double Noise)[] points =
                [.. response.Points.Where(point => point.Kick == kick).Select(point => (point.Sensitivity.Value - cycle.Sensitivity(point.Phase)[1], Math.Pow(point.Sensitivity.StandardError ?? 0, 2)))];
            double variance = points.Sum(point => (2 * point.Noise * point.Noise) + (4 * Math.Max((point.Gap * point.Gap) - point.Noise, 0) * point.Noise));
            return new Estimate(points.Average(point => (point.Gap * point.Gap) - point.Noise), Math.Sqrt(variance) / points.Length);
        }

        return
        [
            AdjointTable(Adjoint, cycle),
            CommonTables.Kicks(Direct, response),
            new Table(Spreads, "inverse_kick", "sigma_g", "sigma_g_se").AddRows(response.Spreads, at => [1 / at.Kick, at.Deviation.Value, at.Deviation.StandardError]),
            Summarise(
                ("sigma_slope", response.Slope), ("sigma_intercept", response.Intercept), ("D_e_direct", response.Diffusion),
                ("z_jump_left", Math.Abs(cycle.SensitivityOn(1, 0)[1] - cycle.SensitivityOn(0, 1)[1])),
                ("z_jump_right", Math.Abs(cycle.SensitivityOn(0, 0)[1] - cycle.SensitivityOn(1, 1)[1])),
                ("z_bias_smallest_kick", Bias(response.Spreads[0].Kick)), ("z_bias_largest_kick", Bias(response.Spreads[^1].Kick))),
        ];
    }

    public override Sheet Draw(IReadOnlyDictionary<string, Table> tables)
    {
        var sheet = new Sheet(800, 540);
        Panel main = sheet.Add(70, 20, 705, 465, "θ", "Z_{y}(θ)");
        foreach ((int index, string kick) in tables[Direct].Text("kick").Distinct().Index())
        {
            // A small sideways shift keeps the bars apart.
            Table own = tables[Direct].Where("kick", kick);
            main.Points([.. own["theta"].Select(theta => theta + (0.025 * (index - 1.5)))], own["z_y"], Ink.Series(index), $"δ = {kick}", own["z_y_sd"], Shapes[index % Shapes.Length]);
        }

        double[] ends = [.. tables[Direct]["z_y"].Zip(tables[Direct]["z_y_sd"], (z, spread) => z + spread)];
        main.Line(tables[Adjoint]["theta"], tables[Adjoint]["z_y"], Ink.Black, "Adjoint", 2).Limits(-0.05, Math.Tau + 0.05, top: 2.5 * ends.Max()).PhaseTicks();

        (double slope, double intercept) = (Quantity(tables, "sigma_slope"), Quantity(tables, "sigma_intercept"));
        double reach = 1.1 * tables[Spreads]["inverse_kick"].Max();
        sheet.Add(135, 55, 190, 100, "1/δ", "σ_{g}")
            .Line([0, reach], [intercept, intercept + (slope * reach)], Ink.Black, width: 1.2f)
            .Points(tables[Spreads]["inverse_kick"], tables[Spreads]["sigma_g"], Ink.Blue, errors: tables[Spreads]["sigma_g_se"])
            .Limits(0, reach, 0).Title = $"σ_{{g}} = {slope:F4}/δ {(intercept < 0 ? '−' : '+')} {Math.Abs(intercept):F3},  D_{{e}} = {Quantity(tables, "D_e_direct"):G3}";
        return sheet;
    }
}
