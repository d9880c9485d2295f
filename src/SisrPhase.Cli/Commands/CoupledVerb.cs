using SisrPhase.Cli.Figures;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;
using SisrPhase.Experiments;
using SisrPhase.Model;

namespace SisrPhase.Cli.Commands;

internal sealed class CoupledVerb : ComputingVerb
{
    private static readonly Option<int> Pairs = Values.Count(Limit.Pairs, "Number of independent pairs");

    private static readonly DefaultSize<int> PairCount = new(Pairs, 256, 64);
    private static readonly DefaultSize<double> Duration = new(Options.Duration, 500, 500);

    public override string Name => "coupled";

    public override string Description => "Pairs of identical coupled oscillators (Eqs. 8, 9): the distribution of their phase difference.";

    public override string Example => "sisr coupled --mu 0.1 --pairs 256 --duration 500";

    public override IReadOnlyList<DefaultSize> Sizes => [PairCount, Duration];

    public override ResultPicture Picture => new CoupledPicture();

    protected override IReadOnlyList<Option> Inputs => [.. Options.OfSimulation, Options.Mu, Pairs, Options.Duration, .. Options.OfRhythm];

    public override Outcome Compute(Settings settings, Runner runner, FileSet? files)
    {
        RunSettings run = settings.Run() with { Paths = PairCount.In(settings), Duration = Duration.In(settings) };
        var coupled = new CoupledRun(run, settings.Get(Options.Mu), runner);
        return new Outcome(new Summary { { "antiphase_share", coupled.AntiphaseShare } }, coupled.Warnings)
        {
            Tables = () => [CommonTables.PairDensity(CoupledPicture.Density, coupled), CommonTables.Series(CoupledPicture.Series, coupled.Times, coupled.Paths)],
        };
    }
}
