using SisrPhase.Cli.Figures;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;

namespace SisrPhase.Cli.Commands;

internal sealed class FigureVerb : Verb
{
    private static readonly Option<string> Which = Values.Choice(
        "figure",
        "A figure of the paper, all six, or one of our extensions.",
        ["1", "2", "3", "4", "S1", "S2", "all", "kinetic", "phases"],
        shapesResults: false,
        isArgument: true
    );

    public override string Name => "figure";

    public override string Description => "Computes and draws figures, each as a set of CSV files and one picture.";

    public override string Example => "sisr figure 3 --out results/";

    public override IReadOnlyList<Option> Accepts =>
        [Which, .. Options.OfSimulation, Options.Sensitivity, Measurements.Option, .. FigureMaker.Accepts];

    public override ExitCode Execute(Settings settings, Invocation invocation)
    {
        string which = settings.Get(Which);
        IReadOnlyList<Figure> figures =
            which == "all" ? Figure.Paper : [Figure.All.First(figure => figure.Id == which)];
        using ResultFolder folder = FigureMaker.FolderOf(settings, invocation);
        var maker = new FigureMaker(settings, [.. Accepts.Except([Which])], folder, invocation);
        figures = maker.Possible(figures);
        maker.Make(figures);
        if (maker.Pictures.Problem is { } problem)
        {
            throw new IOException($"The CSV files are written, but no picture. {problem}");
        }

        invocation.Print(
            settings,
            new Summary
            {
                { "figures", figures.Count },
                { "reused", maker.Reused },
                { "out", folder.Location },
            }
        );
        return ExitCode.Done;
    }
}
