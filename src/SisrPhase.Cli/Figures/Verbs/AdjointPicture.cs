using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Tables;

namespace SisrPhase.Cli.Figures;

/// <summary>The cycle, its sensitivity to y, and the coupling functions for a force and for a partner.</summary>
internal sealed class AdjointPicture : Picture
{
    public const string Cycle = "adjoint_cycle";
    public const string Couplings = "adjoint_coupling";

    public override IReadOnlyList<string> Needs => [Cycle, Couplings];

    public override Sheet Draw(IReadOnlyDictionary<string, Table> tables)
    {
        Table cycle = tables[Cycle];
        var grid = new PanelGrid(rows: 2, columns: 2);
        grid.Cell(0, 0, "x", "y").Orbit(cycle, "Cycle");
        grid.Cell(0, 1, "θ", "Z_{y}(θ)")
            .Level(0, Ink.Grey)
            .Line(cycle["theta"], cycle["z_y"], Ink.Black, width: 2)
            .Limits(-0.05, Math.Tau + 0.05)
            .PhaseTicks();
        grid.Cell(1, 0, "φ", "Γ_{p}(φ)").Coupling(tables[Couplings], "gamma_p").Titled("Periodic force");
        grid.Cell(1, 1, "φ", "Γ_{d}(φ)").Coupling(tables[Couplings], "gamma_d").Titled("Two neurons");
        return grid.Sheet;
    }
}
