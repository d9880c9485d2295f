using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Tables;
using SisrPhase.Experiments;

namespace SisrPhase.Cli.Figures;

/// <summary>The tables of paired kicks, and the panels that show them.</summary>
internal static class PairedTables
{
    private const int Phases = 128;

    /// <summary>It has the columns of <see cref="CommonTables.Kicks"/>.</summary>
    /// <param name="name">The table's.</param>
    /// <param name="response">The measurement.</param>
    /// <param name="spikePhase">The θ that the spike is to have.</param>
    public static Table Sensitivity(string name, PairedResponse response, double spikePhase = 0) =>
        new Table(name, "kick", "theta", "z_y", "z_y_se", "z_y_sd").AddRows(
            from index in Enumerable.Range(0, Phases + 1)
            let phase = Math.Tau * index / Phases
            select (Phase: phase, Z: response.SensitivityAt(phase - spikePhase)),
            at => [response.Kick, at.Phase, at.Z.Value, at.Z.StandardError, null]
        );

    public static Table Harmonics(string name, PairedResponse? response) =>
        new Table(name, "n", "z_real", "z_real_se", "z_imag", "z_imag_se").AddRows(
            (response?.Harmonics ?? []).Index(),
            z =>
                [
                    z.Index,
                    z.Item.Real.Value,
                    z.Item.Real.StandardError,
                    z.Item.Imaginary.Value,
                    z.Item.Imaginary.StandardError,
                ]
        );

    public static Table Orbit(string name, MeasuredPhase measured, IReadOnlyList<string> variables)
    {
        int cells = measured.Orbit[0].Count;
        return new Table(name, ["theta", .. Table.Apart(variables, ["theta"])]).AddRows(
            Enumerable.Range(0, cells),
            cell => [Math.Tau * (cell + 0.5) / cells, .. measured.Orbit.Select(means => (object)means[cell])]
        );
    }

    /// <summary>Z with a band of two standard errors.</summary>
    public static Panel MeasuredSensitivity(this Panel panel, Table points) =>
        panel
            .Band(points["theta"], points["z_y"], [.. points["z_y_se"].Select(error => 2 * error)], Ink.Blue)
            .Line(points["theta"], points["z_y"], Ink.Blue, "Paired kicks ± 2 SE", 2)
            .Limits(0, Math.Tau)
            .PhaseTicks()
            .Legend();

    /// <summary>The size of each harmonic that was resolved.</summary>
    public static Panel HarmonicSizes(this Panel panel, Table harmonics)
    {
        double[] sizes = [.. harmonics["z_real"].Zip(harmonics["z_imag"], double.Hypot)];
        double[] errors = [.. harmonics["z_real_se"].Zip(harmonics["z_imag_se"], Math.Max)];
        return panel
            .Bars(harmonics["n"], sizes, Ink.Green)
            .Points(harmonics["n"], sizes, Ink.Black, errors: errors, size: 3)
            .Limits(-0.7, sizes.Length - 0.3, bottom: 0)
            .WholeTicks()
            .Titled("The harmonics that are resolved");
    }
}
