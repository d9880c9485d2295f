using SisrPhase.Equations;

namespace SisrPhase.Simulation;

/// <summary>
/// The Euler–Maruyama step of a user's equations as terms: X += h F + √h G N. The step h is one more parameter.
/// </summary>
internal sealed class EulerStep
{
    private readonly OdeModel model;

    public EulerStep(OdeModel model)
    {
        this.model = model;
        Length = Term.Parameter(model.Parameters.Length + model.WithAddedNoise.Length);
        Conditions = [.. model.Resets.Select(reset => reset.Condition + Shift(reset.Condition))];
        ConditionTape = new Tape(Conditions);
        ResetTapes = [.. model.Resets.Select(reset => new Tape([.. reset.NewValues.Values]))];
    }

    /// <summary>h.</summary>
    public Term Length { get; }

    /// <summary>Those of the resets, each met a little early where noise reaches it.</summary>
    public Term[] Conditions { get; }

    public Tape ConditionTape { get; }

    /// <summary>The new values of each reset.</summary>
    public Tape[] ResetTapes { get; }

    public static EulerStep Of(OdeModel model) => model.Once(typeof(EulerStep), () => new EulerStep(model));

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
