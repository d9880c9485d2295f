using SisrPhase.Cli.Tables;
using SisrPhase.Experiments;
using SisrPhase.FokkerPlanck;
using SisrPhase.Hybrid;
using SisrPhase.Model;
using SisrPhase.Phase;

namespace SisrPhase.Cli.Figures;

/// <summary>Tables that several verbs and figures write.</summary>
internal static class CommonTables
{
    public static IReadOnlyList<Branch> Branches { get; } = [Branch.Left, Branch.Right];

    /// <summary>Every degree from −π to π.</summary>
    public static IEnumerable<double> Turn =>
        Enumerable.Range(-180, 361).Select(degrees => double.DegreesToRadians(degrees));

    /// <summary>A branch as a cell names it.</summary>
    public static string Name(this Branch branch) => branch == Branch.Left ? "left" : "right";

    public static JumpPositions From(this FreeRun run, Branch branch) => branch == Branch.Left ? run.Left : run.Right;

    /// <summary>The fast nullcline, if there is one.</summary>
    public static Table[] Nullcline(string name, Theories theories) =>
        theories.Plane.OrNull is { } plane ? [Curve(name, plane.FastNullcline())] : [];

    public static Table Curve(string name, IEnumerable<(double X, double Y)> points) =>
        new Table(name, "x", "y").AddRows(points, point => [point.X, point.Y]);

    /// <summary>Γ_p, Γ and Γ_d over one turn.</summary>
    public static Table Couplings(string name, CouplingFunction forcing, CouplingFunction coupling) =>
        new Table(name, "phi", "gamma_p", "gamma", "gamma_d").AddRows(Turn, phi =>
            [phi, forcing.At(phi), coupling.At(phi), coupling.At(phi) - coupling.At(-phi)]
        );

    public static Table Couplings(string name, PhaseProfile profile) =>
        Couplings(name, profile.Forcing(), profile.Coupling());

    /// <summary>
    /// The input's Z over one turn. Both ends of each arc are listed, so the curve is vertical at a jump.
    /// </summary>
    public static Table Sensitivity(string name, HybridCycle? cycle, int input)
    {
        var table = new Table(name, "theta", "z_y");
        if (cycle is not null)
        {
            table.AddRows(cycle.Points(400), point => [point.Phase, point.Sensitivity[input]]);
            table.Add(Math.Tau, cycle.Sensitivity(0)[input]);
        }

        return table;
    }

    public static Table Plane(string name, IReadOnlyList<PlanePoint> points) =>
        new Table(
            name,
            "x",
            "y",
            "area",
            "density",
            "theta",
            "z_x",
            "z_y",
            "asymptotic_phase",
            "drift_x",
            "drift_y"
        ).AddRows(points, at =>
            [
                at.X,
                at.Y,
                .. new[]
                {
                    at.Area,
                    at.Density,
                    at.Phase,
                    at.Sensitivity.X,
                    at.Sensitivity.Y,
                    at.AsymptoticPhase,
                    at.Drift.X,
                    at.Drift.Y,
                }.Select(value => value is null or double.NaN ? null : (object)(float)value),
            ]
        );

    public static Table Kicks(string name, KickResponse response) =>
        new Table(name, "kick", "theta", "z_y", "z_y_se", "z_y_sd").AddRows(response.Points, at =>
            [at.Kick, at.Phase, at.Sensitivity.Value, at.Sensitivity.StandardError, at.Deviation]
        );

    public static Table PairDensity(string name, CoupledRun run) =>
        new Table(name, "phi", "density", "density_se").AddRows(run.Density.Index(), bin =>
            [CoupledRun.BinCentre(bin.Index), bin.Item.Value, bin.Item.StandardError]
        );

    /// <summary>Time series side by side: t, then a column for each path.</summary>
    public static Table Series(string name, IReadOnlyList<double> times, IReadOnlyList<IReadOnlyList<double>> paths)
    {
        string[] columns = ["t", .. paths.Select((_, path) => $"phi_{path}")];
        object?[] Row((int Index, double Time) at) => [at.Time, .. paths.Select(path => (object)path[at.Index])];
        return new Table(name, columns).AddRows(times.Index(), Row);
    }
}
