using ScottPlot;
using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Tables;
using SisrPhase.Experiments;
using SisrPhase.Phase;

namespace SisrPhase.Cli.Figures;

/// <summary>Fig. 4: two coupled neurons. Γ_d, and the phase difference over time and in distribution at two coupling strengths.</summary>
internal sealed class Figure4 : Figure
{
    private const string Gamma = "figure4a_coupling";
    private const string States = "figure4a_locked_states";

    private static readonly (string Letter, double Mu, string Key)[] Strengths = [("b", 0.05, "mu005"), ("c", 0.1, "mu01")];

    public override string Id => "4";

    public override string Caption =>
        "Two identical neurons coupled through y. (a) The coupling function Γ_d with its stable and unstable zeros. (b), (c) The phase difference of 100 pairs from uniform initial phases, and its distribution over all pairs for 400 ≤ t ≤ 500, against Eq. (9) evolved over the same time and at its stationary state.";

    public override IReadOnlyList<string> TableNames =>
        [Gamma, States, .. Strengths.SelectMany(at => new[] { Series(at.Letter), Histogram(at.Letter), Prediction(at.Letter) }), SummaryName];

    public override IReadOnlyList<Table> Compute(Study study)
    {
        CouplingFunction gamma = study.Runner.Profile(study.Neuron).Coupling().Antisymmetric();
        IReadOnlyList<LockedState> states = gamma.LockedStates(0);
        double trough = states.Where(state => !state.IsStable).Select(state => Math.Abs(state.Phase)).DefaultIfEmpty(Math.PI / 2).Min();
        List<Table> tables =
        [
            new Table(Gamma, "phi", "gamma_d").AddRows(CommonTables.Turn, phi => [phi, gamma.At(phi)]),
            new Table(States, "phi", "stable").AddRows(states.Concat(states.Where(state => state.Phase > Math.PI - 1e-6).Select(state => state with { Phase = -Math.PI })), state => [state.Phase, state.IsStable]),
        ];
        List<(string, object?)> summary = [("slope_inphase", gamma.Derivative().At(0)), ("slope_antiphase", gamma.Derivative().At(Math.PI))];
        foreach ((string letter, double mu, string key) in Strengths)
        {
            CoupledRun run = study.Pairs(study.Model, mu);
            AveragedEquation equation = study.PairEquation(study.Model, mu);
            (double[] evolved, double[] stationary) = (equation.EvolvedDensity(400, 500), equation.StationaryDensity());
            tables.Add(CommonTables.Series(Series(letter), run.Times, run.Paths));
            tables.Add(CommonTables.PairDensity(Histogram(letter), run));
            tables.Add(new Table(Prediction(letter), "phi", "evolved", "stationary").AddRows(evolved.Index(), cell => [AveragedEquation.CellCentre(cell.Index), cell.Item, stationary[cell.Index]]));
            summary.AddRange(
            [
                ($"antiphase_share_{key}", run.AntiphaseShare), ($"predicted_share_{key}", CoupledRun.AntiphaseShareOf(evolved)),
                ($"stationary_share_{key}", CoupledRun.AntiphaseShareOf(stationary)), ($"total_variation_{key}", run.DistanceTo(evolved)),
                ($"density_inphase_{key}", run.DensityNear(0)), ($"density_antiphase_{key}", run.DensityNear(Math.PI)), ($"density_trough_{key}", run.DensityNear(trough)),
                ($"density_midway_{key}", run.DensityNear(Math.PI / 2)), ($"density_between_{key}", run.DensityNear(((Math.PI / 2) + trough) / 2)),
            ]);
        }

        return [.. tables, Summarise(summary)];
    }

    public override Sheet Draw(IReadOnlyDictionary<string, Table> tables)
    {
        var sheet = new Sheet(1150, 620);
        Panel first = sheet.Add(75, 35, 320, 530, "φ", "Γ_{d}(φ)", "a").Level(0, Ink.Grey).Line(tables[Gamma]["phi"], tables[Gamma]["gamma_d"], Ink.Black, width: 2);
        foreach (bool stable in (bool[])[true, false])
        {
            double[] phases = tables[States].Where("stable", stable)["phi"];
            first.Points(phases, new double[phases.Length], Ink.Vermilion, stable ? "Stable" : "Unstable", shape: stable ? MarkerShape.FilledCircle : MarkerShape.OpenCircle, size: 9);
        }

        first.Limits(-1.05 * Math.PI, 1.05 * Math.PI).PhaseTicks();
        foreach ((int row, (string letter, double mu, _)) in Strengths.Index())
        {
            (Table series, Table bars, Table curve) = (tables[Series(letter)], tables[Histogram(letter)], tables[Prediction(letter)]);
            sheet.Add(485, 35 + (305 * row), 360, 225, "t", "φ", letter).PairSeries(series).Titled($"μ = {mu}");
            sheet.Add(900, 35 + (305 * row), 230, 225, "Density", "")
                .Bars(bars["phi"], bars["density"], Ink.Green, "Simulated", sideways: true)
                .Line(curve["evolved"], curve["phi"], Ink.Purple, "Eq. (9), evolved", 2.2f)
                .Line(curve["stationary"], curve["phi"], Ink.Black, "Eq. (9), stationary", 1, LinePattern.Dashed)
                .Limits(0, 1.1 * curve["stationary"].Concat(bars["density"]).Max(), -Math.PI, Math.PI).PhaseTicks(vertical: true).Title = "400 ≤ t ≤ 500";
        }

        return sheet;
    }

    private static string Series(string letter) => $"figure4{letter}_paths";

    private static string Histogram(string letter) => $"figure4{letter}_histogram";

    private static string Prediction(string letter) => $"figure4{letter}_prediction";
}
