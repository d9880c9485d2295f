using SisrPhase.Experiments;

namespace SisrPhase.Cli.Output;

/// <summary>Tables that a verb and a figure both write.</summary>
internal static class CommonTables
{
    /// <summary>Every degree from −π to π.</summary>
    public static IEnumerable<double> Turn => Enumerable.Range(-180, 361).Select(degrees => double.DegreesToRadians(degrees));

    public static Table Kicks(string name, KickResponse response) => new Table(name, "kick", "theta", "z_y", "z_y_se", "z_y_sd")
        .AddRows(response.Points, point => [point.Kick, point.Phase, point.Sensitivity.Value, point.Sensitivity.StandardError, point.Deviation]);

    public static Table PairDensity(string name, CoupledRun run) => new Table(name, "phi", "density", "density_se")
        .AddRows(run.Density.Index(), bin => [CoupledRun.BinCentre(bin.Index), bin.Item.Value, bin.Item.StandardError]);

    /// <summary>Time series side by side: t, then a column for each path.</summary>
    public static Table Series(string name, IReadOnlyList<double> times, IReadOnlyList<IReadOnlyList<double>> paths) =>
        new Table(name, ["t", .. paths.Select((_, i) => $"phi_{i}")]).AddRows(times.Index(), at => [at.Item, .. paths.Select(path => (object)path[at.Index])]);
}
