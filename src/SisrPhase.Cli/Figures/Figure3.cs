using ScottPlot;
using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Tables;
using SisrPhase.Experiments;
using SisrPhase.Model;
using SisrPhase.Phase;

namespace SisrPhase.Cli.Figures;

/// <summary>Fig. 3: periodic forcing. Γ_p, locking, drift, and phase slips in three models.</summary>
internal sealed class Figure3 : Figure
{
    private const string Gamma = "figure3a_coupling";
    private const string States = "figure3a_locked_states";
    private const double Slipping = 1.2;

    private static readonly (string Table, string Letter, double Detuning, string Key)[] Pairs = [("figure3b_locking", "b", 0.5, "05"), ("figure3c_drift", "c", 2, "2")];

    private static readonly (string Letter, ModelKind? Model, string Suffix)[] Slips = [("d", null, ""), ("e", ModelKind.Averaged, "_averaged"), ("f", ModelKind.Phase, "_phase")];

    public override string Id => "3";

    public override string Caption =>
        "Periodic forcing at μ = 0.05. (a) The coupling function Γ_p; a locked state lies where it equals −Δ. (b) Locking at Δ = ±0.5 and (c) drift at Δ = ±2: simulated mean ± one standard deviation, against Eq. (7) without noise. (d)–(f) Phase slips at Δ = 1.2 in the neuron, the averaged equation and the phase equation before averaging. Solid and dashed lines are the stable and unstable locked states; insets show 100 realisations.";

    public override IReadOnlyList<string> TableNames =>
        [Gamma, States, .. Pairs.Select(pair => pair.Table), .. Slips.SelectMany(slip => new[] { MeanTable(slip.Letter), PathTable(slip.Letter) }), SummaryName];

    public override IReadOnlyList<Table> Compute(Study study)
    {
        CouplingFunction gamma = study.Runner.Profile(study.Neuron).Forcing();
        var states = new Table(States, "detuning", "phi", "stable");
        List<Table> tables = [new Table(Gamma, "phi", "gamma_p").AddRows(CommonTables.Turn, phi => [phi, gamma.At(phi)]), states];
        List<(string, object?)> summary = [("delta_c", gamma.Maximum().Value)];
        AveragedEquation Describe(string key, double detuning, ForcedRun run)
        {
            var equation = new AveragedEquation(gamma, Study.ForcingStrength, detuning, study.Rhythm(study.Model).Diffusion);
            IReadOnlyList<LockedState> locked = gamma.LockedStates(detuning);
            states.AddRows(locked, state => [detuning, state.Phase, state.IsStable]);
            summary.AddRange([($"drift_{key}", run.Drift), ($"locked_phase_{key}", run.LockedPhase), ($"coherence_{key}", run.Coherence), ($"predicted_drift_{key}", equation.MeanDrift())]);
            summary.Add(($"predicted_phase_{key}", locked.Where(state => state.IsStable).Select(state => (double?)state.Phase).FirstOrDefault()));
            return equation;
        }

        foreach ((string name, _, double size, string key) in Pairs)
        {
            tables.Add(new Table(name, "detuning", "t", "phi_mean", "phi_sd", "phi_noiseless"));
            foreach (double detuning in (double[])[size, -size])
            {
                ForcedRun run = study.Forced(study.Model, detuning, study.Size(128), 200);
                IReadOnlyList<double> times = run.Times;
                double[] noiseless = Describe((detuning > 0 ? "plus" : "minus") + key, detuning, run).Noiseless(0, times[^1], times.Count - 1);
                tables[^1].AddRows(run.Mean.Zip(run.Deviation).Index(), at => [detuning, times[at.Index], at.Item.First, at.Item.Second, noiseless[at.Index]]);
            }
        }

        int paths = study.Size(512, quick: 128);
        foreach ((string letter, ModelKind? own, string suffix) in Slips)
        {
            ModelKind model = own ?? study.Model;
            ForcedRun run = study.Forced(model, Slipping, paths, 500);
            tables.Add(new Table(MeanTable(letter), "model", "t", "phi_mean", "phi_sd")
                .AddRows(run.Times.Zip(run.Mean, run.Deviation), at => [model.ToString().ToLowerInvariant(), at.First, at.Second, at.Third]));
            tables.Add(CommonTables.Series(PathTable(letter), run.Times, run.Paths));
            summary.Add(($"spread_plus12{suffix}", new Estimate(run.Deviation[^1], run.Deviation[^1] / Math.Sqrt(2 * (paths - 1)))));
            if (own is null)
            {
                Describe("plus12", Slipping, run);
                summary.Add(("slips_plus12", new Estimate(run.Mean[^1] - run.LockedPhase.Value, run.Deviation[^1] / Math.Sqrt(paths)).Times(1 / Math.Tau)));
            }
            else
            {
                summary.Add(($"drift_plus12{suffix}", run.Drift));
            }
        }

        return [.. tables, Summarise(summary)];
    }

