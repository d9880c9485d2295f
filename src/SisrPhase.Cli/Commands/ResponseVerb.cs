using SisrPhase.Cli.Figures;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;
using SisrPhase.Experiments;
using SisrPhase.Model;

namespace SisrPhase.Cli.Commands;

internal sealed class ResponseVerb : ComputingVerb
{
    private static readonly Option<double[]> Kicks = new(
        "kicks", "LIST", $"Kick sizes, separated by commas; each {Limit.Kick.Range}, and not 0. Default: 0.025,0.05,0.1,0.2.", text => [.. text.Split(',').Select(kick => KickResponse.CheckKick(Values.ParseNumber(Limit.Kick, kick)))]);

    private static readonly Option<int> Phases = Values.Count(Limit.Phases, "Number of equally spaced phases to kick at", 32);

    private static readonly DefaultSize<int> Paths = new(Options.Paths, 128, 32);

    public override string Name => "response";

    public override string Description => "Z_y measured directly, by kicking y (Eqs. C1-C6).";

    public override string Example => "sisr response --kicks 0.05,0.1 --phases 16 --out results/";

    public override IReadOnlyList<DefaultSize> Sizes => [Paths];

    public override ResultPicture Picture => new ResponsePicture();

    protected override IReadOnlyList<Option> Inputs => [.. Options.OfSimulation, Kicks, Phases, Options.Paths, .. Options.OfRhythm];

    public override Outcome Compute(Settings settings, Runner runner, FileSet? files)
    {
        RunSettings run = settings.Run() with { Paths = Paths.In(settings) };
        var response = new KickResponse(run, settings.Get(Kicks, [0.025, 0.05, 0.1, 0.2]), settings.Get(Phases), runner);
        var summary = new Summary
        {
            { "sigma_slope", response.Slope },
            { "sigma_intercept", response.Intercept },
            { "D_e", response.Diffusion },
        };
        return new Outcome(summary, response.Warnings)
        {
            Tables = () =>
            [
                CommonTables.Kicks(ResponsePicture.Points, response),
                CommonTables.Sensitivity(ResponsePicture.Adjoint, NoAnswerException.OrNull(() => runner.Adjoint(run.Neuron))),
                new Table(ResponsePicture.Spreads, "kick", "sigma_g", "sigma_g_se").AddRows(response.Spreads, spread => [spread.Kick, spread.Deviation.Value, spread.Deviation.StandardError]),
            ],
        };
    }
}
