using SisrPhase.Escape;
using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>A <see cref="BranchLaw"/> across one cell of progress: values at its centre, and their rise.</summary>
internal readonly record struct JumpCell(
    float Speed,
    float SpeedRise,
    float Log2Rate,
    float Log2RateRise,
    float Departure,
    float Crossing
);

/// <summary>The kinetic theory's piecewise-deterministic process under an input, tabulated for stepping.</summary>
internal sealed class JumpDynamics : Dynamics
{
    // A step of one path takes about as long as so many instructions of a kernel on one lane.
    private const double StepWork = 100;

    private readonly double? step;
    private readonly double usualStep;
    private readonly JumpCell[] left;
    private readonly JumpCell[] right;

    /// <exception cref="NoAnswerException">The system has no jump process.</exception>
    public JumpDynamics(FastSlowSystem wells, PlanarPhaseReader reader, double? step)
    {
        JumpLaws laws = wells.Laws().Value;
        this.step = step;
        usualStep = laws.Step;
        Wells = wells;
        Reader = reader;

        // A cell is a small part of the fold's width. Its error in ω_e is near 1e-4.
        CellWidth = Math.Min(0.15 * laws.FoldWidth, 0.01);
        left = Tabulate(laws.Left);
        right = Tabulate(laws.Right);
    }

    public FastSlowSystem Wells { get; }

    public override PlanarPhaseReader Reader { get; }

    /// <summary>Cell i is centred on the progress <see cref="BranchLaw.Start"/> + i times this.</summary>
    public double CellWidth { get; }

    public JumpCell[] Cells(Branch branch) => branch == Branch.Left ? left : right;

    public override StepSchedule ScheduleFor(double couplingRate) =>
        StepSchedule.Reduced(step, usualStep, couplingRate);

    public override IEnumerable<Warning> StepWarnings(double step, bool hasInput) =>
        StepSchedule.WarningsOfReduced(step, usualStep);

    public override double Work(Clock clock, int paths) => StepWork * clock.Steps * Math.Max(paths, LaneRows.Width);

    public override Population Create<T>(Oscillator[] members, Clock clock) =>
        new JumpPopulation<T>(members, clock.Schedule.Step);

    private JumpCell[] Tabulate(BranchLaw law)
    {
        int cells = (int)((law.End - BranchLaw.Start) / CellWidth) + 3;
        return [.. Enumerable.Range(0, cells).Select(i => Cell(law, BranchLaw.Start + (i * CellWidth)))];
    }

    private JumpCell Cell(BranchLaw law, double centre)
    {
        // Simpson's mean, so that the straight line has no bias across the cell.
        (float Mean, float Rise) Line(Func<double, double> function, double scale)
        {
            double low = function(centre - (CellWidth / 2));
            double high = function(centre + (CellWidth / 2));
            return ((float)(scale * (low + (4 * function(centre)) + high) / 6), (float)(scale * (high - low)));
        }

        (float speed, float speedRise) = Line(law.Speed, 1);
        (float logRate, float logRateRise) = Line(law.LogRate, 1 / Math.Log(2));
        float departure = (float)(-law.Landing(centre) - centre);
        float crossing = (float)(law.Crossing(centre) - centre);
        return new JumpCell(speed, speedRise, logRate, logRateRise, departure, crossing);
    }
}
