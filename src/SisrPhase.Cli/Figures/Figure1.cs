using ScottPlot;
using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Tables;
using SisrPhase.Escape;
using SisrPhase.Experiments;
using SisrPhase.Hybrid;
using SisrPhase.Model;
using SisrPhase.Simulation;
using Generate = MathNet.Numerics.Generate;

namespace SisrPhase.Cli.Figures;

/// <summary>Fig. 1: noisy paths around the predicted orbit, the jump positions against the FPTD, and the noiseless neuron.</summary>
internal sealed class Figure1 : Figure
{
    private const string Paths = "figure1_paths";
    private const string Orbit = "figure1_orbit";
    private const string Nullclines = "figure1_nullclines";
    private const string Histograms = "figure1_histograms";
    private const string Densities = "figure1_fptd";
    private const string Noiseless = "figure1_noiseless";

    public override string Id => "1";

    public override string Caption =>
        "Noise-induced oscillation. (b) Simulated paths follow the orbit that distance matching predicts, and jump before the folds of the nullcline. Without noise the neuron comes to rest at its fixed point (inset), if |a| > 1. (a), (c) Simulated jump positions on the left and right branch, against the first-passage density.";

    public override IReadOnlyList<string> TableNames => [Paths, Orbit, Nullclines, Histograms, Densities, Noiseless, SummaryName];

    public override IReadOnlyList<Table> Compute(Study study)
    {
        Neuron neuron = study.Neuron;
        SlowCycle cycle = study.Runner.Matching(neuron).Cycle;
        FirstPassage passage = study.Runner.Passage(neuron);
        FreeRun free = study.Free(study.StateModel);
        var paths = new Table(Paths, "path", "t", "x", "y");
        _ = new FreeRun(study.Run("paths", study.StateModel, 6, 2 * cycle.Period), study.Runner, new Recording([(clock, _, _) => new Tracer(paths, clock)], Samples: 4000));

        var histograms = new Table(Histograms, "branch", "y", "density");
        var densities = new Table(Densities, "branch", "y", "density");
        foreach ((Branch branch, JumpPositions positions) in new[] { (Branch.Left, free.Left), (Branch.Right, free.Right) })
        {
            (double[] edges, double[] density) = positions.Histogram();
            histograms.AddRows(density.Index(), bin => [branch.Name(), (edges[bin.Index] + edges[bin.Index + 1]) / 2, bin.Item]);
            densities.AddRows(Generate.LinearSpaced(300, edges[0], edges[^1]), y => [branch.Name(), y, passage.Density(branch, y)]);
        }

        (double Phase, double X, double Y)[] orbit = [.. cycle.Outline(100)];
        Trajectory noiseless = NeuronHybrid.Noiseless(neuron, 0, -0.8, Math.Abs(neuron.A) > 1 ? 10 : 3);
        return
        [
            paths,
            new Table(Orbit, "x", "y").AddRows(orbit.Append(orbit[0]), point => [point.X, point.Y]),
            new Table(Nullclines, "x", "y").AddRows(Generate.LinearSpaced(241, -2.4, 2.4), x => [x, Nullcline.F(x)]),
            histograms,
            densities,
            new Table(Noiseless, "t", "x", "y").AddRows(noiseless.Steps.Where((_, i) => i % 4 == 0), step => [step.Start, step.First[0], step.First[1]]),
            Summarise(
                ("omega_h", cycle.Frequency), ("y_l", cycle.LeftJump), ("y_r", cycle.RightJump),
                ("x_l", Nullcline.X(Branch.Left, cycle.LeftJump)), ("x_r", Nullcline.X(Branch.Right, cycle.RightJump)),
                ("peak_l", passage.LeftPeak), ("peak_r", passage.RightPeak),
                ("omega_e", free.Frequency), ("D_e", free.Diffusion), ("period_cv", free.PeriodVariation),
                ("y_l_mean", free.Left.Mean), ("y_r_mean", free.Right.Mean), ("y_l_sd", free.Left.Deviation), ("y_r_sd", free.Right.Deviation),
                ("fptd_distance_l", free.Left.DistanceTo(y => passage.Density(Branch.Left, y))),
                ("fptd_distance_r", free.Right.DistanceTo(y => passage.Density(Branch.Right, y))),
                ("x_0", -neuron.A), ("y_0", Nullcline.F(-neuron.A)),
                ("noiseless_end_distance", double.Hypot(noiseless.Last[0] + neuron.A, noiseless.Last[1] - Nullcline.F(-neuron.A)))),
        ];
    }

    public override Sheet Draw(IReadOnlyDictionary<string, Table> tables)
    {
        var sheet = new Sheet(1000, 500);
        double Of(string quantity) => Quantity(tables, quantity);
        Panel WithNullclines(Panel panel, bool named) => panel
            .Line(tables[Nullclines]["x"], tables[Nullclines]["y"], Ink.Blue, named ? "x nullcline" : "", 1.2f, LinePattern.Dashed)
            .Line([Of("x_0"), Of("x_0")], [-2, 2], Ink.Black, named ? "y nullcline" : "", 1, LinePattern.Dashed);

        Panel main = sheet.Add(275, 35, 470, 410, "x", "y", "b");
        foreach (string path in tables[Paths].Text("path").Distinct())
        {
            Table own = tables[Paths].Where("path", path);
            main.Line(own["x"], own["y"], Ink.Grey.WithAlpha(0.6), path == "0" ? "Simulated paths" : "", 0.6f);
        }

        WithNullclines(main, named: true)
            .Line(tables[Orbit]["x"], tables[Orbit]["y"], Ink.Vermilion, "Predicted orbit", 2.4f)
            .Points([Of("x_l"), Of("x_r")], [Of("y_l"), Of("y_r")], Ink.Black, "DMC jump points", size: 9)
            .Limits(-2.4, 2.4, -0.85, 1.55);
        WithNullclines(sheet.Add(460, 62, 125, 78, "", ""), named: false)
            .Line(tables[Noiseless]["x"], tables[Noiseless]["y"], Ink.Green)
            .Points([Of("x_0")], [Of("y_0")], Ink.Black)
            .Limits(-2.4, 2.4, -1, 1).Title = "Without noise";

        foreach ((string branch, float left, string letter, string label) in new[] { ("left", 75f, "a", "l"), ("right", 835f, "c", "r") })
        {
            (Table bars, Table curve) = (tables[Histograms].Where("branch", branch), tables[Densities].Where("branch", branch));
            sheet.Add(left, 35, 130, 410, $"ρ_{{{label}}}", $"y_{{{label}}}", letter)
                .Bars(bars["y"], bars["density"], Ink.Green, "Simulated", sideways: true)
                .Line(curve["density"], curve["y"], Ink.Blue, "FPTD")
                .Limits(0, 1.1 * curve["density"].Concat(bars["density"]).Max())
                .Legend(branch == "left" ? Alignment.UpperRight : Alignment.LowerRight);
        }

        return sheet;
    }

    // The few paths make one slice, so they can go straight into the table.
    private sealed class Tracer(Table paths, Clock clock) : Observer
    {
        private readonly List<(int Path, double Time, (double X, double Y) State)> points = [];

        public override void Sample(long index, Slice slice) =>
            points.AddRange(Enumerable.Range(0, slice.Count).Select(lane => (lane, clock.TimeOf(index), slice.State(lane)!.Value)));

        public override void Fold() => paths.AddRows(points.OrderBy(point => point.Path), point => [point.Path, point.Time, point.State.X, point.State.Y]);
    }
}
