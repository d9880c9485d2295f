using SisrPhase.Experiments;

namespace SisrPhase.Tests.Core;

public class SlidingTests
{
    // Under dry friction u has the density a e^(−2a|u|). So ⟨u²⟩ = 1/(2a²), and the angle turns at 1 + 10/50.
    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("@ fold=x")]
    [InlineData("global 1 x-2*pi {x=0}")]
    public void A_noisy_path_that_slides_along_a_switch_has_its_true_rate(string turn)
    {
        var system = Systems.Of($"wiener w; x'=1+10*u^2; u'=-5*sign(u)+w; init u=0.01; {turn}");
        var settings = new RunSettings(Problem.Of(system))
        {
            Paths = 96,
            Duration = 60,
            Step = 0.001,
        };
        Expect.Agrees(1.2, new FreeRun(settings, Expect.Shared).Frequency);
    }
}
