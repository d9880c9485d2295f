using ScottPlot;
using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Tables;

namespace SisrPhase.Cli.Figures;

/// <summary>Our extension: six comparisons of the two theories with the full simulation.</summary>
internal sealed class FigureKineticPicture : Picture
{
    public const string Jumps = "figurekinetic_a_jumps";
    public const string Rhythms = "figurekinetic_bc_noise";
    public const string Direct = "figurekinetic_d_direct";
    public const string Adjoint = "figurekinetic_d_adjoint";
    public const string Smooth = "figurekinetic_d_kinetic";
    public const string Locking = "figurekinetic_e_locking";
    public const string Pairs = "figurekinetic_f_pairs";
    public const string Summary = "figurekinetic_summary";

    public const double Kick = 0.05;

    private const float MarkerSize = 4.5f;

    private static readonly Legends Named = new("Paper's theory", "Kinetic theory", "Full simulation");

    public override IReadOnlyList<string> Needs => [Jumps, Rhythms, Direct, Adjoint, Smooth, Locking, Pairs, Summary];

    public override Sheet Draw(IReadOnlyDictionary<string, Table> tables)
    {
        var grid = new PanelGrid(rows: 2, columns: 3, width: 295, height: 285);
        Table rhythms = tables[Rhythms];
        Table locking = tables[Locking];
        Table pairs = tables[Pairs];
        DrawJumps(grid.Cell(0, 0, "|y| at the jump", "Density"), tables[Jumps]);
        Compare(grid.Cell(0, 1, "D", "ω_{e}"), rhythms, rhythms["noise"], Named, "omega_e_")
            .Legend(Alignment.UpperLeft);
        Compare(grid.Cell(0, 2, "D", "D_{e}"), rhythms, rhythms["noise"], Named, "D_e_").Legend(Alignment.UpperLeft);
        DrawSensitivity(grid.Cell(1, 0, "θ", "Z_{y}(θ)"), tables[Adjoint], tables[Smooth], tables[Direct]);
        Compare(grid.Cell(1, 1, "Δ", "Locked phase"), locking, locking["detuning"], Named).Legend(Alignment.UpperLeft);
        Compare(grid.Cell(1, 2, "φ", "Density"), pairs, pairs["phi"], Named)
            .Limits(-Math.PI, Math.PI, top: 1.4 * pairs["paper"].Max())
            .PhaseTicks();
        return grid.Sheet;
    }

    private static Panel Compare(Panel panel, Table table, double[] x, Legends legends, string prefix = "") =>
        panel
            .Line(x, table[prefix + "paper"], Ink.Blue, legends.Paper, pattern: LinePattern.Dashed)
            .Line(x, table[prefix + "kinetic"], Ink.Vermilion, legends.Kinetic)
            .Points(x, table[prefix + "full"], Ink.Black, legends.Full, table[prefix + "full_se"], size: MarkerSize);

    private static void DrawJumps(Panel panel, Table jumps)
    {
        Table left = jumps.Where("branch", "left");
        Table right = jumps.Where("branch", "right");
        Compare(panel, left, [.. left["y"].Select(Math.Abs)], Named);
        Compare(panel, right, [.. right["y"].Select(Math.Abs)], new Legends("", "", ""));
        panel.Limits(top: 1.4 * jumps["full"].Max()).Titled("Left jump (nearer 0) and right jump");
    }

    private static void DrawSensitivity(Panel panel, Table adjoint, Table smooth, Table direct) =>
        panel
            .Line(adjoint["theta"], adjoint["z_y"], Ink.Blue, Named.Paper, pattern: LinePattern.Dashed)
            .Line(smooth["theta"], smooth["z_y"], Ink.Vermilion, Named.Kinetic)
            .Line(smooth["theta"], smooth["z_y_finite_kick"], Ink.Green, $"Kinetic, δ = {Kick}", 1.2f)
            .Points(direct["theta"], direct["z_y"], Ink.Black, Named.Full, direct["z_y_se"], size: MarkerSize)
            .Limits(-0.1, Math.Tau + 0.1)
            .PhaseTicks()
            .Legend(Alignment.LowerLeft);

    private sealed record Legends(string Paper, string Kinetic, string Full);
}
