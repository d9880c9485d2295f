using ScottPlot;
using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Tables;
using SisrPhase.Experiments;

namespace SisrPhase.Cli.Figures;

/// <summary>Fig. 3: Γ_p, locking and drift above, and the slips of three models below.</summary>
internal sealed class Figure3Picture : Picture
{
    public const string Gamma = "figure3a_coupling";
    public const string States = "figure3a_locked_states";
    public const string Locking = "figure3b_locking";
    public const string Drift = "figure3c_drift";
    public const string Summary = "figure3_summary";

    private const string SlipLetters = "def";

    // The angle that slips must add to the mean phase, over the run, before it no longer looks locked.
    private const double SlipsThatShow = 0.5;

    public override IReadOnlyList<string> Needs =>
        [Gamma, States, Locking, Drift, .. SlipLetters.Select(MeanTable), .. SlipLetters.Select(PathTable), Summary];

    public static string MeanTable(char letter) => $"figure3{letter}_mean";

    public static string PathTable(char letter) => $"figure3{letter}_paths";

    public override Sheet Draw(IReadOnlyDictionary<string, Table> tables)
    {
        Labels labels = Labels.In(tables);
        var grid = new PanelGrid(rows: 2, columns: 3, width: 300, height: 285);
        Detunings detunings = Detunings.In(labels.Unit("detuning"));
        DrawCoupling(grid.Cell(0, 0, "φ", "Γ_{p}(φ)"), tables, detunings);
        DrawLocking(grid.Cell(0, 1, "t", "φ"), tables, detunings.Locking);
        DrawBothSigns(grid.Cell(0, 2, "t", "φ"), tables[Drift], detunings.Drifting, headroom: 0.1).Titled("Drift");

        // The three panels of phase slips share one scale, which leaves room for their insets.
        Table locked = tables[States].Where("detuning", detunings.Slipping);
        double[] reached =
        [
            .. locked["phi"],
            .. SlipLetters.SelectMany(letter => EdgesOfBand(tables[MeanTable(letter)])),
        ];
        double bottom = Math.Min(reached.Min() - 0.2, -1);
        double top = bottom + (1.9 * (reached.Max() - bottom));
        foreach ((int column, char letter) in SlipLetters.Index())
        {
            Table run = tables[MeanTable(letter)];
            DrawSlips(grid.Cell(1, column, "t", "φ"), run, locked, detunings).Limits(0, run["t"].Max(), bottom, top);
            Panel inset = grid.Inset(1, column, left: 0.125f, top: 0.04f, width: 0.45f, height: 0.37f);
            DrawPaths(inset, tables[PathTable(letter)]);
        }

        return grid.Sheet;
    }

    private static IEnumerable<double> EdgesOfBand(Table run) =>
        run["phi_mean"].Zip(run["phi_sd"], (mean, sd) => new[] { mean - sd, mean + sd }).SelectMany(edges => edges);

    private static string Legend(double detuning) => $"Δ = {detuning}".Replace('-', '−');

    private static void DrawCoupling(Panel panel, IReadOnlyDictionary<string, Table> tables, Detunings detunings)
    {
        double critical = Numbers.In(tables[Summary])("delta_c");
        panel
            .Line(tables[Gamma]["phi"], tables[Gamma]["gamma_p"], Ink.Black, width: 2)
            .Level(-detunings.Locking, Ink.Vermilion, Legend(detunings.Locking), LinePattern.Dashed)
            .Level(detunings.Locking, Ink.Blue, Legend(-detunings.Locking), LinePattern.Dashed)
            .Level(-detunings.Slipping, Ink.Green, Legend(detunings.Slipping), LinePattern.Dashed)
            .LockedStates(tables[States], own => [.. own["detuning"].Select(detuning => -detuning)], Ink.Black)
            .Limits(-Math.PI, Math.PI, top: 1.5 * critical)
            .Legend()
            .PhaseTicks()
            .Titled($"Δ_{{c}} = {critical:G5}");
    }

    // Where noise makes the paths slip, their mean drifts, as Eq. (7) with noise predicts.
    private static void DrawLocking(Panel panel, IReadOnlyDictionary<string, Table> tables, double detuning)
    {
        double end = tables[Locking]["t"].Max();
        Func<string, double> number = Numbers.In(tables[Summary]);
        double[] slips = [end * number("predicted_drift_plus05"), end * number("predicted_drift_minus05")];
        bool isSlipping = Math.Abs(slips[0]) > SlipsThatShow;
        for (int sign = 0; isSlipping && sign < slips.Length; sign++)
        {
            panel.Line(
                [0, end],
                [0, slips[sign]],
                Ink.Black,
                sign == 0 ? "Eq. (7), with noise" : "",
                pattern: LinePattern.Dashed
            );
        }

        DrawBothSigns(panel, tables[Locking], detuning, headroom: 0.9)
            .Titled(isSlipping ? "In the tongue: noise makes it slip" : "Locking");
    }

    private static Panel DrawBothSigns(Panel panel, Table runs, double size, double headroom)
    {
        void DrawRun(double detuning, Color colour, string theoryLegend)
        {
            Table own = runs.Where("detuning", detuning);
            panel
                .Band(own["t"], own["phi_mean"], own["phi_sd"], colour)
                .Line(own["t"], own["phi_mean"], colour, Legend(detuning), 1)
                .Line(own["t"], own["phi_noiseless"], Ink.Black, theoryLegend);
        }

        DrawRun(size, Ink.Vermilion, "");
        DrawRun(-size, Ink.Blue, "Eq. (7), no noise");
        double highest = runs["phi_mean"].Max();
        double room = headroom * (highest - runs["phi_mean"].Min());
        return panel.Limits(0, runs["t"].Max(), top: highest + room).Legend(Alignment.UpperLeft);
    }

    private static Panel DrawSlips(Panel panel, Table run, Table locked, Detunings detunings)
    {
        panel.Band(run["t"], run["phi_mean"], run["phi_sd"], Ink.Green);
        panel.Line(run["t"], run["phi_mean"], Ink.Green, "Mean ± SD");
        foreach (double phase in locked.Where("stable", true)["phi"])
        {
            panel.Level(phase, Ink.Black, "Stable");
        }

        foreach (double phase in locked.Where("stable", false)["phi"])
        {
            panel.Level(phase, Ink.Black, "Unstable", LinePattern.Dashed);
        }

        string model = run.Text("model")[0];
        string title = Enum.TryParse(model, ignoreCase: true, out ModelKind kind) ? kind.Title() : model;
        return panel.Titled($"{Legend(detunings.Slipping)}, {title}");
    }

    private static void DrawPaths(Panel panel, Table paths)
    {
        foreach (string column in paths.Columns.Skip(1))
        {
            panel.Line(paths["t"], paths[column], Ink.Green.WithAlpha(0.35), width: 0.5f);
        }

        panel.Limits(0, paths["t"].Max());
    }

    /// <summary>Three detunings: well inside the locking range, well outside it, and just inside its edge.</summary>
    public sealed record Detunings(double Locking, double Drifting, double Slipping)
    {
        public static Detunings In(double unit) =>
            new(Scales.Times(0.5, unit), Scales.Times(2, unit), Scales.Times(1.2, unit));
    }
}
