using MathNet.Numerics;
using SisrPhase.Cli.Tables;
using SisrPhase.Escape;
using SisrPhase.Experiments;
using SisrPhase.Model;

namespace SisrPhase.Cli.Figures;

/// <summary>Fig. S2: the joint density of the two jump positions, and the frequency of each pair of them.</summary>
internal sealed class FigureS2 : Figure
{
    public override string Id => "S2";

    public override string Caption =>
        "(a) Joint first-passage density of the two jump positions. It is a single narrow peak, which is why the "
        + "oscillation is coherent; the inset shows that the fold at y = 2/3 cuts off its upper edge. (b) The "
        + "frequency of the cycle that jumps at each pair of positions. The dot marks the peak.";

    public override Picture Picture => new FigureS2Picture();

    public override Warning? WhyNot(RunSettings settings, Runner runner) =>
        runner.TheoriesOf(settings.Problem).Passage.Refusal;

    public override IReadOnlyList<Table> Compute(Study study)
    {
        FirstPassage passage = study.Theories.Passage.Value;

        PhasePlane plane = study.Theories.Plane.Value;

        // Each map runs from some |y| of the neuron to the folds. The inset just holds the peak, and the others show
        // more.
        double leftOnset = Onset(passage, plane, Branch.Left, passage.LeftPeak);
        double rightOnset = Onset(passage, plane, Branch.Right, passage.RightPeak);
        double near = Math.Min(Math.Min(leftOnset, rightOnset), Nullcline.Fold - 0.02);
        double wider = Math.Max(Nullcline.Fold - (2.5 * (Nullcline.Fold - near)), 0.05);
        double far = Math.Min(near - 0.05, wider);
        var numbers = new Numbers(FigureS2Picture.Summary)
        {
            { "mass", passage.CapturedProbability },
            { "omega_fptd", passage.MeanFrequency },
            { "D_e_fptd", passage.Diffusion },
            { "peak_l", passage.LeftPeak },
            { "peak_r", passage.RightPeak },
        };
        return
        [
            DensityMap(FigureS2Picture.Joint, Centres(far, 160), passage, plane),
            DensityMap(FigureS2Picture.BlowUp, Centres(near, 80), passage, plane),
            FrequencyMap(Centres(far, 100), passage, plane),
            numbers.Table,
        ];
    }

    // The |y| before the peak at which a density has fallen to a thousandth of it.
    private static double Onset(FirstPassage passage, PhasePlane plane, Branch branch, double peak)
    {
        int sign = (int)branch;
        double least = 1e-3 * passage.Density(branch, peak);
        IEnumerable<double> backward = Generate
            .LinearRange(0, 0.002, 1)
            .Select(gap => plane.AsNeuron(peak) - (sign * gap));
        return backward.FirstOrDefault(y => passage.Density(branch, plane.Y(y)) <= least) * sign;
    }

    private static double[] Centres(double from, int cells)
    {
        double At(double share) => (from * (1 - share)) + (Nullcline.Fold * share);
        return [.. Enumerable.Range(0, cells).Select(cell => At((cell + 0.5) / cells))];
    }

    private static Table DensityMap(string name, double[] centres, FirstPassage passage, PhasePlane plane)
    {
        var table = new Table(name, "y_l", "y_r", "density");
        double[] rights = [.. centres.Select(plane.Y)];
        double[] onRight = [.. rights.Select(y => passage.Density(Branch.Right, y))];
        foreach (double left in centres.Select(y => plane.Y(-y)))
        {
            double onLeft = passage.Density(Branch.Left, left);
            table.AddRows(rights.Zip(onRight), right => [left, right.First, onLeft * right.Second]);
        }

        return table;
    }

    private static Table FrequencyMap(double[] centres, FirstPassage passage, PhasePlane plane)
    {
        var table = new Table(FigureS2Picture.Frequencies, "y_l", "y_r", "omega");
        foreach (double left in centres.Select(y => plane.Y(-y)))
        {
            table.AddRows(centres.Select(plane.Y), right => [left, right, passage.Frequency(left, right)]);
        }

        return table;
    }
}
