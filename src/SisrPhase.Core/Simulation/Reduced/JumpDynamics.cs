using SisrPhase.Escape;
using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>A <see cref="BranchLaw"/> across one cell of progress: values at its centre, and their change per cell.</summary>
internal readonly record struct JumpCell(float Speed, float SpeedRise, float Log2Rate, float Log2RateRise, float Departure, float Crossing);

/// <summary>The kinetic theory's piecewise-deterministic process under an input, tabulated for stepping.</summary>
internal sealed class JumpDynamics : Dynamics
{
    private readonly double? step;
    private readonly double usualStep;
    private readonly JumpCell[] left;
    private readonly JumpCell[] right;

    public JumpDynamics(Neuron neuron, WellTable table, double? step)
    {
        // A cell and a step are both a small part of the fold's width. Their errors in ω_e are near 1e-4.
        this.step = step;
        usualStep = Math.Min(0.00625 * Math.Pow(neuron.Noise / 0.01, 2.0 / 3), 0.01);
        CellWidth = Math.Min(0.15 * table.FoldWidth, 0.01);
        left = Tabulate(new BranchLaw(table, neuron, Branch.Left));
        right = Tabulate(new BranchLaw(table, neuron, Branch.Right));
        Frame = PhaseFrame.Of(neuron);
    }

    public PhaseFrame Frame { get; }

    /// <summary>Cell i is centred on the progress <see cref="WellTable.Start"/> + i times this.</summary>
    public double CellWidth { get; }

    public JumpCell[] Cells(Branch branch) => branch == Branch.Left ? left : right;

    public override Pace PaceFor(double couplingRate) => Pace.Reduced(step, usualStep, couplingRate);

    public override string? DoubtAbout(double step, bool hasInput) => Pace.DoubtAboutReduced(step, usualStep);

    public override Population Create<T>(Oscillator[] members, Clock clock) => new JumpPopulation<T>(members, clock.Pace.Step);

    private JumpCell[] Tabulate(BranchLaw law) =>
        [.. Enumerable.Range(0, (int)((law.End - WellTable.Start) / CellWidth) + 3).Select(i => Cell(law, WellTable.Start + (i * CellWidth)))];

    private JumpCell Cell(BranchLaw law, double centre)
    {
        // Simpson's mean, so that the straight line has no bias across the cell.
        (float Mean, float Rise) Line(Func<double, double> f, double scale)
        {
            (double low, double high) = (f(centre - (CellWidth / 2)), f(centre + (CellWidth / 2)));
            return ((float)(scale * (low + (4 * f(centre)) + high) / 6), (float)(scale * (high - low)));
        }

        (float speed, float speedRise) = Line(law.Speed, 1);
        (float logRate, float logRateRise) = Line(law.LogRate, 1 / Math.Log(2));
        return new JumpCell(speed, speedRise, logRate, logRateRise, (float)(-law.Landing(centre) - centre), (float)(law.Crossing(centre) - centre));
    }
}
