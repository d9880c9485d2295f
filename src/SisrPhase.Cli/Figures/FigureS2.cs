using ScottPlot;
using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Tables;
using SisrPhase.Escape;
using SisrPhase.Experiments;
using SisrPhase.Model;
using Generate = MathNet.Numerics.Generate;

namespace SisrPhase.Cli.Figures;

/// <summary>Fig. S2: the joint density of the two jump positions, and the frequency of each pair of them.</summary>
internal sealed class FigureS2 : Figure
{
    private const string Joint = "figureS2a_density";
    private const string BlowUp = "figureS2a_inset";
    private const string Frequencies = "figureS2b_frequency";

    public override string Id => "S2";

    public override string Caption =>
        "(a) Joint first-passage density of the two jump positions. It is a single narrow peak, which is why the oscillation is coherent; the inset shows that the fold at y = 2/3 cuts off its upper edge. (b) The frequency of the cycle that jumps at each pair of positions. The dot marks the peak.";

    public override IReadOnlyList<string> TableNames => [Joint, BlowUp, Frequencies, SummaryName];

    public override IReadOnlyList<Table> Compute(Study study)
    {
        FirstPassage passage = study.Runner.Passage(study.Neuron);

        // How far before its fold each density has fallen to a thousandth of its peak.
        double Reach(Branch branch, double peak) => Generate.LinearRange(0, 0.002, 1).Select(gap => peak - (branch.Sign() * gap))
            .FirstOrDefault(y => passage.Density(branch, y) <= 1e-3 * passage.Density(branch, peak)) * branch.Sign();
        double near = Math.Min(Math.Min(Reach(Branch.Left, passage.LeftPeak), Reach(Branch.Right, passage.RightPeak)), Nullcline.Fold - 0.02);
        double far = Math.Min(near - 0.05, Math.Max(Nullcline.Fold - (2.5 * (Nullcline.Fold - near)), 0.05));
        return
        [
            Map(Joint, far, 160, passage),
            Map(BlowUp, near, 80, passage),
            new Table(Frequencies, "y_l", "y_r", "omega").AddRows(
                Centres(far, 100).SelectMany(_ => Centres(far, 100), (l, r) => (Left: -l, Right: r)), at => [at.Left, at.Right, passage.Frequency(at.Left, at.Right)]),
            Summarise(("mass", passage.CapturedProbability), ("omega_fptd", passage.MeanFrequency), ("D_e_fptd", passage.Diffusion), ("peak_l", passage.LeftPeak), ("peak_r", passage.RightPeak)),
        ];
    }

    public override Sheet Draw(IReadOnlyDictionary<string, Table> tables)
    {
        var sheet = new Sheet(1000, 400);
        (Table joint, Table blowUp, Table map) = (tables[Joint], tables[BlowUp], tables[Frequencies]);
        sheet.Add(65, 35, 320, 310, "y_{l}", "y_{r}", "a").Heat(joint["y_l"], joint["y_r"], joint["density"], "ρ(y_{l}, y_{r})");
        sheet.Add(220, 165, 150, 145, "", "").Heat(blowUp["y_l"], blowUp["y_r"], blowUp["density"], null).Plot.Axes.Color(Colors.White);
        sheet.Add(570, 35, 320, 310, "y_{l}", "y_{r}", "b")
            .Points([Quantity(tables, "peak_l")], [Quantity(tables, "peak_r")], Ink.Vermilion, "Peak of the density", size: 8)
            .Heat(map["y_l"], map["y_r"], map["omega"], "ω_{h}(y_{l}, y_{r})")
            .Legend(Alignment.LowerLeft);
        return sheet;
    }

    private static double[] Centres(double from, int cells) => [.. Enumerable.Range(0, cells).Select(i => Interpolation.Lerp(from, Nullcline.Fold, (i + 0.5) / cells))];

    private static Table Map(string name, double from, int cells, FirstPassage passage)
    {
        (double Y, double Density)[] Along(Branch branch) => [.. Centres(from, cells).Select(u => (branch.Sign() * u, passage.Density(branch, branch.Sign() * u)))];
        (double Y, double Density)[] right = Along(Branch.Right);
        return new Table(name, "y_l", "y_r", "density").AddRows(Along(Branch.Left).SelectMany(_ => right, (l, r) => (l, r)), at => [at.l.Y, at.r.Y, at.l.Density * at.r.Density]);
    }
}
