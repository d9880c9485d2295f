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
        "kicks",
        "LIST",
        $"Kick sizes, separated by commas; not 0, and for the neuron {Limit.Kick.Range}. "
            + "Default: 0.025,0.05,0.1,0.2, times its own scale for a --system.",
        text => [.. text.Split(',').Select(kick => Values.ParseQuantity(Limit.Kick, kick))]
    );

    private static readonly Option<int> Phases = Values.Count(
        Limit.Phases,
        "Number of equally spaced phases to kick at",
        32
    );

    private static readonly DefaultCount Paths = new(Options.Paths, 128, 32) { WithoutNoise = 2 };

    public override string Name => "response";

    public override string Description => "Z measured directly, by kicking y or --input (Eqs. C1-C6).";

    public override string Example => "sisr response --kicks 0.05,0.1 --phases 16 --out results/";

    public override IReadOnlyList<DefaultSize> Sizes => [Paths];

    public override Picture Picture => new ResponsePicture();

    protected override IReadOnlyList<Option> Inputs =>
        [.. Options.OfSimulation, Kicks, Phases, Options.Paths, .. Options.OfPhaseModel];

    protected override Func<Outcome> PlanOwn(Settings settings, Batch batch, FileSet? files)
    {
        RunSettings run = settings.Run() with { Paths = Paths.In(settings) };
        Lazy<KickResponse> response = batch.Kicks(
            run,
            settings.Get(Kicks, () => Study.KicksOf(batch.Runner.ScalesOf(run))),
            settings.Get(Phases)
        );
        return () =>
            Present(response.Value, batch.Runner.TheoriesOf(run)) with
            {
                Cycle = CycleOfProfile(run, batch.Runner),
            };
    }

    private static Outcome Present(KickResponse response, Theories theories)
    {
        var summary = new Summary
        {
            { "sigma_slope", response.Slope },
            { "sigma_intercept", response.Intercept },
            { "D_e", response.Diffusion },
        };
        Table[] Tables() =>
            [
                CommonTables.Kicks(ResponsePicture.Points, response),
                CommonTables.Sensitivity(ResponsePicture.Adjoint, theories.Cycle.OrNull, theories.Input),
                new Table(ResponsePicture.Spreads, "kick", "sigma_g", "sigma_g_se").AddRows(response.Spreads, spread =>
                    [spread.Kick, spread.Deviation.Value, spread.Deviation.StandardError]
                ),
            ];

        return new Outcome(summary, response.Diagnostics, Tables);
    }
}
