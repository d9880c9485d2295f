using CsCheck;
using SisrPhase.Experiments;
using SisrPhase.Model;
using SisrPhase.Phase;

namespace SisrPhase.Tests.Core;

public class ForcedRunTests
{
    private static readonly RunSettings Jumping = Expect.Paper with
    {
        Model = ModelKind.Jump,
        Paths = 256,
        Duration = 500,
    };

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(ModelKind.Full, 0.5, 0.755, 0.05)]
    [InlineData(ModelKind.Full, -0.5, -0.20, 0.05)]
    [InlineData(ModelKind.Jump, 0.5, 0.755, 0.06)]
    [InlineData(ModelKind.Jump, -0.5, -0.20, 0.06)]
    public void Forcing_locks_at_the_reference_phase(ModelKind model, double detuning, double phase, double tolerance)
    {
        // The jump process is cheap enough for its sampling error to vanish beside the tolerance.
        bool isCheap = model == ModelKind.Jump;
        RunSettings settings = Expect.Paper with { Model = model, Paths = isCheap ? 8192 : 256 };
        Estimate locked = ForcedRun.Detuned(settings, 0.05, detuning, Expect.Shared).LockedPhase;
        Expect.Agrees(phase, isCheap ? locked with { StandardError = 0 } : locked, tolerance);
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(1.2, 0.015)]
    [InlineData(2, 0.074)]
    [InlineData(-2, -0.081)]
    public void Forcing_drifts_at_the_reference_rate(double detuning, double drift) =>
        Expect.Agrees(
            drift,
            ForcedRun.Detuned(Expect.Paper with { Paths = 128, Duration = 500 }, 0.05, detuning, Expect.Shared).Drift,
            0.003
        );

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(500)]
    [InlineData(501.3)]
    public void A_locked_neuron_does_not_drift(double duration)
    {
        ForcedRun run = ForcedRun.Detuned(Jumping with { Duration = duration, Paths = 2048 }, 0.2, 0.5, Expect.Shared);
        Expect.Agrees(0, run.Drift);
        Expect.Agrees(1, run.RotationNumber);
        Assert.True(run.IsLocked);
        Assert.Empty(run.Warnings);
    }

    [Theory]
    [InlineData(0.05, 5)]
    [InlineData(0.05, -2)]
    [InlineData(0, 0)]
    public void A_drifting_or_diffusing_phase_is_not_called_locked(double mu, double detuning)
    {
        ForcedRun run = ForcedRun.Detuned(Jumping, mu, detuning, Expect.Shared);
        Assert.False(run.IsLocked);
        AssertWarns(run.Warnings, "not locked");
    }

    [Fact]
    public void Locking_to_every_second_period_is_seen()
    {
        var settings = new RunSettings(new Neuron(1.01, 1e-3, 0.02)) { Paths = 64, Duration = 500 };
        var run = new ForcedRun(settings, 0.3, 4.93, Expect.Shared);
        Expect.Agrees(0.5, run.RotationNumber);
        Assert.True(run.IsLocked);
        Assert.InRange(run.VectorStrength!.Value.Value, 0.9, 1);
        AssertWarns(run.Warnings, "locked 2:1");
        AssertWarns(
            new ForcedRun(settings with { Model = ModelKind.Averaged }, 0.3, 4.93, Expect.Shared).Warnings,
            "far from 1:1"
        );
    }

    [Fact]
    public void The_vector_strength_of_the_averaged_model_is_that_of_its_stationary_density()
    {
        RunSettings settings = Jumping with { Model = ModelKind.Averaged, Rhythm = new Rhythm(2.5, 0.01) };
        double[] density = new AveragedEquation(
            Expect.Shared.TheoriesOf(Neuron.Paper).Profile(Sensitivity.Hybrid).Value.Forcing(),
            0.05,
            0.5,
            0.01
        ).StationaryDensity();
        System.Numerics.Complex phasor = density
            .Select((p, cell) => System.Numerics.Complex.FromPolarCoordinates(p, AveragedEquation.CellCentre(cell)))
            .Aggregate((sum, term) => sum + term);
        Expect.Agrees(
            phasor.Magnitude / density.Sum(),
            ForcedRun.Detuned(settings, 0.05, 0.5, Expect.Shared).VectorStrength
        );
    }

    [Fact]
    public void A_transient_that_has_not_died_is_named()
    {
        RunSettings brief = Jumping with { Duration = 40, Paths = 1024 };
        AssertWarns(ForcedRun.Detuned(brief, 0.05, 0.5, Expect.Shared).Warnings, "transient has not died");
        AssertWarns(
            new CoupledRun(brief with { Duration = 100 }, 0.05, Expect.Shared).Warnings,
            "transient has not died"
        );
        AssertWarns(new ForcedRun(brief, 0.05, 0.1, Expect.Shared).Warnings, "too few to tell");
    }

    [Fact]
    public void A_negative_force_is_the_positive_one_half_a_period_later()
    {
        Estimate Locked(double mu) => new ForcedRun(Jumping, mu, 2.5, Expect.Shared).LockedPhase;
        Estimate gap = Locked(-0.05).Minus(Locked(0.05));
        Expect.Agrees(Math.PI, gap with { Value = Angle.Positive(gap.Value) });

        CouplingFunction forcing = Expect.Shared.TheoriesOf(Neuron.Paper).Profile(Sensitivity.Hybrid).Value.Forcing();
        double Stable(double sign) =>
            new AveragedEquation(forcing, sign * 0.05, sign * 0.5, 0)
                .LockedStates()
                .Single(state => state.IsStable)
                .Phase;
        Assert.Equal(Math.PI, Angle.Positive(Stable(-1) - Stable(1)), 1e-8);
    }

    [Fact]
    public void A_phase_model_warns_of_an_input_that_is_not_weak()
    {
        RunSettings settings = Jumping with
        {
            Model = ModelKind.Phase,
            Rhythm = new Rhythm(2.5, 0.01),
            Paths = 2,
            Duration = 50,
        };
        AssertWarns(new ForcedRun(settings, 0.5, 2.5, Expect.Shared).Warnings, "not weak");
    }

    private static void AssertWarns(IEnumerable<string> warnings, string cause) =>
        Assert.Contains(warnings, warning => warning.Contains(cause, StringComparison.Ordinal));
}
