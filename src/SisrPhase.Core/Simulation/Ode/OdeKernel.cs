using SisrPhase.Equations;
using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>
/// The compiled step of a user's equations, for any values of their parameters. It raises the alarm where the spike
/// variable leaves its two marks, a reset's condition is met, or a variable is not finite.
/// </summary>
/// <remarks>
/// The rows of its state are the variables, then the conditions, and in single precision what rounding has left out
/// of each variable.
/// </remarks>
internal sealed class OdeKernel
{
    /// <summary>The held rows: the input, the marks, and then the coefficients.</summary>
    public const int InputRow = 0;
    public const int LowRow = 1;
    public const int HighRow = 2;
    public const int CoefficientRow = 3;

    private readonly OdeModel model;
    private readonly Choice choice;
    private readonly EulerStep euler;
    private readonly LaneCode code;
    private readonly Lowering lowering;

    private OdeKernel(OdeModel model, Choice choice)
    {
        this.model = model;
        this.choice = choice;
        euler = EulerStep.Of(model);
        code = new LaneCode(choice.IsSingle);
        lowering = new Lowering(code, CoefficientRow);

        LaneValue[] next = NextState();
        LaneValue[] conditions = lowering.Lower(euler.Conditions, next, TimeAfter(steps: 1));
        foreach ((int row, LaneValue value) in next.Concat(conditions).Index())
        {
            code.Add(LaneOp.Store, row, value);
        }

        Alarm(next, conditions).Do(LaneOp.Alarm);
        Term[] coefficients = lowering.Coefficients;
        Coefficients = new Tape(coefficients);
        Step = new CompiledStep(code, choice.Is512, CoefficientRow + coefficients.Length, model.NoiseSources);
    }

    public CompiledStep Step { get; }

    /// <summary>Gives the held rows from the parameters and the step.</summary>
    public Tape Coefficients { get; }

    private int Variables => model.Variables.Length;

    private int FirstResidueRow => Variables + model.Resets.Length;

    public static OdeKernel For(OdeSystem system, int input, int spike, bool is512)
    {
        if (
            system.Method == StepMethod.Heun
            && system.Model.Rates.Index().FirstOrDefault(rate => rate.Item.Factors.Values.Any(factor => factor.Varies))
                is (var noisy, not null)
        )
        {
            throw new ParameterException(
                "method",
                $"heun needs additive noise, but that of {system.Variables[noisy]} "
                    + "depends on the state or on t. Use euler."
            );
        }

        var choice = new Choice(input, spike, system.IsSinglePrecision, is512, system.Method);
        return system.Model.Once(choice, () => new OdeKernel(system.Model, choice));
    }

    public StepRows NewRows() =>
        new(FirstResidueRow + (choice.IsSingle ? Variables : 0), Step.HeldRows, choice.IsSingle);

    /// <summary>Clears what rounding has left out of a lane, after a step that was taken again.</summary>
    public void ForgetRounding(NumberRows state, int lane) =>
        state.Write(lane, new double[choice.IsSingle ? Variables : 0], FirstResidueRow);

    private LaneValue TimeAfter(int steps) => (code.Add(LaneOp.StepNumber) + steps) * lowering.Fixed(euler.Length);

    private LaneValue[] NextState()
    {
        LaneValue[] state = [.. Enumerable.Range(0, Variables).Select(row => code.Add(LaneOp.State, row))];
        Term[][] parts =
        [
            .. model.Drifts.Select((drift, row) => euler.NoiseOf(row).Append(euler.Length * drift).ToArray()),
        ];
        var lowered = new Queue<LaneValue>(
            lowering.Lower([.. parts.SelectMany(own => own)], state, TimeAfter(steps: 0))
        );

        List<LaneValue> Gains(int row)
        {
            List<LaneValue> own = [.. parts[row].Select(_ => lowered.Dequeue())];
            return row == choice.Input ? [lowering.Fixed(euler.Length) * code.Add(LaneOp.Held, InputRow), .. own] : own;
        }

        List<LaneValue>[] gains = [.. Enumerable.Range(0, Variables).Select(Gains)];
        if (choice.Method == StepMethod.Heun)
        {
            AverageDrifts(state, gains);
        }

        return
        [
            .. gains.Select(
                (own, row) =>
                    choice.IsSingle ? Compensated(row, state[row], own) : own.Aggregate(state[row], Lowering.Sum)
            ),
        ];
    }

    // Heun's method. The last of each variable's gains, h F, becomes its mean over the start and Euler's end.
    private void AverageDrifts(LaneValue[] state, List<LaneValue>[] gains)
    {
        LaneValue[] ahead = [.. gains.Select((own, row) => own.Aggregate(state[row], Lowering.Sum))];
        LaneValue[] later = lowering.Lower(
            [.. model.Drifts.Select(drift => euler.Length * drift)],
            ahead,
            TimeAfter(steps: 1)
        );
        foreach ((List<LaneValue> own, LaneValue second) in gains.Zip(later))
        {
            own[^1] = 0.5 * Lowering.Sum(own[^1], second);
        }
    }

    // Kahan's summation: in single precision a slow variable gains only a few last bits in a step.
    private LaneValue Compensated(int row, LaneValue value, List<LaneValue> gains)
    {
        LaneValue gain = gains.Aggregate(code.Add(LaneOp.State, FirstResidueRow + row), Lowering.Sum);
        LaneValue sum = value + gain;
        code.Add(LaneOp.Store, FirstResidueRow + row, gain - (sum - value));
        return sum;
    }

    private LaneValue Alarm(LaneValue[] next, LaneValue[] conditions)
    {
        // 0 times a variable that is not finite is NaN, and that lies between no marks.
        LaneValue zero = code.Constant(0);
        LaneValue watched = next.Where((_, row) => row != choice.Spike)
            .Aggregate(next[choice.Spike], (sum, other) => other.Fma(zero, sum));
        LaneValue isInside =
            code.Add(LaneOp.Held, LowRow).Do(LaneOp.Less, watched)
            & watched.Do(LaneOp.Less, code.Add(LaneOp.Held, HighRow));

        LaneValue alarm = isInside.Do(LaneOp.Not);
        foreach ((int reset, LaneValue after) in conditions.Index())
        {
            LaneValue before = code.Add(LaneOp.State, Variables + reset);
            alarm |= before.Do(LaneOp.Less, zero) & zero.Do(LaneOp.AtMost, after);
        }

        return alarm;
    }

    private sealed record Choice(int Input, int Spike, bool IsSingle, bool Is512, StepMethod Method);
}
