using SisrPhase.Experiments;
using SisrPhase.Hybrid;

namespace SisrPhase.Tests.Core;

public class SystemCyclesTests
{
    [Fact]
    public void A_system_with_a_reset_has_the_reference_cycle()
    {
        Theories theories = Expect.Shared.TheoriesOf(new Izhikevich());
        Assert.Equal(44.812414, theories.Cycle.Value.Period, 1e-5);

        // The reference is from finite kicks at 48 phases.
        Expect.Relative(0.0157, theories.Profile(Sensitivity.Hybrid).Value.Forcing().Maximum().Value, 0.03);
    }

    [Fact]
    public void A_smooth_system_is_marked_by_its_spike()
    {
        HybridCycle cycle = Expect.Shared.TheoriesOf(new NoisyHopf(0)).Cycle.Value;
        Assert.Equal(0.7, cycle.Frequency, 1e-7);
        Assert.Equal(0.5, cycle.State(0)[0], 1e-7);
        Assert.Equal(Math.Sqrt(1 + (0.3 * 0.3)), cycle.SensitivityRange(0).Greatest, 1e-4);
    }

    [Fact]
    public void A_system_without_branches_has_no_escape_theory()
    {
        Theories theories = Expect.Shared.TheoriesOf(new NoisyHopf(0.08));
        Assert.Contains("two stable branches", theories.Kinetic.Reason, StringComparison.Ordinal);
        Assert.Equal(theories.Kinetic.Reason, theories.Passage.Reason);
    }
}
