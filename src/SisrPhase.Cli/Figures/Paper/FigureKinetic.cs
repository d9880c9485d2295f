using SisrPhase.Cli.Tables;
using SisrPhase.Escape;
using SisrPhase.Experiments;
using SisrPhase.Model;
using SisrPhase.Phase;
using static SisrPhase.Cli.Figures.FigureKineticPicture;

namespace SisrPhase.Cli.Figures;

/// <summary>Our extension: the full simulation, the paper's theory and the kinetic theory, side by side.</summary>
internal sealed class FigureKinetic : Figure
{
    private const double Mu = 0.1;

    public override string Id => "kinetic";

    public override string Caption =>
        "The kinetic theory, which is our extension and no part of the paper. (a) Densities of the two jump "
        + "positions, as |y|. (b), (c) Frequency and phase diffusion against the noise. (d) Phase sensitivity, "
        + "against kicks of δ = 0.05. (e) The locked phase against the detuning at μ = 0.05. (f) The phase difference "
        + "of two neurons at μ = 0.1, for 400 ≤ t ≤ 500. In (e) and (f) the kinetic curves are simulations of the "
        + "jump process. Bars are standard errors.";

    public override Picture Picture => new FigureKineticPicture();

    public override Warning? WhyNot(RunSettings settings, Runner runner) =>
        settings.Equations is null
            ? null
            : new(
                WarningCode.NoAnswer,
                "It varies the noise of the built-in neuron.",
                $"For a --system, use sisr sweep simulate --theory."
            );

    public override IReadOnlyList<Table> Compute(Study study)
    {
        KineticTheory theory = study.Theories.Kinetic.Value;
        SlowCycle cycle = study.Theories.Matching.Value.Cycle;
        study.Note(theory.Diagnostics);
        var numbers = new Numbers(FigureKineticPicture.Summary)
        {
            { "omega_e_kinetic", theory.Frequency },
            { "D_e_kinetic", theory.Diffusion },
            { "antiphase_share_jump", study.Pairs(ModelKind.Jump, Mu).AntiphaseShare },
        };
        return
        [
            JumpTable(study, theory),
            NoiseTable(study),
            DirectTable(study),
            CommonTables.Sensitivity(Adjoint, study.Theories.Cycle.Value, study.Theories.Input),
            SmoothTable(theory, cycle),
            LockingTable(study),
            PairTable(study),
            numbers.Table,
        ];
    }

    private static Table JumpTable(Study study, KineticTheory theory)
    {
        FirstPassage passage = study.Theories.Passage.Value;
        var table = new Table(Jumps, "branch", "y", "full", "full_se", "paper", "kinetic");
        foreach (Branch branch in CommonTables.Branches)
        {
            JumpPositions positions = study.Free(ModelKind.Full).From(branch);
            (double[] edges, double[] density) = positions.Histogram();
            double[] kinetic = theory.JumpDensity(branch, edges);
            double width = edges[1] - edges[0];
            for (int bin = 0; bin < density.Length; bin++)
            {
                double y = edges[bin] + (width / 2);
                double error = Math.Sqrt(density[bin] / (positions.Count * width));
                table.Add(branch.Name(), y, density[bin], error, passage.Density(branch, y), kinetic[bin]);
            }
        }

        return table;
    }

    private static Table NoiseTable(Study study)
    {
        string[] sources = ["full", "full_se", "paper", "kinetic"];
        var table = new Table(
            Rhythms,
            ["noise", .. sources.Select(source => $"omega_e_{source}"), .. sources.Select(source => $"D_e_{source}")]
        );
        foreach (double noise in (double[])[0.005, 0.01, 0.015, 0.02, 0.03, 0.04, 0.05])
        {
            Problem neuron = study.Problem.WithParameter("noise", noise);
            RunSettings run = study.Run($"noise {noise}", ModelKind.Full, study.Size(128), study.Quick ? 60 : 400);
            var free = new FreeRun(run with { Problem = neuron }, study.Runner);
            FirstPassage? paper = study.Runner.TheoriesOf(neuron).Passage.OrNull;
            KineticTheory? kinetic = study.Runner.TheoriesOf(neuron).Kinetic.OrNull;
            study.Note(
                free.Diagnostics.Concat(kinetic?.Diagnostics ?? []).Select(one => one.Within($"At a noise of {noise}"))
            );
            object?[] frequencies =
            [
                free.Frequency?.Value,
                free.Frequency?.StandardError,
                paper?.MeanFrequency,
                kinetic?.Frequency,
            ];
            object?[] diffusions =
            [
                free.Diffusion?.Value,
                free.Diffusion?.StandardError,
                paper?.Diffusion,
                kinetic?.Diffusion,
            ];
            table.Add([noise, .. frequencies, .. diffusions]);
        }

        return table;
    }

    private static Table DirectTable(Study study) =>
        new Table(Direct, "theta", "z_y", "z_y_se").AddRows(
            study.Kicks(ModelKind.Full).Points.Where(point => point.Kick == Kick),
            point => [point.Phase, point.Sensitivity.Value, point.Sensitivity.StandardError]
        );

    private static Table SmoothTable(KineticTheory theory, SlowCycle cycle)
    {
        const int points = 600;
        var table = new Table(Smooth, "theta", "z_y", "z_y_finite_kick");
        for (int point = 0; point < points; point++)
        {
            double theta = Math.Tau * point / points;
            Branch branch = theta < cycle.JumpPhase ? Branch.Left : Branch.Right;
            double y = cycle.State(theta).Y;
            double shift = theory.Phase(branch, y + Kick) - theory.Phase(branch, y);
            table.Add(theta, theory.Sensitivity(branch, y), shift / Kick);
        }

        return table;
    }

    private static Table LockingTable(Study study)
    {
        double[] detunings = study.Quick ? [-0.75, -0.5, 0, 0.5, 0.75] : [-0.75, -0.5, -0.25, 0, 0.25, 0.5, 0.75];
        var table = new Table(Locking, "detuning", "full", "full_se", "paper", "kinetic");
        foreach (double detuning in detunings)
        {
            // Toward the tongue's edge the phase relaxes more slowly.
            double duration = Math.Abs(detuning) > 0.5 ? 400 : 200;
            Estimate full = study.Forced(ModelKind.Full, detuning, study.Size(128), duration).LockedPhase;
            Estimate jump = study.Forced(ModelKind.Jump, detuning, study.Size(512), duration).LockedPhase;
            double? paper = study.PredictForced(ModelKind.Full, detuning).StablePhase;
            table.Add(detuning, full.Value, full.StandardError, paper, jump.Value);
        }

        return table;
    }

    private static Table PairTable(Study study)
    {
        IReadOnlyList<Estimate> full = study.Pairs(ModelKind.Full, Mu).Density;
        IReadOnlyList<Estimate> jump = study.Pairs(ModelKind.Jump, Mu).Density;
        IReadOnlyList<double> cells = study.PredictPairs(ModelKind.Full, Mu).Density;
        double[] paper = [.. cells.Chunk(AveragedEquation.Cells / CoupledRun.Bins).Select(bin => bin.Average())];
        return new Table(Pairs, "phi", "full", "full_se", "paper", "kinetic").AddRows(
            Enumerable.Range(0, CoupledRun.Bins),
            bin => [CoupledRun.BinCentre(bin), full[bin].Value, full[bin].StandardError, paper[bin], jump[bin].Value]
        );
    }
}
