using SisrPhase.Equations;
using SisrPhase.Simulation;

namespace SisrPhase.Tests.Core;

public class LanePoolTests
{
    private const int Blocks = 4;

    private static readonly Dynamics Rotor = new PhaseDynamics(1, 0, 0, profile: null, step: null, 1);
    private static readonly Clock Clock = new(new StepSchedule(0.1), duration: 10, samples: 1);

    [Fact]
    public void Of_several_failures_the_first_in_path_order_is_reported()
    {
        var job = new Job(EnsembleOf((_, _) => new Watcher(_ => { })), _ => { });
        Part[] parts = [job.Next(), job.Next(), job.Next()];
        job.Fail(parts[2], new InvalidOperationException("third"));
        Assert.False(job.HasPartsLeft);

        job.Fail(parts[1], new InvalidOperationException("second"));
        job.Finish(parts[0], new Watcher(_ => { }));
        Assert.Equal("second", Assert.Throws<InvalidOperationException>(job.Wait).Message);
    }

    [Fact]
    public void Blocks_take_turns_where_their_delays_together_would_pass_the_limit()
    {
        SignalPlan plan = CouplingTerms.Diffusive(0).Plan;
        var coupling = new PhaseCoupling(
            plan,
            [
                [0],
            ],
            [
                [0],
                [0],
            ],
            []
        );
        var gate = new Lock();
        (int running, int most) = (0, 0);
        void Count(long sample)
        {
            lock (gate)
            {
                running += sample == 0 ? 1 : -1;
                most = Math.Max(most, running);
            }

            // This gives the other threads their chance to begin. A shorter wait could only hide a fault.
            Thread.Sleep(sample == 0 ? 100 : 0);
        }

        Ensemble ensemble = EnsembleOf((_, _) => new Watcher(Count)) with
        {
            Member = _ => new Oscillator(Rotor, default, Phase: 0) { Coupling = coupling },
            Coupling = new EdgeCoupling(plan, Parameters: [], Mu: 1, Delay: 5),
        };
        var job = new Job(ensemble, _ => { });
        new LanePool(threads: Blocks, default, 2.5 * ensemble.HistoryBytes(LaneRows.Width)).Start([job]);
        job.Wait();
        Assert.Equal((50 + 4) * LaneRows.Width * sizeof(double), ensemble.HistoryBytes(LaneRows.Width));
        Assert.InRange(most, 1, 2);
    }

    private static Ensemble EnsembleOf(Func<int, int, Observer> observe) =>
        new("", Clock, Blocks * LaneRows.Width, _ => new Oscillator(Rotor, default, Phase: 0), observe);

    private sealed class Watcher(Action<long> onSample) : Observer
    {
        public override void Sample(long index, Slice slice) => onSample(index);

        public override void Fold() { }
    }
}
