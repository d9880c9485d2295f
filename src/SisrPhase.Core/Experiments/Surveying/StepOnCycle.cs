using System.Collections.Concurrent;
using SisrPhase.Model;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments.Surveying;

/// <summary>
/// Holds a guessed step to the period of a noiseless cycle, which the adaptive solver has found. Runs at longer steps
/// cannot show what they all step over, such as a narrow window of the state.
/// </summary>
/// <param name="pilots">Runs the system's pilots.</param>
/// <param name="firstLook">The first look at the cycle.</param>
/// <param name="period">The length of one turn.</param>
internal sealed class StepOnCycle(PilotMaker pilots, FirstLook firstLook, double period)
{
    // After the pilot's transient, these leave three whole turns.
    private const double Turns = 6;

    // With more, a run of the usual few hundred turns would take minutes. It warns instead.
    private const double MostStepsInTurn = 2e4;

    // Across a switch the error comes and goes with the step, so a second step that is this much longer must do too.
    private const double OtherStep = 1.19;

    private readonly ConcurrentDictionary<Scheme, double> errors = [];

    /// <summary>The guess, halved until it has that period, as far as a run can afford that.</summary>
    public Scheme Refined(Scheme guess)
    {
        double aim = Tolerance.Frequency.Aim(1);
        bool Serves(Scheme scheme) =>
            ErrorOf(scheme) <= aim && ErrorOf(scheme with { Step = OtherStep * scheme.Step }) <= aim;

        Scheme shortest = guess;
        while (
            shortest with { Step = shortest.Step / 2 } is var half
            && period / half.Step < MostStepsInTurn
            && IsAffordable(half)
            && !Serves(shortest)
        )
        {
            shortest = half;
        }

        return shortest;
    }

    /// <summary>Why a run with this scheme would miss the period. Null if it would not, or no pilot can tell.</summary>
    public Warning? Check(Scheme scheme) =>
        IsAffordable(scheme) && ErrorOf(scheme) > Tolerance.Frequency.ForOneCause(new Estimate(1, 0))
            ? new Warning(
                WarningCode.StepBias,
                Invariant($"At a step of {scheme.Step:G3}, the {scheme.Stepper.Name} method misses the period of ")
                    + Invariant($"{period:G6} that the adaptive solver finds."),
                IStepAdvice.Remedy
            )
            : null;

    private bool IsAffordable(Scheme scheme) => Turns * period <= pilots.Affordable(scheme);

    private double ErrorOf(Scheme scheme) => errors.GetOrAdd(scheme, Measure);

    private double Measure(Scheme scheme)
    {
        Pilot pilot = Pilot.Of(
            new Subject(pilots.System, firstLook.Rule).After(firstLook.States),
            pilots.Plan(scheme, Turns * period)
        );
        IReadOnlyList<double> times = pilot.SpikeTimes;
        int spikesInTurn = (int)Math.Max(Math.Round(period / firstLook.Rate.Period), 1);
        int turns = (times.Count - 1) / spikesInTurn;
        return pilot.Breakdown is null && turns > 0
            ? Math.Abs(((times[turns * spikesInTurn] - times[0]) / (turns * period)) - 1)
            : double.PositiveInfinity;
    }
}
