using SisrPhase.Cli.Figures;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;
using SisrPhase.Experiments;
using SisrPhase.Model;
using SisrPhase.Phase;

namespace SisrPhase.Cli.Commands;

internal sealed class CoupledVerb : ComputingVerb
{
    // With a path for every four pairs, the error of D_e moves the prediction by less than the histogram's own error.
    // Fewer paths than fill one block would save no time.
    private const int PairsPerCalibrationPath = 4;
    private const int FewestCalibrationPaths = 64;

    private static readonly DefaultCount PairCount = new(Options.Pairs, 256, 64);
    private static readonly DefaultDuration Duration = new(500, 500);

    public override string Name => "coupled";

    public override string Description =>
        "Pairs of identical oscillators: the density of their phase difference (Eqs. 8, 9).";

    public override string Example => "sisr coupled --mu 0.1 --pairs 256 --duration 500";

    public override IReadOnlyList<DefaultSize> Sizes => [PairCount, Duration];

    public override Picture Picture => new CoupledPicture();

    protected override IReadOnlyList<Option> Inputs =>
        [
            .. Options.OfSimulation,
            Options.Mu,
            .. CouplingOptions.OfRun,
            Options.Pairs,
            Options.Duration,
            .. Options.OfPhaseModel,
        ];

    protected override Func<Outcome> PlanOwn(Settings settings, Batch batch, FileSet? files)
    {
        RunSettings run = settings.Run() with
        {
            Paths = PairCount.In(settings),
            Duration = Duration.In(settings, batch.Runner),
        };
        Coupling coupling = CouplingOptions.For(settings, run, graph: null, batch.Runner);
        Lazy<CoupledRun> coupled = batch.Coupled(run, coupling);
        Outcome Conclude()
        {
            RunSettings predicted = ForPrediction(run, batch.Runner) with { Duration = coupled.Value.Duration };
            (PairPrediction? prediction, IEnumerable<Warning> doubts) = Predict(predicted, coupling, batch.Runner);
            CoupledRun compared = prediction is null ? coupled.Value : coupled.Value.ComparedWith(prediction);
            return Present(compared, prediction, doubts) with { Cycle = CycleOfModel(run, batch.Runner) };
        }

        return Conclude;
    }

    // Where a free run is made only to give the prediction its D_e, a small one is enough.
    private static RunSettings ForPrediction(RunSettings run, Runner runner)
    {
        bool isOnlyUse =
            run.Model == ModelKind.Full
            && runner.Resolve(run.Problem).Cycle == CycleKind.Hybrid
            && new PhaseReduction(run, runner).Sensitivity != Sensitivity.Measured;
        int paths = Math.Max(run.Paths / PairsPerCalibrationPath, FewestCalibrationPaths);
        return isOnlyUse ? run with { CalibrationPaths = Math.Min(paths, run.CalibrationPaths) } : run;
    }

    private static Outcome Present(CoupledRun coupled, PairPrediction? prediction, IEnumerable<Warning> doubts)
    {
        Table[] Tables() =>
            [
                CommonTables.PairDensity(CoupledPicture.Density, coupled),
                CommonTables.Series(CoupledPicture.Series, coupled.Times, coupled.Paths),
                .. prediction is null ? [] : new[] { TableOf(prediction) },
            ];

        // The run that measures ω_e has the same step, and need not repeat what this one says of it.
        IEnumerable<Warning> ofPrediction = doubts.ExceptBy(coupled.Diagnostics.Select(one => one.Code), one =>
            one.Code
        );
        var summary = new Summary { { "antiphase_share", coupled.AntiphaseShare } };
        return new Outcome(summary, [.. coupled.Diagnostics, .. ofPrediction], Tables)
        {
            Duration = coupled.Duration,
            MovedLevels = coupled.MovedLevels,
            Later = new Summary
            {
                { "predicted_antiphase_share", prediction?.AntiphaseShare },
                { "total_variation", prediction is null ? (Estimate?)null : coupled.DistanceTo(prediction) },
            },
        };
    }

    private static Table TableOf(PairPrediction prediction) =>
        new Table(CoupledPicture.Prediction, "phi", "density", "stationary_density").AddRows(
            prediction.Density.Index(),
            cell => [AveragedEquation.CellCentre(cell.Index), cell.Item, prediction.StationaryDensity[cell.Index]]
        );

    // A run stands without its prediction.
    private static (PairPrediction?, IEnumerable<Warning>) Predict(RunSettings run, Coupling coupling, Runner runner)
    {
        try
        {
            var prediction = new PairPrediction(run, coupling, runner);
            return (prediction, prediction.Diagnostics);
        }
        catch (NoAnswerException none)
        {
            return (null, [none.Refusal.Within("There is no prediction")]);
        }
    }
}
