using SisrPhase.Model;
using static System.FormattableString;

namespace SisrPhase.Simulation;

/// <summary>
/// A system without noise or input, solved adaptively. All its paths are the same, so only one is solved.
/// </summary>
/// <param name="equations">Its equations, spike rule and phase reader.</param>
/// <param name="workPerTime">About how many operations a unit of the file's time takes.</param>
internal sealed class AdaptiveDynamics(OdeDynamics equations, double workPerTime) : Dynamics
{
    /// <summary>The error of a step, as a share of each variable's size.</summary>
    public const double Tolerance = 1e-9;

    // Below this, rounding would count as error, and no step would be short enough.
    private const double LeastTolerance = 1e-13;

    // An operation on one path takes as long as so many instructions on one lane of a kernel.
    private const double LanesPerOperation = 30;

    // The clock's own step only rounds the times of samples, and is this share of the unit of time.
    private const double ClockShare = 1e-6;

    // A run may take this many times the work that was expected, and this many more.
    private const double MostExcess = 100;
    private const double SpareWork = 2e9;

    public override string Method => "adaptive";

    public override double Order => 5;

    public override bool TakesSteps => false;

    public override PhaseReader Reader => equations.Reader;

    public override IStepAdvice? Advice => equations.Advice;

    private double ClockStep => Math.Pow(10, Math.Floor(Math.Log10(ClockShare * equations.Time)));

    public override StepSchedule ScheduleFor(double couplingRate) =>
        new(ClockStep, Tick: 1 << 24) { MayCutTick = true };

    // The clock's step is not one that it takes.
    public override IEnumerable<Warning> StepWarnings(double step, bool hasInput) =>
        base.StepWarnings(step: 0, hasInput);

    public override double Work(Clock clock, int paths) => LanesPerOperation * workPerTime * clock.Duration;

    // A clock whose step is scaled asks for the solver's steps to be scaled alike.
    public override Population Create<T>(Oscillator[] members, Clock clock)
    {
        var path = new OdePath(equations, members[0], lane: 0, step: 0);
        double factor = clock.Schedule.Step / ClockStep;
        double mostWork = (MostExcess * workPerTime * clock.Duration / factor) + SpareWork;
        return new Paths(
            members.Length,
            path,
            AdaptivePath.Free(path, Math.Max(Tolerance * Math.Pow(factor, Order), LeastTolerance)),
            clock.Schedule.Step,
            mostWork
        );
    }

    private static NoAnswerException Failure(AdaptivePath solver) =>
        new(
            Invariant(
                $"The solution cannot be continued past t = {solver.Time:G6}: it diverges, leaves the domain of a "
            ) + "formula, or slides along a switch.",
            $"Check the equations, or give {SettingNames.Step} for equal steps."
        );

    private sealed class Paths(int count, OdePath path, AdaptivePath solver, double clockStep, double mostWork)
        : Population(count)
    {
        private readonly List<Jump> ofOne = [];

        public override void Publish(int steps) => throw new NotSupportedException();

        public override void Advance(long stepsDone, int steps)
        {
            if (!solver.AdvanceTo((stepsDone + steps) * clockStep, mostWork, ofOne))
            {
                throw solver.Solver.PileUp is { } pileUp ? new NoAnswerException(pileUp) : Failure(solver);
            }

            Jumps.AddRange(from jump in ofOne from lane in Enumerable.Range(0, Count) select jump with { Lane = lane });
            ofOne.Clear();
        }

        public override double Phase(int lane, int stepsAgo) =>
            path.Dynamics.Reader.Phase(path, row => solver.Rows[row], solver.Time);

        public override double[] State(int lane, int stepsAgo) => solver.Rows[..path.Variables];
    }
}
