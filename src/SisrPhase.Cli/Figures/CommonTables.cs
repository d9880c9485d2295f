using SisrPhase.Cli.Tables;
using SisrPhase.Experiments;
using SisrPhase.Hybrid;

namespace SisrPhase.Cli.Figures;

/// <summary>Tables that a verb and a figure both write.</summary>
internal static class CommonTables
{
    /// <summary>Every degree from −π to π.</summary>
    public static IEnumerable<double> Turn => Enumerable.Range(-180, 361).Select(degrees => double.DegreesToRadians(degrees));

    /// <summary>Z_y over one turn. Both ends of each arc are listed, so the curve is vertical at a jump.</summary>
    public static Table Sensitivity(string name, HybridCycle? cycle)
    {
        var table = new Table(name, "theta", "z_y");
        return cycle is null
            ? table
            : table.AddRows(cycle.Points(400), point => [point.Phase, point.Sensitivity[1]]).Add(Math.Tau, cycle.Sensitivity(0)[1]);
    }

    public static Table Kicks(string name, KickResponse response) => new Table(name, "kick", "theta", "z_y", "z_y_se", "z_y_sd")
        .AddRows(response.Points, point => [point.Kick, point.Phase, point.Sensitivity.Value, point.Sensitivity.StandardError, point.Deviation]);

    public static Table PairDensity(string name, CoupledRun run) => new Table(name, "phi", "density", "density_se")
        .AddRows(run.Density.Index(), bin => [CoupledRun.BinCentre(bin.Index), bin.Item.Value, bin.Item.StandardError]);

    /// <summary>Time series side by side: t, then a column for each path.</summary>
    public static Table Series(string name, IReadOnlyList<double> times, IReadOnlyList<IReadOnlyList<double>> paths) =>
        new Table(name, ["t", .. paths.Select((_, i) => $"phi_{i}")]).AddRows(times.Index(), at => [at.Item, .. paths.Select(path => (object)path[at.Index])]);
}
