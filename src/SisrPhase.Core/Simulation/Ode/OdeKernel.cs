using SisrPhase.Equations;

namespace SisrPhase.Simulation;

/// <summary>
/// The compiled step of a user's equations, for any values of their parameters. It raises the alarm where the spike
/// variable leaves its two marks, a reset's condition is met, or a variable is not finite.
/// </summary>
/// <remarks>
/// The rows of its state are the variables, then those that are watched, and in single precision what rounding has left
/// out of each variable.
/// </remarks>
internal sealed class OdeKernel
{
    /// <summary>
    /// The held rows: the two marks, the input of each port, those of a coupling, and the coefficients.
    /// </summary>
    public const int LowRow = 0;
    public const int HighRow = 1;
    public const int FirstInputRow = 2;

    private readonly StepTerms terms;
    private readonly Choice choice;
    private readonly LaneCode code;

    private OdeKernel(Choice choice, int[] ports)
    {
        terms = choice.Terms;
        this.choice = choice;
        code = new LaneCode(choice.IsSingle);
        Exchanges = choice.Coupling is null ? null : new CoupledStages(choice.Coupling, FirstInputRow);
        CoefficientRow = Exchanges?.EndRow ?? FirstInputRow + ports.Length;
        var lowering = new Lowering(code, CoefficientRow);
        var inputs = (Exchanges is null ? ports : [])
            .Index()
            .ToDictionary(port => port.Item, port => code.Add(LaneOp.Held, FirstInputRow + port.Index));
        var stages = new StepStages(terms, code, lowering, inputs) { Coupling = Exchanges };

        List<LaneValue>[] increments = choice.Stepper.Increments(stages);
        LaneValue[] next = choice.IsSingle
            ? [.. increments.Select((own, row) => Compensated(row, stages.Start[row], own))]
            : stages.After(increments);
        next = stages.Evaluate(terms.Model.Confined, next, stepsAhead: 1);
        LaneValue[] rows = [.. next, .. stages.Evaluate(terms.Watched, next, stepsAhead: 1)];
        foreach ((int row, LaneValue value) in rows.Index())
        {
            code.Add(LaneOp.Store, row, value);
        }

        Alarm(rows).Do(LaneOp.Alarm);
        Term[] coefficients = lowering.Coefficients;
        Coefficients = new Tape(coefficients);
        Step = new CompiledStep(code, choice.Is512, CoefficientRow + coefficients.Length, terms.Model.NoiseSources);
    }

    public CompiledStep Step { get; }

    /// <summary>
    /// Where and when it exchanges signals, if it is coupled. It then fills the inputs of its ports itself.
    /// </summary>
    public CoupledStages? Exchanges { get; }

    public int CoefficientRow { get; }

    /// <summary>Gives the held rows from the parameters and the step.</summary>
    public Tape Coefficients { get; }

    private int Variables => terms.Model.Variables.Length;

    private int FirstResidueRow => Variables + terms.Watched.Length;

    public static OdeKernel For(OdeDynamics dynamics, bool is512)
    {
        OdeSystem system = dynamics.System;
        var choice = new Choice(
            StepTerms.Of(system),
            dynamics.Stepper,
            string.Join(',', dynamics.Ports),
            dynamics.Coupling,
            dynamics.Rule.Row,
            system.IsSinglePrecision,
            is512
        );
        return system.Model.Once(choice, () => new OdeKernel(choice, dynamics.Ports));
    }

    public StepRows NewRows() =>
        new(FirstResidueRow + (choice.IsSingle ? Variables : 0), Step.HeldRows, choice.IsSingle);

    /// <summary>Clears what rounding has left out of a lane, after a step that was taken again.</summary>
    public void ForgetRounding(NumberRows state, int lane)
    {
        for (int row = 0; choice.IsSingle && row < Variables; row++)
        {
            state[FirstResidueRow + row, lane] = 0;
        }
    }

    // Kahan's summation: in single precision a slow variable gains only a few last bits in a step.
    private LaneValue Compensated(int row, LaneValue value, List<LaneValue> increments)
    {
        LaneValue increment = increments.Aggregate(code.Add(LaneOp.State, FirstResidueRow + row), Lowering.Sum);
        LaneValue sum = value + increment;
        code.Add(LaneOp.Store, FirstResidueRow + row, increment - (sum - value));
        return sum;
    }

    private LaneValue Alarm(LaneValue[] rows)
    {
        // 0 times a variable that is not finite is NaN, and that lies between no marks.
        LaneValue zero = code.Constant(0);
        LaneValue watched = rows[..Variables]
            .Where((_, row) => row != choice.Spike)
            .Aggregate(rows[choice.Spike], (sum, other) => other.Fma(zero, sum));
        LaneValue isInside =
            code.Add(LaneOp.Held, LowRow).Do(LaneOp.Less, watched)
            & watched.Do(LaneOp.Less, code.Add(LaneOp.Held, HighRow));

        LaneValue alarm = isInside.Do(LaneOp.Not);
        foreach ((int reset, LaneValue after) in rows.Skip(Variables).Take(terms.Model.Resets.Length).Index())
        {
            LaneValue before = code.Add(LaneOp.State, Variables + reset);
            alarm |= before.Do(LaneOp.Less, zero) & zero.Do(LaneOp.AtMost, after);
        }

        return alarm;
    }

    private sealed record Choice(
        StepTerms Terms,
        FixedStepper Stepper,
        string Ports,
        CouplingTerms? Coupling,
        int Spike,
        bool IsSingle,
        bool Is512
    );
}
