using ScottPlot;
using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Tables;
using SisrPhase.Escape;
using SisrPhase.Experiments;
using SisrPhase.Model;
using SisrPhase.Phase;

namespace SisrPhase.Cli.Figures;

/// <summary>Our extension: the full simulation, the paper's theory and the kinetic theory, side by side.</summary>
internal sealed class FigureKinetic : Figure
{
    private const string Jumps = "figurekinetic_a_jumps";
    private const string Rhythms = "figurekinetic_bc_noise";
    private const string Direct = "figurekinetic_d_direct";
    private const string Adjoint = "figurekinetic_d_adjoint";
    private const string Smooth = "figurekinetic_d_kinetic";
    private const string Locking = "figurekinetic_e_locking";
    private const string Pairs = "figurekinetic_f_pairs";
    private const double Mu = 0.1;
    private const double Kick = 0.05;

    public override string Id => "kinetic";

    public override string Caption =>
        "The kinetic theory, which is our extension and no part of the paper. (a) Densities of the two jump positions, as |y|. (b), (c) Frequency and phase diffusion against the noise. (d) Phase sensitivity, against kicks of δ = 0.05. (e) The locked phase against the detuning at μ = 0.05. (f) The phase difference of two neurons at μ = 0.1, for 400 ≤ t ≤ 500. In (e) and (f) the kinetic curves are simulations of the jump process. Bars are standard errors.";

    public override IReadOnlyList<string> TableNames => [Jumps, Rhythms, Direct, Adjoint, Smooth, Locking, Pairs, SummaryName];

    public override IReadOnlyList<Table> Compute(Study study)
    {
        Runner runner = study.Runner;
        KineticTheory theory = runner.Kinetic(study.Neuron);
        SlowCycle cycle = runner.Matching(study.Neuron).Cycle;
        CoupledRun jumping = study.Pairs(ModelKind.Jump, Mu);
        double[] paper = [.. study.PairEquation(ModelKind.Full, Mu).EvolvedDensity(400, 500).Chunk(AveragedEquation.Cells / CoupledRun.Bins).Select(cells => cells.Average())];
        return
        [
            JumpTable(study, theory),
            NoiseTable(study),
            new Table(Direct, "theta", "z_y", "z_y_se").AddRows(study.Kicks(ModelKind.Full).Points.Where(point => point.Kick == Kick), at => [at.Phase, at.Sensitivity.Value, at.Sensitivity.StandardError]),
            CommonTables.Sensitivity(Adjoint, runner.Adjoint(study.Neuron)),
            new Table(Smooth, "theta", "z_y", "z_y_finite_kick").AddRows(
                Enumerable.Range(0, 600).Select(i => Math.Tau * i / 600).Select(theta => (Phase: theta, On: theta < cycle.JumpPhase ? Branch.Left : Branch.Right, cycle.State(theta).Y)),
                at => [at.Phase, theory.Sensitivity(at.On, at.Y), (theory.Phase(at.On, at.Y + Kick) - theory.Phase(at.On, at.Y)) / Kick]),
            LockingTable(study),
            new Table(Pairs, "phi", "full", "full_se", "paper", "kinetic").AddRows(
                study.Pairs(ModelKind.Full, Mu).Density.Zip(jumping.Density).Index(),
                bin => [CoupledRun.BinCentre(bin.Index), bin.Item.First.Value, bin.Item.First.StandardError, paper[bin.Index], bin.Item.Second.Value]),
            Summarise(("omega_e_kinetic", theory.Frequency), ("D_e_kinetic", theory.Diffusion), ("antiphase_share_jump", jumping.AntiphaseShare)),
        ];
    }

