using SisrPhase.Cli.Input;
using SisrPhase.Cli.Output;
using SisrPhase.Experiments;
using SisrPhase.Model;

namespace SisrPhase.Cli.Commands;

internal sealed class ResponseVerb : ComputingVerb
{
    private const string Points = "response_sensitivity";
    private const string Spreads = "response_spread";

    private static readonly Option<double[]> Kicks = new(
        "kicks", "LIST", $"Kick sizes, separated by commas; each {Limit.Kick.Range}. Default: 0.025,0.05,0.1,0.2.", text => [.. text.Split(',').Select(kick => Values.ParseNumber(Limit.Kick, kick))]);

    private static readonly Option<int> Phases = Values.Count(Limit.Phases, "Number of equally spaced phases to kick at", 32);

    public override string Name => "response";

    public override string Description => "Z_y measured directly, by kicking y (Eqs. C1-C6).";

    public override string Example => "sisr response --kicks 0.05,0.1 --phases 16 --out results/";

    public override IReadOnlyList<Option> Accepts => [.. Options.OfSimulation, Kicks, Phases, Options.Paths, .. Options.OfRhythm, .. Options.OfEveryVerb];

    public override IEnumerable<string> TableNames(Settings settings) => [Points, Spreads];

    public override Outcome Compute(Settings settings, Runner runner, FileSet? files)
    {
        RunSettings run = settings.Run() with { Paths = settings.Get(Options.Paths, settings.Quick ? 32 : 128) };
        var response = new KickResponse(run, settings.Get(Kicks, [0.025, 0.05, 0.1, 0.2]), settings.Get(Phases), runner);
        var summary = new Summary
        {
            { "sigma_slope", response.Slope },
            { "sigma_intercept", response.Intercept },
            { "D_e", response.Diffusion },
        };
        return new Outcome(summary, runner.PhaseWarnings(run))
        {
            Tables = () =>
            [
                CommonTables.Kicks(Points, response),
                new Table(Spreads, "kick", "sigma_g", "sigma_g_se").AddRows(response.Spreads, spread => [spread.Kick, spread.Deviation.Value, spread.Deviation.StandardError]),
            ],
        };
    }
}
