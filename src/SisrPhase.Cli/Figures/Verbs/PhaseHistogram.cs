using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Tables;

namespace SisrPhase.Cli.Figures;

/// <summary>A run's density of a phase over one turn, under the phase model's if there is one.</summary>
internal static class PhaseHistogram
{
    public static Panel Histogram(this Panel panel, string phase, double from, Table run, Table? predicted)
    {
        panel.Bars(run[phase], run["density"], Ink.Green, predicted is null ? "" : "Run");
        if (predicted is null)
        {
            return panel.Limits(from, from + Math.Tau, bottom: 0).PhaseTicks();
        }

        // A peak that is narrower than a bar must not flatten the bars.
        double highest = run["density"].Max();
        double top = 1.3 * Math.Clamp(predicted["density"].Max(), highest, 1.5 * highest);
        return panel
            .Line(predicted[phase], predicted["density"], Ink.Vermilion, "Phase model", width: 2)
            .Limits(from, from + Math.Tau, bottom: 0, top)
            .PhaseTicks()
            .Legend();
    }
}
