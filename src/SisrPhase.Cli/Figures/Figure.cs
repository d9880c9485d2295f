using SisrPhase.Cli.Tables;

namespace SisrPhase.Cli.Figures;

/// <summary>One figure: the experiments that give its tables. Its picture is drawn from those alone.</summary>
internal abstract class Figure
{
    public static IReadOnlyList<Figure> Paper { get; } =
    [new Figure1(), new Figure2(), new Figure3(), new Figure4(), new FigureS1(), new FigureS2()];

    public static Figure Kinetic { get; } = new FigureKinetic();

    public static IReadOnlyList<Figure> All { get; } = [.. Paper, Kinetic];

    public abstract string Id { get; }

    public string Name => $"figure{Id}";

    public abstract string Caption { get; }

    /// <summary>It needs every table that is computed.</summary>
    public abstract Picture Picture { get; }

    public abstract IReadOnlyList<Table> Compute(Study study);
}
