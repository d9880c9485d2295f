using SisrPhase.Equations;
using SisrPhase.Escape;

namespace SisrPhase.Tests.Core;

public class ResolvedWellTests
{
    // The full model fires at 6.041, with a D_e of 0.117. The usual table gives 5.92 and 0.140.
    [Fact]
    [Trait("Category", "Slow")]
    public void A_wavy_branch_gets_a_finer_table()
    {
        KineticTheory theory = Wavy(height: 4, waves: 40);
        Assert.Empty(theory.Warnings);
        Assert.Equal(6.041, theory.Frequency, 0.003);
        Assert.Equal(0.117, theory.Diffusion, 0.001);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_branch_that_no_table_resolves_gets_a_warning() =>
        Assert.Contains("unresolved_well", Wavy(height: 0.05, waves: 9000).Diagnostics.Codes());

    private static KineticTheory Wavy(double height, double waves)
    {
        OdeSystem system = OdeSystem.Parse(
            """
            par height=1, waves=1
            wiener p
            ripple=height*cos(waves*y)/(1+exp(5-5*x))
            x'=1e4*(x-x^3/3-y+ripple)+sqrt(200)*p
            y'=x-0.2
            init x=-2
            """
        );
        return Expect.Shared.TheoriesOf(system.With("height", height).With("waves", waves)).Kinetic.Value;
    }
}
