using SisrPhase.Equations;
using SisrPhase.Hybrid;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Surveying;

/// <summary>Finds the spike in one turn of an oscillation.</summary>
internal static class SpikePhase
{
    // A turn is recorded at so many looks a period, among so many periods. Nodes of a large network get fewer of both.
    private const int LooksPerPeriod = 256;
    private const int RecordedPeriods = 40;
    private const int LooksPerNodePeriod = 32;
    private const int RecordedNodePeriods = 6;

    /// <summary>
    /// The spikes in one turn of a cycle of the theory. Their times are phases, above 0 and up to 2π.
    /// </summary>
    public static TimedSpike[] AllOn(HybridCycle cycle, OdeSystem system, SpikeRule rule)
    {
        double ValueAt(double[] state) =>
            system.SpikeQuantity is { } quantity
                ? system.Values.Bind(quantity, () => [quantity.Value])(state)[0]
                : state[rule.Row];

        return SpikeCourse.OfTurn(cycle, ValueAt).Spikes(rule, new ResetRoles(system, rule.Row, system.InitialState()));
    }

    /// <summary>The start at a phase of a cycle with several spikes, which are those of <see cref="AllOn"/>.</summary>
    public static InitialCondition StartOn(HybridCycle cycle, TimedSpike[] spikes, double phase)
    {
        TimedSpike last = spikes.MinBy(spike => Angle.Positive(phase - spike.Time));
        double angle = Angle.Positive(phase - last.Time);
        return new InitialCondition(cycle.State(phase), angle >= last.Refractory, cycle.Period * angle / Math.Tau);
    }

    /// <summary>From a path that starts where the first look ended: its interval that is nearest to the mean.</summary>
    public static Turn? Recorded(OdeSystem system, FirstLook firstLook, PilotPlan plan) =>
        Record(
            [new Subject(system, firstLook.Rule).After(firstLook.States)],
            [firstLook.Rate],
            plan,
            LooksPerPeriod,
            RecordedPeriods
        )[0];

    /// <summary>The turns of many nodes, all in one block. A node that does not keep firing has none.</summary>
    public static Turn?[] RecordedForEach(Subject[] subjects, Pilot[] pilots, PilotPlan plan) =>
        Record(
            [.. subjects.Zip(pilots, (own, pilot) => own.After(pilot.States))],
            [.. pilots.Select(pilot => pilot.Rate)],
            plan,
            LooksPerNodePeriod,
            RecordedNodePeriods
        );

    private static Turn?[] Record(Subject[] subjects, SpikeRate[] rates, PilotPlan plan, int looks, int turns)
    {
        double[] periods = [.. rates.Where(rate => rate.IsSteady).Select(rate => rate.Period)];
        if (periods.Length == 0)
        {
            return new Turn?[subjects.Length];
        }

        plan = plan with { Scheme = plan.Scheme with { Step = Math.Min(plan.Step, periods.Min() / looks) } };
        long stride = Math.Max((long)(periods.Min() / looks / plan.Step), 1);
        double duration = turns * periods.Max();
        OdePopulation paths = Pilot.Start(subjects, plan);
        List<double[]>[] states = [.. subjects.Select(_ => new List<double[]>())];
        double[][] paces = [.. subjects.Select(subject => subject.Paces())];
        for (long look = 0; look * stride * plan.Step < duration && paths.Breakdown is null; look++)
        {
            for (int lane = 0; lane < states.Length; lane++)
            {
                // A path starts from such a state at t = 0, so the times of its past events count from now.
                double now = look * stride * plan.Step;
                states[lane]
                    .Add([.. paths.State(lane, stepsAgo: 0).Zip(paces[lane], (value, pace) => value - (pace * now))]);
            }

            paths.TakeSteps(stride);
        }

        ILookup<int, Jump> jumps = paths.Jumps.ToLookup(jump => jump.Lane);
        Turn? Own(SpikeRate rate, int lane) =>
            rate.IsSteady ? TypicalTurn(states[lane], stride * plan.Step, jumps[lane], rate.Period) : null;

        return [.. rates.Select(Own)];
    }

    // θ is 0 at the spike.
    private static Turn? TypicalTurn(List<double[]> states, double spacing, IEnumerable<Jump> jumps, double period)
    {
        double[] spikes = [.. jumps.Where(jump => jump.From == Branch.Left).Select(jump => jump.Time).SkipLast(1)];
        if (spikes.Length < 2)
        {
            return null;
        }

        (double from, double to) = spikes
            .Zip(spikes.Skip(1))
            .MinBy(pair => Math.Abs(pair.Second - pair.First - period));
        double rearmed = jumps.FirstOrDefault(jump => jump.From == Branch.Right && jump.Time >= from).Time;

        // Only looks from within the interval are used, so that a state is on the side of the spike that its phase
        // says.
        int first = (int)Math.Ceiling(from / spacing);
        double[][] turn = [.. states[first..Math.Max((int)(to / spacing), first + 1)]];
        double[] StateAt(double phase) =>
            [.. turn[Math.Min((int)(Angle.Positive(phase) / Math.Tau * turn.Length), turn.Length - 1)]];
        return new Turn(StateAt, SpikePhase: 0, Math.Tau * (rearmed - from) / (to - from));
    }
}
