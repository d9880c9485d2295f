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
        return new Outcome(new Summary { { "antiphase_share", coupled.AntiphaseShare } }, runner.PhaseWarnings(run))
        {
            Tables = () => [CommonTables.PairDensity(Density, coupled), CommonTables.Series(Series, coupled.Times, coupled.Paths)],
        };
    }
}
