using SisrPhase.Equations;

namespace SisrPhase.Simulation;

/// <summary>The vector instructions from which a stepper builds one step of length h.</summary>
/// <param name="terms">The equations, and their terms that depend on the step.</param>
/// <param name="code">Takes the instructions.</param>
/// <param name="lowering">Turns terms into them.</param>
/// <param name="inputs">What is added to the rate of each variable that has a port.</param>
internal sealed class StepStages(StepTerms terms, LaneCode code, Lowering lowering, Dictionary<int, LaneValue> inputs)
{
    public OdeModel Model => terms.Model;

    /// <summary>The coupling to other nodes, which counts as part of the drift.</summary>
    public CoupledStages? Coupling { get; init; }

    /// <summary>The step h.</summary>
    public Term Length => terms.Length;

    // Sharing exponentials changes the last bits, and paths that are not coupled keep those of their stored runs.
    private Term[] Drifts => field ??= Coupling is null ? Model.Drifts : SharedExponentials.In(Model.Drifts);

    // What the noise adds to each variable in one step, with Itô's correction.
    private Term[] NoiseIncrements =>
        field ??= [
            .. terms.ItoCorrections.Select(
                (correction, row) => terms.NoiseOf(row).Aggregate(terms.Length * correction, (sum, part) => sum + part)
            ),
        ];

    public LaneValue[] Start { get; } = [.. terms.Model.Variables.Select((_, row) => code.Add(LaneOp.State, row))];

    public LaneValue TimeAfter(double steps) => (code.Add(LaneOp.StepNumber) + steps) * lowering.Fixed(terms.Length);

    /// <summary>
    /// For each variable, at the start of the step: h times its input, its noise by source, and last h F.
    /// </summary>
    public List<LaneValue>[] EulerIncrements()
    {
        Term[][] parts = [.. Drifts.Select((drift, row) => terms.NoiseOf(row).Append(terms.Length * drift).ToArray())];
        Dictionary<int, LaneValue> coupled = CouplingIncrements(Start, stepsAhead: 0);
        var lowered = new Queue<LaneValue>(lowering.Lower([.. parts.SelectMany(own => own)], Start, TimeAfter(0)));
        List<LaneValue> IncrementsOf(Term[] own, int row)
        {
            List<LaneValue> increments = [.. own.Select(_ => lowered.Dequeue())];
            increments[^1] = WithCoupling(increments[^1], row, coupled);
            return inputs.TryGetValue(row, out LaneValue input)
                ? [lowering.Fixed(terms.Length) * input, .. increments]
                : increments;
        }

        return [.. parts.Select(IncrementsOf)];
    }

    public LaneValue[] Evaluate(Term[] formulas, LaneValue[] state, double stepsAhead) =>
        lowering.Lower(formulas, state, TimeAfter(stepsAhead));

    /// <summary>h F at another state and time.</summary>
    public LaneValue[] DriftIncrements(LaneValue[] state, double stepsAhead)
    {
        Dictionary<int, LaneValue> coupled = CouplingIncrements(state, stepsAhead);
        return [.. OwnIncrements(state, stepsAhead).Select((increment, row) => WithCoupling(increment, row, coupled))];
    }

    /// <summary>What the noise adds to each variable in one step, where that does not depend on the state.</summary>
    public LaneValue?[] AdditiveNoise()
    {
        LaneValue[] all = Evaluate(NoiseIncrements, Start, stepsAhead: 0);
        return
        [
            .. NoiseIncrements.Select(
                (increment, row) =>
                    increment.IsZero || increment.Dependence.HasFlag(Dependence.State) ? (LaneValue?)null : all[row]
            ),
        ];
    }

    /// <summary>
    /// h times each variable's rate at a state and time, with its input and with the noise as a force.
    /// </summary>
    public LaneValue[] ForcedIncrements(LaneValue[] state, double stepsAhead, int[]? withoutDriftOf = null)
    {
        Dictionary<int, LaneValue> coupled = CouplingIncrements(state, stepsAhead);

        // Where it does not depend on the state, each stage has the same force, and the kernel computes it once.
        LaneValue[] forces = Evaluate(NoiseIncrements, state, stepsAhead);
        LaneValue[] drifts = OwnIncrements(state, stepsAhead);
        LaneValue Increment(int row)
        {
            bool hasNoise = !NoiseIncrements[row].IsZero;
            LaneValue? force = inputs.TryGetValue(row, out LaneValue input)
                ? lowering.Fixed(terms.Length) * input
                : null;
            force = hasNoise ? (force is { } ofInput ? Lowering.Sum(forces[row], ofInput) : forces[row]) : force;
            if (withoutDriftOf?.Contains(row) == true)
            {
                return force ?? lowering.Fixed(0);
            }

            return force is { } known ? Lowering.Sum(known, drifts[row]) : drifts[row];
        }

        return [.. Enumerable.Range(0, state.Length).Select(row => WithCoupling(Increment(row), row, coupled))];
    }

    /// <summary>The state to which some increments lead from the start.</summary>
    public LaneValue[] After(List<LaneValue>[] increments) =>
        [.. increments.Zip(Start, (own, start) => own.Aggregate(start, Lowering.Sum))];

    private static LaneValue WithCoupling(LaneValue increment, int row, Dictionary<int, LaneValue> coupled) =>
        coupled.TryGetValue(row, out LaneValue more) ? Lowering.Sum(increment, more) : increment;

    private LaneValue[] OwnIncrements(LaneValue[] state, double stepsAhead) =>
        Evaluate([.. Drifts.Select(drift => terms.Length * drift)], state, stepsAhead);

    private Dictionary<int, LaneValue> CouplingIncrements(LaneValue[] state, double stepsAhead) =>
        Coupling?.IncrementsAt(this, state, stepsAhead) ?? [];
}
