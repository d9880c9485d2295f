using MathNet.Numerics;
using SisrPhase.Cli.Tables;
using SisrPhase.Escape;
using SisrPhase.Experiments;
using SisrPhase.Model;
using static SisrPhase.Cli.Figures.Figure1Picture;

namespace SisrPhase.Cli.Figures;

/// <summary>Fig. 1: noisy paths around the predicted orbit, the jump positions, and the noiseless neuron.</summary>
internal sealed class Figure1 : Figure
{
    private const int DrawnPaths = 6;

    public override string Id => "1";

    public override string Caption =>
        "Noise-induced oscillation. (b) Simulated paths follow the orbit that distance matching predicts, and jump "
        + "before the folds of the nullcline. Without noise the neuron comes to rest at its fixed point (inset), "
        + "if |a| > 1. (a), (c) Simulated jump positions on the left and right branch, against the first-passage "
        + "density.";

    public override Picture Picture => new Figure1Picture();

    public override Warning? WhyNot(RunSettings settings, Runner runner) =>
        runner.TheoriesOf(settings.Problem).Passage.Refusal;

    public override Table[] Describe(Table labels, Study study) =>
        [labels, CommonTables.Curve(SlowNullcline, study.Theories.Plane.Value.SlowNullcline())];

    public override IReadOnlyList<Table> Compute(Study study)
    {
        PhasePlane plane = study.Theories.Plane.Value;
        SlowCycle cycle = study.Theories.Matching.Value.Cycle;
        FirstPassage passage = study.Theories.Passage.Value;
        FreeRun free = study.Free(study.StateModel);

        var noiseless = plane.NoiselessPath();
        (double X, double Y)? rest = plane.FixedPoint;
        var numbers = new Numbers(Figure1Picture.Summary)
        {
            { "omega_h", cycle.Frequency },
            { "y_l", cycle.LeftJump },
            { "y_r", cycle.RightJump },
            { "x_l", plane.X(Branch.Left, cycle.LeftJump) },
            { "x_r", plane.X(Branch.Right, cycle.RightJump) },
            { "peak_l", passage.LeftPeak },
            { "peak_r", passage.RightPeak },
            { "omega_e", free.Frequency },
            { "D_e", free.Diffusion },
            { "period_cv", free.PeriodVariation },
            { "y_l_mean", free.Left.Mean },
            { "y_r_mean", free.Right.Mean },
            { "y_l_sd", free.Left.Deviation },
            { "y_r_sd", free.Right.Deviation },
            { "fptd_distance_l", free.Left.DistanceTo(height => passage.Density(Branch.Left, height)) },
            { "fptd_distance_r", free.Right.DistanceTo(height => passage.Density(Branch.Right, height)) },
            { "x_0", rest?.X },
            { "y_0", rest?.Y },
            {
                "noiseless_end_distance",
                rest is var (x, y) ? double.Hypot(noiseless[^1].X - x, noiseless[^1].Y - y) : null
            },
        };

        var outline = cycle.Outline(100).ToList();
        var everyFourthStep = noiseless.SkipLast(1).Where((_, step) => step % 4 == 0);
        return
        [
            PathTable(study, plane, duration: 2 * cycle.Period / study.Scales.Time),
            new Table(Orbit, "x", "y").AddRows(outline.Append(outline[0]), point => [point.X, point.Y]),
            CommonTables.Curve(Nullclines, plane.FastNullcline()),
            .. JumpTables(free, passage),
            new Table(Noiseless, "t", "x", "y").AddRows(everyFourthStep, point => [point.Time, point.X, point.Y]),
            numbers.Table,
        ];
    }

    private static Table PathTable(Study study, PhasePlane plane, double duration)
    {
        var log = new PathLog(DrawnPaths, samples: 4000);
        _ = new FreeRun(study.Run("paths", study.StateModel, DrawnPaths, duration), study.Runner, [log]);
        int fast = study.Theories.Variables[0] == plane.Fast ? 0 : 1;
        return new Table(Paths, "path", "t", "x", "y").AddRows(log.Points, at =>
            [at.Path, at.Time, at.State![fast], at.State[1 - fast]]
        );
    }

    private static Table[] JumpTables(FreeRun free, FirstPassage passage)
    {
        var histograms = new Table(Histograms, "branch", "y", "density");
        var densities = new Table(Densities, "branch", "y", "density");
        foreach (Branch branch in CommonTables.Branches)
        {
            (double[] edges, double[] density) = free.From(branch).Histogram();
            double Centre(int bin) => (edges[bin] + edges[bin + 1]) / 2;
            histograms.AddRows(density.Index(), bin => [branch.Name(), Centre(bin.Index), bin.Item]);
            double[] heights = Generate.LinearSpaced(300, edges[0], edges[^1]);
            densities.AddRows(heights, y => [branch.Name(), y, passage.Density(branch, y)]);
        }

        return [histograms, densities];
    }
}
