using SisrPhase.Cli.Figures;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;
using SisrPhase.Experiments;
using SisrPhase.Model;

namespace SisrPhase.Cli.Commands;

internal sealed class CoupledVerb : ComputingVerb
{
    private static readonly Option<int> Pairs = Values.Count(new Limit("pairs", 1, 1e8), "Number of independent pairs");

    private static readonly DefaultCount PairCount = new(Pairs, 256, 64);
    private static readonly DefaultDuration Duration = new(500, 500);

    public override string Name => "coupled";

    public override string Description =>
        "Pairs of identical coupled oscillators (Eqs. 8, 9): the distribution of their phase difference.";

    public override string Example => "sisr coupled --mu 0.1 --pairs 256 --duration 500";

    public override IReadOnlyList<DefaultSize> Sizes => [PairCount, Duration];

    public override Picture Picture => new CoupledPicture();

    protected override IReadOnlyList<Option> Inputs =>
        [.. Options.OfSimulation, Options.Mu, Pairs, Options.Duration, .. Options.OfPhaseModel];

    protected override Func<Outcome> PlanOwn(Settings settings, Batch batch, FileSet? files)
    {
        RunSettings run = settings.Run() with
        {
            Paths = PairCount.In(settings),
            Duration = Duration.In(settings, batch.Runner),
        };
        double mu = settings.Get(Options.Mu, () => batch.Runner.ScalesOf(run).Coupling);
        Lazy<CoupledRun> coupled = batch.Coupled(run, new Coupling(mu));
        return () => Present(coupled.Value) with { Cycle = CycleOfModel(run, batch.Runner) };
    }

    private static Outcome Present(CoupledRun coupled)
    {
        Table[] Tables() =>
            [
                CommonTables.PairDensity(CoupledPicture.Density, coupled),
                CommonTables.Series(CoupledPicture.Series, coupled.Times, coupled.Paths),
            ];

        return new Outcome(new Summary { { "antiphase_share", coupled.AntiphaseShare } }, coupled.Diagnostics, Tables)
        {
            Duration = coupled.Duration,
        };
    }
}
