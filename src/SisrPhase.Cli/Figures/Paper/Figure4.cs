using SisrPhase.Cli.Tables;
using SisrPhase.Experiments;
using SisrPhase.Phase;
using static SisrPhase.Cli.Figures.Figure4Picture;

namespace SisrPhase.Cli.Figures;

/// <summary>Fig. 4: two coupled neurons. Γ_d, and their phase difference at two coupling strengths.</summary>
internal sealed class Figure4 : Figure
{
    public override string Id => "4";

    public override string Caption =>
        "Two identical neurons coupled through y. (a) The coupling function Γ_d with its stable and unstable zeros. "
        + "(b), (c) The phase difference of 100 pairs from uniform initial phases, and its distribution over all "
        + "pairs for 400 ≤ t ≤ 500, against Eq. (9) evolved over the same time and at its stationary state.";

    public override Picture Picture => new Figure4Picture();

    public override Table[] Describe(Table labels, Study study) =>
        [labels.Add("mu", study.Scales.Coupling).Add("time", study.Scales.Time)];

    public override IReadOnlyList<Table> Compute(Study study)
    {
        CouplingFunction gamma = study.Profile.Coupling().Antisymmetric();
        IReadOnlyList<LockedState> states = gamma.LockedStates(detuning: 0);
        IEnumerable<double> unstable = states.Where(state => !state.IsStable).Select(state => Math.Abs(state.Phase));
        double trough = unstable.DefaultIfEmpty(Math.PI / 2).Min();
        var numbers = new Numbers(Figure4Picture.Summary)
        {
            { "slope_inphase", gamma.Derivative().At(0) },
            { "slope_antiphase", gamma.Derivative().At(Math.PI) },
        };
        List<Table> tables =
        [
            new Table(Gamma, "phi", "gamma_d").AddRows(CommonTables.Turn, phi => [phi, gamma.At(phi)]),
            StateTable(states),
        ];
        foreach (Strength strength in Strengths)
        {
            double mu = Scales.Times(strength.Factor, study.Scales.Coupling);
            CoupledRun run = study.Pairs(study.Model, mu);
            PairPrediction prediction = study.PredictPairs(study.Model, mu);
            tables.Add(CommonTables.Series(strength.Series, run.Times, run.Paths));
            tables.Add(CommonTables.PairDensity(strength.Histogram, run));
            tables.Add(PredictionTable(strength.Prediction, prediction));
            AddNumbers(numbers, strength.Key, run, prediction, trough);
        }

        return [.. tables, numbers.Table];
    }

    // A state at π is also listed at −π, as the picture shows both ends.
    private static Table StateTable(IReadOnlyList<LockedState> states)
    {
        IEnumerable<LockedState> atFarEnd = states
            .Where(state => state.Phase > Math.PI - 1e-6)
            .Select(state => state with { Phase = -Math.PI });
        return new Table(States, "phi", "stable").AddRows(states.Concat(atFarEnd), state =>
            [state.Phase, state.IsStable]
        );
    }

    private static Table PredictionTable(string name, PairPrediction prediction) =>
        new Table(name, "phi", "evolved", "stationary").AddRows(Enumerable.Range(0, AveragedEquation.Cells), cell =>
            [AveragedEquation.CellCentre(cell), prediction.Density[cell], prediction.StationaryDensity[cell]]
        );

    private static void AddNumbers(
        Numbers numbers,
        string key,
        CoupledRun run,
        PairPrediction prediction,
        double trough
    )
    {
        const double midway = Math.PI / 2;
        numbers.Add($"antiphase_share_{key}", run.AntiphaseShare);
        numbers.Add($"predicted_share_{key}", prediction.AntiphaseShare);
        numbers.Add($"stationary_share_{key}", prediction.StationaryAntiphaseShare);
        numbers.Add($"total_variation_{key}", run.DistanceTo(prediction));
        numbers.Add($"density_inphase_{key}", run.DensityNear(0));
        numbers.Add($"density_antiphase_{key}", run.DensityNear(Math.PI));
        numbers.Add($"density_trough_{key}", run.DensityNear(trough));
        numbers.Add($"density_midway_{key}", run.DensityNear(midway));
        numbers.Add($"density_between_{key}", run.DensityNear((midway + trough) / 2));
    }
}
