namespace SisrPhase.Simulation;

/// <summary>
/// The classical Runge–Kutta step, with the noise held as a force during it. It is of fourth order in the drift, and
/// in the mean of second order in additive noise and of first in any other.
/// </summary>
internal sealed class RungeKuttaStepper : FixedStepper
{
    // A force that is held shows each stage too little of the noise's variance. So the stages see these shares c of the
    // additive noise, and not 0, ½, ½, 1. With the weights b, Σbc = Σbc² = ½, and a linear drift's variance is right
    // to fourth order.
    private static readonly double Second = (4 + Math.Sqrt(22)) / 8;
    private static readonly double[] NoiseShares = [0.75 - Second, Second, 0.5, 1.25 - Second];

    private static readonly double[] Times = [0, 0.5, 0.5, 1];

    public static RungeKuttaStepper Instance { get; } = new();

    public override string Name => "rk4";

    public override int Order => 2;

    public override List<LaneValue>[] Increments(StepStages stages)
    {
        LaneValue?[] noise = stages.AdditiveNoise();
        LaneValue[] Stage(int stage, LaneValue[]? before)
        {
            double extra = NoiseShares[stage] - Times[stage];
            List<LaneValue> Lead(int row) =>
                [
                    .. noise[row] is { } own && extra != 0 ? [extra * own] : Array.Empty<LaneValue>(),
                    .. before is null
                        ? Array.Empty<LaneValue>()
                        : [Times[stage] == 1 ? before[row] : Times[stage] * before[row]],
                ];

            return stages.ForcedIncrements(stages.After([.. noise.Select((_, row) => Lead(row))]), Times[stage]);
        }

        LaneValue[] first = Stage(0, before: null);
        LaneValue[] second = Stage(1, first);
        LaneValue[] third = Stage(2, second);
        LaneValue[] fourth = Stage(3, third);
        List<LaneValue> Mean(LaneValue start, int row) =>
            [1.0 / 6 * (start + fourth[row]), 1.0 / 3 * (second[row] + third[row])];

        return [.. first.Select(Mean)];
    }
}
