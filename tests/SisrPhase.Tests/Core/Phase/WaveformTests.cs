using SisrPhase.Equations;
using SisrPhase.Experiments;
using SisrPhase.Model;
using SisrPhase.Phase;

namespace SisrPhase.Tests.Core;

public class WaveformTests
{
    private static readonly OdeSystem Interneuron = Systems.Example("wang-buzsaki");

    // Z_x = −sin θ.
    private static readonly OdeSystem Circle = Systems.Of(
        "r=x^2+y^2; x'=x*(1-r)-y; y'=y*(1-r)+x; init x=1; @ total=100"
    );

    private static PhaseProfile ProfileOf(OdeSystem system) =>
        Expect.Shared.TheoriesOf(system).Profile(Sensitivity.Hybrid).Value;

    [Fact]
    public void The_optimal_waveform_locks_the_reference_detuning()
    {
        PhaseProfile profile = ProfileOf(Interneuron);
        Expect.Relative(0.102356, profile.Forcing(Waveform.OptimalFor(profile)).Maximum().Value, 1e-4);
        Expect.Relative(0.092094, profile.Forcing(Waveform.Of("sin(phase)")).Maximum().Value, 1e-4);
    }

    // A sinusoidal Z picks out the first harmonic, which for a pulse is its area over 2π.
    [Theory]
    [InlineData("sign(sin(phase))", 2 / Math.PI)]
    [InlineData("phase", 1)]
    [InlineData("1e6*heav(phase-2)*heav(2.000001-phase)", 1 / Math.Tau)]
    [InlineData("1e5*exp(-((phase-1.2345)*1e5)^2)/sqrt(pi)", 1 / Math.Tau)]
    public void No_pulse_of_a_formula_is_missed(string formula, double critical) =>
        Expect.Relative(critical, ProfileOf(Circle).Forcing(Waveform.Of(formula)).Maximum().Value, 2e-4);

    // Z = 2π e^t/(I T) rises to its greatest at the reset, and falls there at once.
    [Fact]
    public void A_pulse_shows_a_jump_of_Z_without_overshoot()
    {
        PhaseProfile profile = ProfileOf(Systems.Of("v'=2-v; global 1 v-1 {v=0}"));
        double greatest = Math.Tau / Math.Log(2);
        Assert.InRange(
            Math.Tau * profile.Forcing(Waveform.Of("1e4*(phase<1e-4)")).Maximum().Value,
            0.997 * greatest,
            greatest
        );
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("sign(sin(phase))", ModelKind.Full)]
    [InlineData("sign(sin(phase))", ModelKind.Phase)]
    [InlineData("sign(sin(phase))", ModelKind.Averaged)]
    [InlineData("3000*(phase<0.001)", ModelKind.Full)]
    [InlineData("3000*(phase<0.001)", ModelKind.Phase)]
    public void A_weak_force_locks_each_model_at_the_predicted_phase(string formula, ModelKind model)
    {
        var settings = new RunSettings(Problem.Of(Circle))
        {
            Model = model,
            Paths = 1,
            Duration = 8000,
        };
        ForcingPrediction prediction = ForcingPrediction.AtDetuning(
            settings,
            0.004,
            0.3,
            Waveform.Of(formula),
            Expect.Shared
        );
        var run = new ForcedRun(settings, prediction.Force, Expect.Shared);
        Assert.True(run.IsLocked);
        Assert.Equal(0, Angle.Signed(prediction.StablePhase!.Value - run.LockedPhase.Value), 0.03);
    }

    [Fact]
    public void A_tongue_may_be_lopsided()
    {
        var force = new PeriodicForce(0.01, 0.375) { Waveform = Waveform.Of("100*(phase<0.01)") };
        ForcingPrediction prediction = ForcingPrediction.Of(new(Problem.Of(Interneuron)), force, Expect.Shared);
        (double least, double greatest) = Expect.Shared.TheoriesOf(Interneuron).Cycle.Value.SensitivityRange(0);
        (double low, double high) = prediction.Tongue!.Value;
        Assert.Equal(0.01 * least / Math.Tau, low - prediction.Rhythm!.Frequency, 2e-6);
        Assert.Equal(0.01 * greatest / Math.Tau, high - prediction.Rhythm.Frequency, 2e-6);
    }

    [Fact]
    public void Points_may_start_anywhere_and_a_mean_may_span_turns()
    {
        Waveform triangle = Waveform.Through([(-Math.PI / 2, -1), (Math.PI / 2, 1)]);
        Assert.Equal(0.5, triangle.Mean(0, Math.PI), 1e-12);
        Assert.Equal(-0.5 / 3, triangle.Mean(101 * Math.PI, 104 * Math.PI), 1e-12);
    }
}
