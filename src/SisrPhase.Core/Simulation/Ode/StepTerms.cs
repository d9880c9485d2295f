using SisrPhase.Equations;

namespace SisrPhase.Simulation;

/// <summary>
/// The terms of a system that depend on the step h, which is one more parameter: its noise and its resets.
/// </summary>
internal sealed class StepTerms
{
    private readonly OdeModel model;

    public StepTerms(OdeModel model)
    {
        this.model = model;
        Length = Term.Parameter(model.Parameters.Length + model.WithAddedNoise.Length);
        Conditions = [.. model.Resets.Select(reset => reset.Condition + Shift(reset.Condition))];
        ConditionTape = new Tape(Conditions);
        ResetTapes = [.. model.Resets.Select(reset => new Tape([.. reset.NewValues.Values]))];
    }

    /// <summary>The step h.</summary>
    public Term Length { get; }

    /// <summary>The conditions of the resets, each met a little early where noise reaches it.</summary>
    public Term[] Conditions { get; }

    public Tape ConditionTape { get; }

    /// <summary>The new values of each reset.</summary>
    public Tape[] ResetTapes { get; }

    public static StepTerms Of(OdeModel model) => model.Once(typeof(StepTerms), () => new StepTerms(model));

    /// <summary>What the noise adds to a variable, by source.</summary>
    public Term[] NoiseOf(int variable) =>
        [
            .. model
                .Rates[variable]
                .Factors.Select(factor => Length.Apply(Operation.Sqrt) * factor.Value * Term.Noise(factor.Key)),
        ];

    private Term Shift(Term condition)
    {
        NoisyRate rate = new(0, []);
        foreach (int variable in condition.Variables())
        {
            rate = rate.Plus(model.Rates[variable].Times(Derivative.By([condition], variable)[0]));
        }

        return Siegmund.Overshoot * (Length * rate.Intensity).Apply(Operation.Sqrt);
    }
}
