using SisrPhase.Equations;

namespace SisrPhase.Simulation;

/// <summary>The vector instructions from which a stepper builds one step of length h.</summary>
/// <param name="model">The equations.</param>
/// <param name="code">Takes the instructions.</param>
/// <param name="lowering">Turns terms into them.</param>
/// <param name="inputs">What is added to the rate of each variable that has a port.</param>
internal sealed class StepStages(OdeModel model, LaneCode code, Lowering lowering, Dictionary<int, LaneValue> inputs)
{
    private readonly StepTerms terms = StepTerms.Of(model);

    public OdeModel Model => model;

    public LaneValue[] Start { get; } = [.. model.Variables.Select((_, row) => code.Add(LaneOp.State, row))];

    public LaneValue TimeAfter(int steps) => (code.Add(LaneOp.StepNumber) + steps) * lowering.Fixed(terms.Length);

    /// <summary>
    /// For each variable, at the start of the step: h times its input, its noise by source, and last h F.
    /// </summary>
    public List<LaneValue>[] EulerGains()
    {
        Term[][] parts =
        [
            .. model.Drifts.Select((drift, row) => terms.NoiseOf(row).Append(terms.Length * drift).ToArray()),
        ];
        var lowered = new Queue<LaneValue>(lowering.Lower([.. parts.SelectMany(own => own)], Start, TimeAfter(0)));
        List<LaneValue> GainsOf(Term[] own, int row)
        {
            List<LaneValue> gains = [.. own.Select(_ => lowered.Dequeue())];
            return inputs.TryGetValue(row, out LaneValue input)
                ? [lowering.Fixed(terms.Length) * input, .. gains]
                : gains;
        }

        return [.. parts.Select(GainsOf)];
    }

    /// <summary>h F at another state and time.</summary>
    public LaneValue[] DriftGains(LaneValue[] state, int stepsAhead) =>
        lowering.Lower([.. model.Drifts.Select(drift => terms.Length * drift)], state, TimeAfter(stepsAhead));

    /// <summary>The state to which some gains lead from the start.</summary>
    public LaneValue[] After(List<LaneValue>[] gains) =>
        [.. gains.Zip(Start, (own, start) => own.Aggregate(start, Lowering.Sum))];
}
