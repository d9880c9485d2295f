using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Tables;
using SisrPhase.Model;

namespace SisrPhase.Cli.Figures;

/// <summary>One figure: an experiment that gives tables, and a picture drawn from those tables alone.</summary>
internal abstract class Figure
{
    public static IReadOnlyList<Figure> Paper { get; } = [new Figure1(), new Figure2(), new Figure3(), new Figure4(), new FigureS1(), new FigureS2()];

    public static Figure Kinetic { get; } = new FigureKinetic();

    public abstract string Id { get; }

    public string Name => $"figure{Id}";

    public abstract string Caption { get; }

    /// <summary>The table of the figure's single numbers, which the claims are checked against.</summary>
    public string SummaryName => $"{Name}_summary";

    public abstract IReadOnlyList<string> TableNames { get; }

    public abstract IReadOnlyList<Table> Compute(Study study);

    public abstract Sheet Draw(IReadOnlyDictionary<string, Table> tables);

    /// <summary>One number of the summary, or NaN.</summary>
    protected double Quantity(IReadOnlyDictionary<string, Table> tables, string quantity) => tables[SummaryName].Where("quantity", quantity)["value"].FirstOrDefault(double.NaN);

    /// <summary>Each value is an <see cref="Estimate"/>, an exact number, or null.</summary>
    protected Table Summarise(params IEnumerable<(string Quantity, object? Value)> rows) => new Table(SummaryName, "quantity", "value", "standard_error")
        .AddRows(rows, row => row.Value is Estimate estimate ? [row.Quantity, estimate.Value, estimate.StandardError] : [row.Quantity, row.Value, null]);
}
