using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Tables;

namespace SisrPhase.Cli.Figures;

/// <summary>The density with its isochrons, and the sensitivity, coupling functions, intervals and spectrum.</summary>
internal sealed class FokkerPlanckPicture : Picture
{
    public const string Plane = "fokker-planck_plane";
    public const string Sensitivities = "fokker-planck_sensitivity";
    public const string Couplings = "fokker-planck_coupling";
    public const string Intervals = "fokker-planck_intervals";
    public const string Spectrum = "fokker-planck_spectrum";

    public override IReadOnlyList<string> Needs => [Plane];

    /// <summary>A system with no spikes to count has none of these.</summary>
    public override IReadOnlyList<string> Welcomes => [Sensitivities, Couplings, Intervals, Spectrum];

    public override Sheet Draw(IReadOnlyDictionary<string, Table> tables)
    {
        Labels labels = Labels.In(tables);
        (string x, string y) = (labels.Text("x") ?? "x", labels.Text("y") ?? "y");
        if (!Welcomes.All(tables.ContainsKey))
        {
            var alone = new PanelGrid(widths: [430, 0], heights: [430]);
            new PlaneMap(tables[Plane]).Draw(alone.Cell(0, 0, x, y), x, y);
            return alone.Sheet;
        }

        // The middle column only leaves room for the colour bar.
        var grid = new PanelGrid(widths: [430, 0, 270, 270], heights: [200, 200]);
        new PlaneMap(tables[Plane]).Draw(grid.Cell(0, 0, x, y, rowSpan: 2), x, y);
        grid.Cell(0, 2, "θ", labels.Sensitivity)
            .Level(0, Ink.Grey)
            .Line(tables[Sensitivities]["theta"], tables[Sensitivities]["z"], Ink.Black, width: 2)
            .Limits(0, Math.Tau)
            .PhaseTicks();
        grid.Cell(0, 3, "φ", "Coupling function")
            .Line(tables[Couplings]["phi"], tables[Couplings]["gamma_p"], Ink.Blue, "Force", 2)
            .Line(tables[Couplings]["phi"], tables[Couplings]["gamma_d"], Ink.Vermilion, "Pair", 2)
            .Level(0, Ink.Grey)
            .Limits(-Math.PI, Math.PI)
            .PhaseTicks()
            .Legend();
        grid.Cell(1, 2, "Interval between spikes", "Density")
            .Line(tables[Intervals]["interval"], tables[Intervals]["density"], Ink.Green, width: 2)
            .Limits(bottom: 0);
        grid.Cell(1, 3, "ω", "Spectrum of the spike train").PowerSpectrum(tables[Spectrum]);
        return grid.Sheet;
    }
}
