using SisrPhase.Cli.Figures;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;
using SisrPhase.Cli.Text;
using SisrPhase.Experiments;
using SisrPhase.Hybrid;
using SisrPhase.Model;
using SisrPhase.Phase;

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

    private static readonly Option<bool> Paired = Values.Switch(
        "paired",
        "Kick two copies of each path by +-delta under the same noise. This "
            + "measures Z in any dimension, by default to 1.5% in delta_c.",
        fallback: null
    );

    private static readonly DefaultCount Paths = new(Options.Paths, 128, 32) { WithoutNoise = 2 };

    public override string Name => "response";

    public override string Description => "Z measured directly, by the paper's kicks (Eqs. C1-C6) or by paired kicks.";

    public override string Example => "sisr response --kicks 0.05,0.1 --phases 16 --out results/";

    public override IReadOnlyList<DefaultSize> Sizes => [Paths];

    public override Picture Picture => new ResponsePicture();

    protected override IReadOnlyList<Option> Inputs =>
        [
            .. Options.OfSimulation,
            Kicks,
            Phases,
            Options.Paths,
            Paired,
            Options.Pairs,
            Options.TargetError,
            .. Options.OfPhaseModel,
        ];

    protected override Func<Outcome> PlanOwn(Settings settings, Batch batch, FileSet? files)
    {
        if (settings.Has(Paired) && settings.Get(Paired))
        {
            return PlanPaired(settings, batch.Runner);
        }

        RefuseFlags(settings, [Options.Pairs, Options.TargetError], "goes with --paired");
        RunSettings run = settings.Run() with { Paths = Paths.In(settings) };
        Lazy<KickResponse> response = batch.Kicks(
            run,
            settings.Get(Kicks, () => Study.KicksOf(new PhaseReduction(run, batch.Runner).Scales)),
            settings.Get(Phases)
        );
        return () =>
            Present(response.Value, batch.Runner.TheoriesOf(run.Problem)) with
            {
                Cycle = CycleOfProfile(
                    run.Model.HasStates() ? run with { Sensitivity = run.Sensitivity ?? Sensitivity.Hybrid } : run,
                    batch.Runner
                ),
            };
    }

    private static void RefuseFlags(Settings settings, Option[] options, string reason)
    {
        if (options.FirstOrDefault(settings.HasFlag) is { } stray)
        {
            throw new UsageException($"--{stray.Name} {reason}.");
        }
    }

    private static Func<Outcome> PlanPaired(Settings settings, Runner runner)
    {
        RunSettings run = settings.Run();
        RefuseFlags(
            settings,
            [Phases, Options.Paths],
            "does not go with --paired, whose size is --pairs or --target-error"
        );
        RefuseFlags(
            settings,
            [Options.OmegaE, Options.Diffusion, Options.Sensitivity],
            "does not go with --paired, which measures it"
        );
        if (run.Model != ModelKind.Full || (settings.Has(Kicks) && settings.Get(Kicks).Length > 1))
        {
            throw new UsageException("--paired kicks the full model, by one size of --kicks.");
        }

        var options = new PairedOptions
        {
            Kick = settings.Has(Kicks) ? Math.Abs(settings.Get(Kicks)[0]) : null,
            Pairs = settings.Has(Options.Pairs) ? settings.Get(Options.Pairs) : null,
        };
        options = settings.Has(Options.TargetError)
            ? options with
            {
                TargetError = settings.Get(Options.TargetError),
            }
            : options;
        return () => Present(new PairedResponse(run, options, runner), runner.TheoriesOf(run.Problem));
    }

    private static Outcome Present(PairedResponse response, Theories theories)
    {
        MeasuredPhase measured = response.Measured;
        PhaseProfile profile = measured.Profile;
        var summary = new Summary
        {
            { "delta_c", response.CriticalDetuning },
            { "z_mean", response.Mean },
            { "harmonics", measured.Harmonics.Count - 1 },
            { "omega_e", measured.Frequency },
            { "D_e", measured.Diffusion },
            { "period_cv", response.PeriodVariation },
            { "slope_inphase", response.SlopeAt(0) },
            { "slope_antiphase", response.SlopeAt(Math.PI) },
            { "kick", response.Kick },
            { "wait", response.Wait },
            { "pairs", response.Pairs },
        };
        Table[] Tables() =>
            [
                PairedTables.Sensitivity(ResponsePicture.Points, response),
                PairedTables.Harmonics(ResponsePicture.Harmonics, response),
                PairedTables.Orbit(ResponsePicture.Orbit, measured, theories.Variables),
                CommonTables.Couplings(ResponsePicture.Couplings, profile),
            ];

        return new Outcome(summary, response.Diagnostics, Tables) { Measured = measured };
    }

    private static Outcome Present(KickResponse response, Theories theories)
    {
        var summary = new Summary
        {
            { "sigma_slope", response.Slope },
            { "sigma_intercept", response.Intercept },
            { "D_e", response.Diffusion },
        };

        // The kicks are read in spikes, so a Z in bursts must not be drawn over them.
        HybridCycle? Cycle() => theories.SpikesPerCycle == 1 ? theories.Cycle.Value : null;
        Table[] Tables() =>
            [
                CommonTables.Kicks(ResponsePicture.Points, response),
                CommonTables.Sensitivity(ResponsePicture.Adjoint, Cycle(), theories.Input),
                new Table(ResponsePicture.Spreads, "kick", "sigma_g", "sigma_g_se").AddRows(response.Spreads, spread =>
                    [spread.Kick, spread.Deviation.Value, spread.Deviation.StandardError]
                ),
            ];

        return new Outcome(summary, response.Diagnostics, Tables);
    }
}
