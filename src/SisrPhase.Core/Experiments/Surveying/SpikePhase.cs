using SisrPhase.Equations;
using SisrPhase.Hybrid;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>Finds the spike in one turn of an oscillation.</summary>
internal static class SpikePhase
{
    private const int LooksPerPeriod = 256;
    private const int RecordedPeriods = 40;

    /// <summary>On a cycle of the theory. The phase models need it to have exactly one.</summary>
    public static Answer<Turn> Of(HybridCycle cycle, OdeSystem system, SpikeRule rule)
    {
        bool EndsSpike(int exit) =>
            exit < system.Model.Resets.Length && system.Model.Resets[exit].EndsSpikeOf(rule.Variable);

        (double Spike, double Refractory)[] spikes = rule.IsReset
            ?
            [
                .. cycle
                    .JumpPhases.Zip(cycle.Exits)
                    .Where(jump => EndsSpike(jump.Second))
                    .Select(jump => (jump.First, 0.0)),
            ]
            : [.. Crossings([.. cycle.Steps.Select(point => (point.Phase, point.State[rule.Variable]))], rule)];
        if (spikes is [(double phase, double refractory)])
        {
            return new(new Turn(cycle.State, phase, refractory));
        }

        return Answer<Turn>.None(
            $"One turn of the cycle has {spikes.Length} spikes of {system.Variables[rule.Variable]}, and a phase model "
                + "needs exactly one. Choose --spike, --threshold and --rearm so that each turn counts once."
        );
    }

    /// <summary>From a simulated path: its interval that is nearest to the mean. θ is 0 at the spike.</summary>
    public static Turn? Recorded(OdeSystem system, SpikeRule rule, double step, double period)
    {
        OdePopulation path = Pilot.Start(system, rule, step, lanes: 1);
        long stride = Math.Max((long)(period / LooksPerPeriod / step), 1);
        List<double[]> states = [];
        while (states.Count * stride * step < RecordedPeriods * period && path.Breakdown is null)
        {
            states.Add(path.State(0, stepsAgo: 0));
            path.TakeSteps(stride);
        }

        double[] spikes = [.. path.Jumps.Where(jump => jump.From == Branch.Left).Select(jump => jump.Time).SkipLast(1)];
        if (spikes.Length < 2)
        {
            return null;
        }

        (double from, double to) = spikes
            .Zip(spikes.Skip(1))
            .MinBy(pair => Math.Abs(pair.Second - pair.First - period));
        double rearmed = path.Jumps.FirstOrDefault(jump => jump.From == Branch.Right && jump.Time >= from).Time;

        // Only looks from within the interval are used, so that a state is on the side of the spike that its phase
        // says.
        int first = (int)Math.Ceiling(from / (stride * step));
        double[][] turn = [.. states[first..Math.Max((int)(to / (stride * step)), first + 1)]];
        double[] StateAt(double phase) =>
            [.. turn[Math.Min((int)(Angle.Positive(phase) / Math.Tau * turn.Length), turn.Length - 1)]];
        return new Turn(StateAt, SpikePhase: 0, Math.Tau * (rearmed - from) / (to - from));
    }

    // The trace is gone through three times, so that the second turn's spikes have all that comes before and after.
    private static IEnumerable<(double Spike, double Refractory)> Crossings(
        (double Phase, double Value)[] trace,
        SpikeRule rule
    )
    {
        (double Phase, double Value)[] turns =
        [
            .. from turn in Enumerable.Range(-1, 3)
            from point in trace
            select (point.Phase + (turn * Math.Tau), point.Value),
        ];
        double? spike = null;
        foreach (((double start, double before), (double end, double after)) in turns.Zip(turns.Skip(1)))
        {
            double PhaseAt(double level) =>
                Interpolation.Lerp(start, end, Math.Clamp((level - before) / (after - before), 0, 1));
            if (spike is null && after >= rule.Threshold - (1e-6 * (rule.Threshold - rule.Rearm)))
            {
                spike = PhaseAt(rule.Threshold);
            }
            else if (spike is { } phase && after <= rule.Rearm)
            {
                spike = null;
                if (phase is > 1e-9 and <= Math.Tau + 1e-9)
                {
                    yield return (phase, PhaseAt(rule.Rearm) - phase);
                }
            }
        }
    }
}
