using SisrPhase.Escape;
using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>
/// The jump that comes at one hazard: when and where, and the clock and hazard of the other branch there.
/// </summary>
internal readonly record struct JumpRow(double Clock, double Y, double LandingClock, double LandingHazard);

/// <summary>
/// The jump process with no input, which needs no steps: a jump comes when the branch's hazard has grown by a draw
/// from Exp(1), and a table gives the time and place.
/// </summary>
internal sealed class FreeJumpDynamics : Dynamics
{
    // Rows are equally spaced in ln(hazard), down from 2⁶ to 2⁻²⁰. Interpolating between them is good to 1e-5.
    public const int RowsPerOctave = 64;
    public const int Rows = 26 * RowsPerOctave;
    public const float TopHazard = 64;

    private readonly KineticTheory theory;
    private readonly FastSlowSystem wells;
    private readonly JumpRow[] left;
    private readonly JumpRow[] right;
    private readonly double firstClock;

    /// <summary>
    /// Without a reader it yields only jumps, and no states in between. The jumps are the same either way.
    /// </summary>
    public FreeJumpDynamics(KineticTheory theory, FastSlowSystem wells, PlanarPhaseReader? reader)
    {
        this.theory = theory;
        this.wells = wells;
        Reader = reader;
        BranchPassage onLeft = theory.Along(Branch.Left);
        BranchPassage onRight = theory.Along(Branch.Right);
        left = Tabulate(onLeft, onRight);
        right = Tabulate(onRight, onLeft);
        firstClock = onRight.Mean(i => onLeft.TimeAt(onRight.Landing[i]));
    }

    public override PlanarPhaseReader? Reader { get; }

    public Nondimensionalisation Scaling => wells.Scaling;

    public override bool TakesSteps => false;

    public JumpRow[] RowsOf(Branch branch) => branch == Branch.Left ? left : right;

    /// <summary>When the left branch's clock read zero, for a neuron that has this phase at t = 0.</summary>
    public double FirstOrigin(double phase) => -firstClock - (phase / theory.Frequency);

    /// <summary>The state at a reading of a branch's clock.</summary>
    public (double X, double Y) StateAt(Branch branch, double clock)
    {
        BranchPassage passage = theory.Along(branch);
        double y = passage.Law.Y(Interpolation.Read(passage.Time, passage.Progress, clock));
        return (wells.Along(branch).XAt(y), y);
    }

    // A tick is a few dozen jumps.
    public override StepSchedule ScheduleFor(double couplingRate) => new(1e-3 * Scaling.Time, 1 << 14);

    public override Population Create<T>(Oscillator[] members, Clock clock) =>
        new FreeJumpPopulation<T>(this, members, clock);

    private static JumpRow[] Tabulate(BranchPassage from, BranchPassage to)
    {
        JumpRow At(int row)
        {
            double hazard = TopHazard * Math.Pow(2, -(double)row / RowsPerOctave);
            double clock = Interpolation.Read(from.Hazard, from.Time, hazard);
            double progress = Interpolation.Read(from.Hazard, from.Progress, hazard);
            double y = from.Law.Y(from.Law.Crossing(progress));
            double landing = from.Law.Landing(progress);
            return new JumpRow(clock, y, to.TimeAt(landing), to.HazardAt(landing));
        }

        return [.. Enumerable.Range(0, Rows + 2).Select(At)];
    }
}
