using SisrPhase.Cli.Input;
using SisrPhase.Cli.Output;
using SisrPhase.Experiments;
using SisrPhase.Model;

namespace SisrPhase.Cli.Commands;

internal sealed class CoupledVerb : ComputingVerb
{
    private const string Density = "coupled_density";
    private const string Series = "coupled_series";

    private static readonly Option<int> Pairs = Values.Count(Limit.Pairs, "Number of independent pairs");

    public override string Name => "coupled";

    public override string Description => "Pairs of identical coupled oscillators (Eqs. 8, 9): the distribution of their phase difference.";

    public override string Example => "sisr coupled --mu 0.1 --pairs 256 --duration 500";

    public override IReadOnlyList<Option> Accepts => [.. Options.OfSimulation, Options.Mu, Pairs, Options.Duration, .. Options.OfRhythm, .. Options.OfEveryVerb];

    public override IEnumerable<string> TableNames(Settings settings) => [Density, Series];

    public override Outcome Compute(Settings settings, Runner runner, FileSet? files)
    {
        RunSettings run = settings.Run(256, 500, Pairs);
        var coupled = new CoupledRun(run, settings.Get(Options.Mu), runner);
        IReadOnlyList<double> times = coupled.Times;
        return new Outcome(new Summary { { "antiphase_share", coupled.AntiphaseShare } }, runner.PhaseWarnings(run))
        {
            Tables = () =>
            [
                new Table(Density, "phi", "density", "density_se").AddRows(coupled.Density.Index(), bin => [CoupledRun.BinCentre(bin.Index), bin.Item.Value, bin.Item.StandardError]),
                new Table(Series, "pair", "t", "phi").AddRows(
                    coupled.Paths.Index().SelectMany(pair => times.Zip(pair.Item), (pair, point) => (pair.Index, point)),
                    row => [row.Index, row.point.First, row.point.Second]),
            ],
        };
    }
}
