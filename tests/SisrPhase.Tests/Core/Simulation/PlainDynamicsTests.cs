using SisrPhase.Experiments;

namespace SisrPhase.Tests.Core;

/// <summary>
/// The runs take any system. The references are from the Fokker–Planck equation, and from finite kicks.
/// </summary>
public class PlainDynamicsTests
{
    private const double IzhikevichPeriod = 44.812414;

    [Fact]
    public void Noise_on_both_variables_gives_the_exact_rhythm()
    {
        RunSettings settings = Expect.Paper with { OtherSystem = new NoisyHopf(0.08), Paths = 64, Duration = 1000 };
        var run = new FreeRun(settings, Expect.Shared);
        Expect.Agrees(0.69937, run.Frequency, 0.005 * 0.69937);
        Expect.Agrees(0.0982, run.Diffusion, 0.02 * 0.0982);
        Assert.Contains("No bound on the bias", Assert.Single(run.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_reset_gives_the_period_to_first_order_in_the_step()
    {
        RunSettings settings = Expect.Paper with
        {
            OtherSystem = new Izhikevich(),
            Paths = 1,
            Duration = 3000,
            Step = 1e-3,
        };
        double period = Math.Tau / new FreeRun(settings, Expect.Shared).Frequency!.Value.Value;

        // The upstroke and the reset are each late by a few steps.
        Assert.Equal(IzhikevichPeriod, period, 10 * settings.Step!.Value);
    }

    [Theory]
    [InlineData(ModelKind.Full, 0.5, true)]
    [InlineData(ModelKind.Full, 3, false)]
    [InlineData(ModelKind.Averaged, 0.5, true)]
    [InlineData(ModelKind.Averaged, 3, false)]
    public void A_force_on_its_input_locks_it_within_the_predicted_range(ModelKind model, double detuning, bool locks)
    {
        // |Z| is √(1 + 0.3²), so Δ_c is half of that.
        const double critical = 0.522;
        RunSettings settings = Expect.Paper with
        {
            OtherSystem = new NoisyHopf(0),
            Model = model,
            Rhythm = new Rhythm(0.7, 0),
            Paths = 1,
            Duration = 3000,
        };
        Assert.Equal(locks, ForcedRun.Detuned(settings, 0.02, detuning * critical, Expect.Shared).IsLocked);
    }
}
