using SisrPhase.Equations;
using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>
/// What one path of a user's system does one at a time: its start, and the rare steps that raise the alarm.
/// </summary>
internal sealed class OdePath
{
    private readonly OdeSystem system;
    private readonly OdeDynamics dynamics;
    private readonly double step;
    private readonly Formulas conditions;
    private readonly Formulas[] resets;

    public OdePath(Oscillator member, int lane, double step)
    {
        dynamics = (OdeDynamics)member.Dynamics;
        system = dynamics.System;
        this.step = step;
        Parameters = [.. system.Values.Parameters, step];
        StepTerms terms = StepTerms.Of(system.Model);
        conditions = terms.ConditionTape.Bind(Parameters);
        resets = [.. terms.ResetTapes.Select(tape => tape.Bind(Parameters))];

        InitialCondition start = (dynamics.StartsFromFile ? null : dynamics.Reader.InitialConditionAt(member.Phase))
            ?? FromFile();
        double blur = Math.Sqrt(step * system.NoiseIntensities(start.State)[dynamics.Rule.Variable]);
        Detector = new SpikeDetector(dynamics.Rule, lane, start, blur);
        FirstSpikePhase = start.SpikePhase;

        // The conditions are those before the kick, so that a kick across one sets it off.
        StartingRows = WithConditions(start.State, time: 0);
        StartingRows[dynamics.Ports[0]] += member.Kick;
    }

    /// <summary>The system's parameters, and then the step.</summary>
    public double[] Parameters { get; }

    public SpikeDetector Detector { get; }

    /// <summary>θ at the spike before its start.</summary>
    public double FirstSpikePhase { get; }

    public PhaseReader Reader => dynamics.Reader;

    /// <summary>The variables, and then the conditions.</summary>
    public double[] StartingRows { get; }

    private int Variables => system.Variables.Count;

    /// <summary>The same step from the formulas themselves, which give the limit where the kernel met 0/0.</summary>
    public double[] Retake(double[] before, double time, double[] input, double[] deviates)
    {
        NoisyRate[] rates = system.Model.Rates;
        double[] state = before[..Variables];
        double[] drift = Drift(state, time, input);
        var factors = new Queue<double>(
            system.Values.Bind("factors", () => [.. rates.SelectMany(rate => rate.Factors.Values)])(state, time)
        );

        double Next(int row) =>
            state[row]
            + (step * drift[row])
            + rates[row].Factors.Keys.Sum(source => Math.Sqrt(step) * factors.Dequeue() * deviates[source]);

        return WithConditions([.. Enumerable.Range(0, Variables).Select(Next)], time + step);
    }

    /// <summary>Notes the spikes of a step and takes its resets. Returns the rows at its end.</summary>
    public double[] Conclude(double[] before, double[] after, double time, double[] input, List<Jump> jumps)
    {
        int[] met = [.. Enumerable.Range(0, resets.Length).Where(reset => IsMet(reset, before, after))];
        if (met.Length == 0)
        {
            Detector.Follow(before, after, time, step, jumps);
            return after;
        }

        double ShareOf(int row) => before[row] / (before[row] - after[row]);
        double share = met.Min(reset => ShareOf(Variables + reset));
        double[] reached = [.. before[..Variables].Zip(after, (from, to) => Interpolation.Lerp(from, to, share))];
        double moment = time + (share * step);
        Detector.Follow(before, reached, time, share * step, jumps);

        double[] state = [.. reached];
        List<int> taken = TakeResets(met, before, state, moment);
        if (taken.Any(reset => system.Model.Resets[reset].EndsSpikeOf(dynamics.Rule.Variable)))
        {
            Detector.Reset(moment, jumps);
        }

        Detector.Follow(reached, state, moment, 0, jumps);

        // What was reset drifts for the rest of the step, and the others keep theirs.
        double[] drift = Drift(state, moment, input);
        double Ending(int row) =>
            state[row] == reached[row] ? after[row] : state[row] + ((1 - share) * step * drift[row]);
        double[] end = [.. Enumerable.Range(0, Variables).Select(Ending)];
        Detector.Follow(state, end, moment, (1 - share) * step, jumps);
        return WithConditions(end, time + step);
    }

    // One reset may carry the state across another's condition. Each is taken once at most.
    private List<int> TakeResets(int[] met, double[] before, double[] state, double time)
    {
        List<int> taken = [];
        while (met.Length > 0)
        {
            foreach (int reset in met)
            {
                Apply(reset, state, time);
            }

            taken.AddRange(met);
            double[] now = WithConditions(state, time);
            met = [.. Enumerable.Range(0, resets.Length).Except(taken).Where(reset => IsMet(reset, before, now))];
        }

        return taken;
    }

    private InitialCondition FromFile()
    {
        double[] state = system.InitialState();
        foreach ((int index, Reset reset) in system.Model.Resets.Index())
        {
            if (reset.MayOpenRun && conditions(state)[index] == 0)
            {
                Apply(index, state, time: 0);
            }
        }

        SpikeRule rule = dynamics.Rule;
        return new InitialCondition(
            state,
            IsArmed: rule.IsReset || state[rule.Variable] < (rule.Threshold + rule.Rearm) / 2
        );
    }

    private void Apply(int reset, double[] state, double time)
    {
        foreach (
            (int variable, double value) in system.Model.Resets[reset].NewValues.Keys.Zip(resets[reset](state, time))
        )
        {
            state[variable] = value;
        }
    }

    private bool IsMet(int reset, double[] before, double[] after) =>
        before[Variables + reset] < 0 && after[Variables + reset] >= 0;

    private double[] Drift(double[] state, double time, double[] input)
    {
        double[] drift = system.Values.Drift(state, time);
        foreach ((int variable, double added) in dynamics.Ports.Zip(input))
        {
            drift[variable] += added;
        }

        return drift;
    }

    private double[] WithConditions(double[] state, double time) => [.. state, .. conditions(state, time)];
}
