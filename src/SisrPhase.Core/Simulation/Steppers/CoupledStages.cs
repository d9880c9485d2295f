using SisrPhase.Equations;

namespace SisrPhase.Simulation;

/// <summary>
/// Puts a coupling into a step. At each stage the step sends its signals, pauses, and reads the sums. So the network is
/// stepped as one system of equations, and keeps the stepper's order.
/// </summary>
/// <param name="coupling">The signals, and what the sums are multiplied by.</param>
/// <param name="firstForceRow">
/// The held rows from this one on take what the first stage adds to each target's rate. Signals and sums follow them.
/// </param>
internal sealed class CoupledStages(CouplingTerms coupling, int firstForceRow)
{
    private const int MostStages = 4;

    private readonly int firstSignalRow = firstForceRow + coupling.Targets.Length;
    private readonly List<double> times = [];
    private Dictionary<int, LaneValue> increments = [];

    public int Signals { get; } = coupling.Signals.Length;

    public int Sums { get; } = coupling.Plan.Sums.Length;

    /// <summary>When each exchange is, in steps after the start.</summary>
    public double[] Times => [.. times];

    /// <summary>The first held row that it does not use.</summary>
    public int EndRow => SignalRow(MostStages, 0);

    public int SignalRow(int stage, int signal) => firstSignalRow + (stage * (Signals + Sums)) + signal;

    public int SumRow(int stage, int sum) => SignalRow(stage, Signals + sum);

    /// <summary>h times what the coupling adds to the rate of each of its targets, at one stage.</summary>
    public Dictionary<int, LaneValue> IncrementsAt(StepStages stages, LaneValue[] state, double stepsAhead)
    {
        // A later stage may lie far beyond a reset, and no other node must see that.
        if (times.Count > 0 && stages.Model.Resets.Any(reset => !reset.IsWrap))
        {
            return increments;
        }

        int stage = times.Count;
        times.Add(stepsAhead);
        LaneCode code = state[0].Code;
        foreach ((int signal, LaneValue value) in stages.Evaluate(coupling.Signals, state, stepsAhead).Index())
        {
            code.Add(LaneOp.Send, SignalRow(stage, signal), value);
        }

        code.Pause();
        LaneValue[] known =
        [
            .. state,
            .. Enumerable.Range(0, Sums).Select(sum => code.Add(LaneOp.Held, SumRow(stage, sum))),
        ];
        Term[] rates = [.. coupling.Targets.Select(variable => coupling.RateOf(variable, firstSum: state.Length))];
        LaneValue[] forces = stages.Evaluate(rates, known, stepsAhead);
        for (int port = 0; stage == 0 && port < forces.Length; port++)
        {
            code.Add(LaneOp.Send, firstForceRow + port, forces[port]);
        }

        LaneValue length = stages.Evaluate([stages.Length], state, stepsAhead)[0];
        return increments = coupling
            .Targets.Zip(forces, (variable, force) => (variable, length * force))
            .ToDictionary();
    }
}