    public override Sheet Draw(IReadOnlyDictionary<string, Table> tables)
    {
        var sheet = new Sheet(1150, 740);
        Panel Cell(int index, string xLabel, string yLabel) => sheet.Add(78 + (378 * (index % 3)), 35 + (365 * (index / 3)), 295, 285, xLabel, yLabel, $"{(char)('a' + index)}");
        static Panel Compare(Panel panel, Table table, double[] x, string prefix = "", bool named = true) => panel
            .Line(x, table[prefix + "paper"], Ink.Blue, named ? "Paper's theory" : "", pattern: LinePattern.Dashed)
            .Line(x, table[prefix + "kinetic"], Ink.Vermilion, named ? "Kinetic theory" : "")
            .Points(x, table[prefix + "full"], Ink.Black, named ? "Full simulation" : "", table[prefix + "full_se"], size: 4.5f);

        Panel densities = Cell(0, "|y| at the jump", "Density");
        foreach (string branch in (string[])["left", "right"])
        {
            Table own = tables[Jumps].Where("branch", branch);
            Compare(densities, own, [.. own["y"].Select(Math.Abs)], named: branch == "left");
        }

        densities.Limits(top: 1.4 * tables[Jumps]["full"].Max()).Title = "Left jump (nearer 0) and right jump";
        Compare(Cell(1, "D", "ω_{e}"), tables[Rhythms], tables[Rhythms]["noise"], "omega_e_").Legend(Alignment.UpperLeft);
        Compare(Cell(2, "D", "D_{e}"), tables[Rhythms], tables[Rhythms]["noise"], "D_e_").Legend(Alignment.UpperLeft);
        Cell(3, "θ", "Z_{y}(θ)").Line(tables[Adjoint]["theta"], tables[Adjoint]["z_y"], Ink.Blue, "Paper's theory", pattern: LinePattern.Dashed)
            .Line(tables[Smooth]["theta"], tables[Smooth]["z_y"], Ink.Vermilion, "Kinetic theory")
            .Line(tables[Smooth]["theta"], tables[Smooth]["z_y_finite_kick"], Ink.Green, $"Kinetic, δ = {Kick}", 1.2f)
            .Points(tables[Direct]["theta"], tables[Direct]["z_y"], Ink.Black, "Full simulation", tables[Direct]["z_y_se"], size: 4.5f)
            .Limits(-0.1, Math.Tau + 0.1).PhaseTicks().Legend(Alignment.LowerLeft);
        Compare(Cell(4, "Δ", "Locked phase"), tables[Locking], tables[Locking]["detuning"]).Legend(Alignment.UpperLeft);
        Compare(Cell(5, "φ", "Density"), tables[Pairs], tables[Pairs]["phi"]).Limits(-Math.PI, Math.PI, top: 1.4 * tables[Pairs]["paper"].Max()).PhaseTicks();
        return sheet;
    }

    private static Table JumpTable(Study study, KineticTheory theory)
    {
        FreeRun free = study.Free(ModelKind.Full);
        FirstPassage passage = study.Runner.Passage(study.Neuron);
        var table = new Table(Jumps, "branch", "y", "full", "full_se", "paper", "kinetic");
        foreach ((Branch branch, JumpPositions positions) in new[] { (Branch.Left, free.Left), (Branch.Right, free.Right) })
        {
            (double[] edges, double[] density) = positions.Histogram();
            double[] kinetic = theory.JumpDensity(branch, edges);
            double width = edges[1] - edges[0];
            table.AddRows(
                density.Select((value, i) => (Y: edges[i] + (width / 2), Full: value, Kinetic: kinetic[i])),
                bin => [branch.Name(), bin.Y, bin.Full, Math.Sqrt(bin.Full / (positions.Count * width)), passage.Density(branch, bin.Y), bin.Kinetic]);
        }

        return table;
    }

    private static Table NoiseTable(Study study) =>
        new Table(Rhythms, "noise", "omega_e_full", "omega_e_full_se", "omega_e_paper", "omega_e_kinetic", "D_e_full", "D_e_full_se", "D_e_paper", "D_e_kinetic").AddRows(
            [0.005, 0.01, 0.015, 0.02, 0.03, 0.04, 0.05],
            noise =>
            {
                var neuron = new Neuron(study.Neuron.A, study.Neuron.Epsilon, noise);
                FreeRun free = study.Runner.Free(study.Run($"noise {noise}", ModelKind.Full, study.Size(128), study.Quick ? 60 : 400) with { Neuron = neuron });
                FirstPassage? paper = NoAnswerException.OrNull(() => study.Runner.Passage(neuron));
                KineticTheory? kinetic = NoAnswerException.OrNull(() => study.Runner.Kinetic(neuron));
                return
                [
                    noise, free.Frequency?.Value, free.Frequency?.StandardError, paper?.MeanFrequency, kinetic?.Frequency,
                    free.Diffusion?.Value, free.Diffusion?.StandardError, paper?.Diffusion, kinetic?.Diffusion,
                ];
            });

    private static Table LockingTable(Study study) => new Table(Locking, "detuning", "full", "full_se", "paper", "kinetic").AddRows(
        study.Quick ? (double[])[-0.75, -0.5, 0, 0.5, 0.75] : [-0.75, -0.5, -0.25, 0, 0.25, 0.5, 0.75],
        detuning =>
        {
            Estimate full = study.Forced(ModelKind.Full, detuning, study.Size(128), 200).LockedPhase;
            double? paper = study.Runner.Profile(study.Neuron).Forcing().LockedStates(detuning).Where(state => state.IsStable).Select(state => (double?)state.Phase).FirstOrDefault();
            return [detuning, full.Value, full.StandardError, paper, study.Forced(ModelKind.Jump, detuning, study.Size(512), 200).LockedPhase.Value];
        });
}
