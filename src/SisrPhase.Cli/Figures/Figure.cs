using SisrPhase.Cli.Tables;
using SisrPhase.Experiments;
using SisrPhase.Model;

namespace SisrPhase.Cli.Figures;

/// <summary>One figure: the experiments that give its tables. Its picture is drawn from those alone.</summary>
internal abstract class Figure
{
    public static IReadOnlyList<Figure> Paper { get; } =
    [new Figure1(), new Figure2(), new Figure3(), new Figure4(), new FigureS1(), new FigureS2()];

    public static Figure Kinetic { get; } = new FigureKinetic();

    public static Figure Phases { get; } = new FigurePhases();

    public static IReadOnlyList<Figure> All { get; } = [.. Paper, Kinetic, Phases];

    public abstract string Id { get; }

    public string Name => $"figure{Id}";

    public abstract string Caption { get; }

    /// <summary>It needs every table that is computed.</summary>
    public abstract Picture Picture { get; }

    /// <summary>Why a problem cannot have this figure, or null. Most need only a phase reduction.</summary>
    public virtual Warning? WhyNot(RunSettings settings, Runner runner) =>
        new PhaseReduction(settings, runner).Profile.Refusal;

    /// <summary>The labels, with any other tables that its picture needs of a problem.</summary>
    public virtual Table[] Describe(Table labels, Study study) => [labels];

    public abstract IReadOnlyList<Table> Compute(Study study);
}
