using ScottPlot;
using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Tables;

namespace SisrPhase.Cli.Figures;

/// <summary>The phase against the force over time, and when in the force's cycle the spikes come.</summary>
internal sealed class ForcedPicture : Picture
{
    public const string Series = "forced_series";
    public const string Spikes = "forced_spike_phases";
    public const string Prediction = "forced_prediction";

    public override IReadOnlyList<string> Needs => [Series];

    public override IReadOnlyList<string> Welcomes => [Spikes, Prediction];

    public override Sheet Draw(IReadOnlyDictionary<string, Table> tables)
    {
        Table series = tables[Series];
        Table? spikes = tables.GetValueOrDefault(Spikes) is { Count: > 0 } found ? found : null;
        var grid = new PanelGrid(rows: 1, columns: spikes is null ? 1 : 2, width: 400, height: 300);
        bool falls = series["phi_mean"][^1] < -1;
        grid.Cell(0, 0, "t", "φ = θ − Ωt")
            .Band(series["t"], series["phi_mean"], series["phi_sd"], Ink.Green)
            .Line(series["t"], series["phi_mean"], Ink.Green, "Mean ± SD")
            .Limits(0, series["t"].Max())
            .Legend(falls ? Alignment.UpperRight : Alignment.LowerRight);
        if (spikes is not null)
        {
            Table? predicted = tables.GetValueOrDefault(Prediction);
            grid.Cell(0, 1, "Ωt at a spike", "Density").Histogram("force_phase", from: 0, spikes, predicted);
        }

        return grid.Sheet;
    }
}
