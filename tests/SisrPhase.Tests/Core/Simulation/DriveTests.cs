using SisrPhase.Equations;
using SisrPhase.Simulation;

namespace SisrPhase.Tests.Core;

public class DriveTests
{
    // Each x gains its partner's y, and each y loses its partner's x. So x₁ + i y₁ ± (x₂ + i y₂) turn at the rate ∓1.
    [Fact]
    public void A_drive_may_read_and_drive_several_variables_of_a_pair()
    {
        OdeSystem still = Systems.Of("x'=0; y'=0");
        Oscillator Member(int index) =>
            new(
                new OdeDynamics(
                    still.With("x", 1 - index),
                    ClassicalStepper.EulerMaruyama,
                    ports: [0, 1],
                    SpikeRule.WithoutLevels(0),
                    new SpikePhaseReader(1, null)
                ),
                default,
                0
            );

        var ends = new Ends();
        Expect.Shared.Run(
            new Ensemble("", new Clock(new StepSchedule(1e-4), 1, 1), 2, Member, (_, _) => ends, new Crossed())
        );
        Assert.Equal([Math.Cos(1), 0, 0, -Math.Sin(1)], ends.States, (one, other) => Math.Abs(one - other) < 1e-4);
    }

    private sealed class Crossed : Drive
    {
        public override int Channels => 2;

        public override void Send(Slice senders, Span<float> signals)
        {
            for (int at = 0; at < signals.Length; at++)
            {
                signals[at] = senders.Outputs(port: at % 2)[at / 2];
            }
        }

        public override void Receive(
            Slice receivers,
            double time,
            ReadOnlySpan<float> sums,
            ReadOnlySpan<float> weights
        )
        {
            for (int lane = 0; lane < receivers.Count; lane++)
            {
                receivers.Inputs(port: 0)[lane] = sums[(2 * lane) + 1];
                receivers.Inputs(port: 1)[lane] = -sums[2 * lane];
            }
        }
    }

    private sealed class Ends : Observer
    {
        public double[] States { get; private set; } = [];

        public override void Sample(long index, Slice slice) => States = [.. slice.State(0)!, .. slice.State(1)!];

        public override void Fold() { }
    }
}
