using SisrPhase.Cli.Input;
using SisrPhase.Cli.Tables;
using SisrPhase.Experiments;
using SisrPhase.Model;
using SisrPhase.Phase;
using static SisrPhase.Cli.Figures.Figure3Picture;

namespace SisrPhase.Cli.Figures;

/// <summary>Fig. 3: periodic forcing. Γ_p, locking, drift, and phase slips in three models.</summary>
internal sealed class Figure3 : Figure
{
    public override string Id => "3";

    public override string Caption =>
        "Periodic forcing at μ = 0.05. (a) The coupling function Γ_p; a locked state lies where it equals −Δ. "
        + "(b) Locking at Δ = ±0.5 and (c) drift at Δ = ±2: simulated mean ± one standard deviation, against Eq. (7) "
        + "without noise. (d)–(f) Phase slips at Δ = 1.2 in the neuron, the averaged equation and the phase equation "
        + "before averaging. Solid and dashed lines are the stable and unstable locked states; insets show 100 "
        + "realisations.";

    public override Picture Picture => new Figure3Picture();

    public override Table[] Describe(Table labels, Study study) =>
        [labels.Add("mu", study.Force).Add("detuning", study.Scales.Detuning)];

    public override IReadOnlyList<Table> Compute(Study study) => new Work(study).Tables();

    /// <summary>Every run adds to the locked states and to the numbers.</summary>
    private sealed class Work(Study study)
    {
        private readonly Detunings detunings = Detunings.In(study.Scales.Detuning);
        private readonly Table states = new(States, "detuning", "phi", "stable");
        private readonly Numbers numbers = new(Figure3Picture.Summary);

        // The reductions are cheap, and with more paths their errors add little to the neuron's in a comparison.
        private int SlippingPaths(ModelKind model) => study.Paths(model.HasStates() ? 768 : 2048, whenQuick: 128);

        public List<Table> Tables()
        {
            CouplingFunction gamma = study.Profile.Forcing();
            numbers.Add("delta_c", gamma.Maximum().Value);
            return
            [
                new Table(Gamma, "phi", "gamma_p").AddRows(CommonTables.Turn, phi => [phi, gamma.At(phi)]),
                states,
                BothSigns(Locking, detunings.Locking, key: "05"),
                BothSigns(Drift, detunings.Drifting, key: "2"),
                .. SlipsOfNeuron(),
                .. SlipsOfReduction('e', ModelKind.Averaged),
                .. SlipsOfReduction('f', ModelKind.Phase),
                numbers.Table,
            ];
        }

        private static Table[] SlipTables(char letter, ModelKind model, ForcedRun run) =>
            [
                new Table(MeanTable(letter), "model", "t", "phi_mean", "phi_sd").AddRows(
                    run.Times.Zip(run.Mean, run.Deviation),
                    at => [Options.NameOf(model), at.First, at.Second, at.Third]
                ),
                CommonTables.Series(PathTable(letter), run.Times, run.Paths),
            ];

        private Table BothSigns(string name, double size, string key)
        {
            var table = new Table(name, "detuning", "t", "phi_mean", "phi_sd", "phi_noiseless");
            foreach ((double detuning, string sign) in new[] { (size, "plus"), (-size, "minus") })
            {
                ForcedRun run = study.Forced(study.Model, detuning, study.Paths(128), duration: 200);
                ForcingPrediction prediction = Compare(sign + key, detuning, run);
                IReadOnlyList<double> times = run.Times;
                IReadOnlyList<double> mean = run.Mean;
                IReadOnlyList<double> deviation = run.Deviation;
                double[] noiseless = prediction.Equation!.Noiseless(start: 0, times[^1], times.Count - 1);
                for (int at = 0; at < times.Count; at++)
                {
                    table.Add(detuning, times[at], mean[at], deviation[at], noiseless[at]);
                }
            }

            return table;
        }

        private Table[] SlipsOfNeuron()
        {
            ForcedRun run = Slipping(study.Model, "spread_plus12");
            Compare("plus12", detunings.Slipping, run);
            var advance = new Estimate(
                run.Mean[^1] - run.LockedPhase.Value,
                run.Deviation[^1] / Math.Sqrt(SlippingPaths(study.Model))
            );
            numbers.Add("slips_plus12", advance.Times(1 / Math.Tau));
            return SlipTables('d', study.Model, run);
        }

        private Table[] SlipsOfReduction(char letter, ModelKind model)
        {
            ForcedRun run = Slipping(model, $"spread_plus12_{Options.NameOf(model)}");
            numbers.Add($"drift_plus12_{Options.NameOf(model)}", run.Drift);
            return SlipTables(letter, model, run);
        }

        // Runs a model just inside the locking range, and notes how far its paths spread.
        private ForcedRun Slipping(ModelKind model, string spreadKey)
        {
            ForcedRun run = study.Forced(model, detunings.Slipping, SlippingPaths(model), duration: 500);
            double spread = run.Deviation[^1];
            numbers.Add(spreadKey, new Estimate(spread, spread / Math.Sqrt(2 * (SlippingPaths(model) - 1))));
            return run;
        }

        // Notes what a run found beside what Eq. (7) predicts.
        private ForcingPrediction Compare(string key, double detuning, ForcedRun run)
        {
            ForcingPrediction prediction = study.PredictForced(study.Model, detuning);
            states.AddRows(prediction.LockedStates, state => [detuning, state.Phase, state.IsStable]);
            numbers.Add($"drift_{key}", run.Drift);
            numbers.Add($"locked_phase_{key}", run.LockedPhase);
            numbers.Add($"coherence_{key}", run.Coherence);
            numbers.Add($"predicted_drift_{key}", prediction.Drift);
            numbers.Add($"predicted_phase_{key}", prediction.StablePhase);
            return prediction;
        }
    }
}