    public override Sheet Draw(IReadOnlyDictionary<string, Table> tables)
    {
        var sheet = new Sheet(1150, 740);
        Panel Cell(int index, string xLabel, string yLabel, string letter) => sheet.Add(70 + (378 * (index % 3)), 35 + (365 * (index / 3)), 305, 285, xLabel, yLabel, letter);
        Table states = tables[States];
        Panel first = Cell(0, "φ", "Γ_{p}(φ)", "a").Line(tables[Gamma]["phi"], tables[Gamma]["gamma_p"], Ink.Black, width: 2)
            .Level(-0.5, Ink.Vermilion, "Δ = 0.5", LinePattern.Dashed).Level(0.5, Ink.Blue, "Δ = −0.5", LinePattern.Dashed).Level(-Slipping, Ink.Green, "Δ = 1.2", LinePattern.Dashed);
        foreach (bool stable in (bool[])[true, false])
        {
            Table own = states.Where("stable", stable);
            first.Points(own["phi"], [.. own["detuning"].Select(detuning => -detuning)], Ink.Black, stable ? "Stable" : "Unstable", shape: stable ? MarkerShape.FilledCircle : MarkerShape.OpenCircle, size: 8);
        }

        first.Limits(-Math.PI, Math.PI, top: 1.5 * Quantity(tables, "delta_c")).PhaseTicks().Title = $"Δ_{{c}} = {Quantity(tables, "delta_c"):F4}";
        foreach ((int index, (string name, string letter, double size, _)) in Pairs.Index())
        {
            Panel panel = Cell(1 + index, "t", "φ", letter);
            foreach ((double detuning, Color colour) in new[] { (size, Ink.Vermilion), (-size, Ink.Blue) })
            {
                Table own = tables[name].Where("detuning", detuning);
                panel.Band(own["t"], own["phi_mean"], own["phi_sd"], colour).Line(own["t"], own["phi_mean"], colour, $"Δ = {detuning}".Replace('-', '−'), 1)
                    .Line(own["t"], own["phi_noiseless"], Ink.Black, detuning < 0 ? "Eq. (7), no noise" : "");
            }

            panel.Limits(0, tables[name]["t"].Max(), top: (index == 0 ? 2.3 : 1.2) * tables[name]["phi_mean"].Max()).Legend(Alignment.UpperLeft).Title = index == 0 ? "Locking" : "Drift";
        }

        double top = 1.9 * Slips.Select(slip => tables[MeanTable(slip.Letter)]).Max(table => table["phi_mean"].Zip(table["phi_sd"], (mean, spread) => mean + spread).Max());
        Table locked = states.Where("detuning", Slipping);
        foreach ((int index, (string letter, _, _)) in Slips.Index())
        {
            (Table mean, Table paths) = (tables[MeanTable(letter)], tables[PathTable(letter)]);
            Panel panel = Cell(3 + index, "t", "φ", letter).Band(mean["t"], mean["phi_mean"], mean["phi_sd"], Ink.Green).Line(mean["t"], mean["phi_mean"], Ink.Green, "Mean ± SD");
            foreach ((double phase, string stable) in locked["phi"].Zip(locked.Text("stable")))
            {
                panel.Level(phase, Ink.Black, stable == "true" ? "Stable" : "Unstable", stable == "true" ? LinePattern.Solid : LinePattern.Dashed);
            }

            panel.Limits(0, mean["t"].Max(), -1, top).Title = "Δ = 1.2, " + mean.Text("model")[0] switch
            {
                "full" => "full system, Eq. (6)",
                "averaged" => "averaged, Eq. (7)",
                "phase" => "before averaging, Eq. (5)",
                _ => "jump process",
            };
            Panel inset = sheet.Add(108 + (378 * index), 412, 140, 105, "", "");
            foreach (string column in paths.Columns.Skip(1))
            {
                inset.Line(paths["t"], paths[column], Ink.Green.WithAlpha(0.35), width: 0.5f);
            }

            inset.Limits(0, mean["t"].Max());
        }

        return sheet;
    }

    private static string MeanTable(string letter) => $"figure3{letter}_mean";

    private static string PathTable(string letter) => $"figure3{letter}_paths";
}
