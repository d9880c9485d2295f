using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Tables;

namespace SisrPhase.Cli.Figures;

/// <summary>The cycle, its sensitivity, and the coupling functions for a force and for a partner.</summary>
internal sealed class AdjointPicture : Picture
{
    public const string Cycle = "adjoint_cycle";
    public const string Couplings = "adjoint_coupling";
    public const string Nullcline = "adjoint_nullcline";

    private const int Columns = 3;
    private const int MostComponents = 6;

    public override IReadOnlyList<string> Needs => [Cycle, Couplings];

    public override IReadOnlyList<string> Welcomes => [Nullcline];

    public static string ColumnOfZ(string variable) => $"z_{variable.ToLowerInvariant()}";

    public override Sheet Draw(IReadOnlyDictionary<string, Table> tables)
    {
        Labels labels = Labels.In(tables);
        Table cycle = tables[Cycle];

        // After θ come the variables, and then as many components of Z. The input's is drawn first, and none that is 0.
        string[] all = [.. cycle.Columns.Skip(1 + (cycle.Columns.Count / 2))];
        IEnumerable<string> acting = all.Where(component => cycle[component].Any(value => value != 0));
        string[] drawn = [.. acting.Prepend(ColumnOfZ(labels.Input)).Distinct().Take(MostComponents)];
        int columns = drawn.Length == 1 ? 2 : Columns;
        var grid = new PanelGrid((drawn.Length + 2 + columns) / columns, columns, width: columns == 2 ? 360 : 290);
        int cells = 0;
        Panel Next(string xLabel, string yLabel)
        {
            (int row, int column) = Math.DivRem(cells++, columns);
            return grid.Cell(row, column, xLabel, yLabel);
        }

        double[] ValuesOf(string variable) => cycle[cycle.Columns[1 + Array.IndexOf(all, ColumnOfZ(variable))]];
        if (all.Length == 1)
        {
            OverTurn(Next("θ", labels.Fast), cycle["theta"], ValuesOf(labels.Fast));
        }
        else
        {
            Table? nullcline = CommonPanels.NullclineIn(tables, Nullcline);
            Next(labels.Fast, labels.Slow).Orbit(ValuesOf(labels.Fast), ValuesOf(labels.Slow), nullcline, "Cycle");
        }

        foreach (string component in drawn)
        {
            OverTurn(Next("θ", $"Z_{{{component[2..]}}}(θ)").Level(0, Ink.Grey), cycle["theta"], cycle[component]);
        }

        Next("φ", "Γ_{p}(φ)").Coupling(tables[Couplings], "gamma_p").Titled("Periodic force");
        Next("φ", "Γ_{d}(φ)").Coupling(tables[Couplings], "gamma_d").Titled("Two neurons");
        return grid.Sheet;
    }

    private static void OverTurn(Panel panel, double[] phases, double[] values) =>
        panel.Line(phases, values, Ink.Black, width: 2).Limits(-0.05, Math.Tau + 0.05).PhaseTicks();
}
