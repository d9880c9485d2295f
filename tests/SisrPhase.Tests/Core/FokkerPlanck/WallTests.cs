using SisrPhase.Equations;
using SisrPhase.Experiments;
using SisrPhase.FokkerPlanck;
using SisrPhase.Model;
using static SisrPhase.Tests.Core.Cases;

namespace SisrPhase.Tests.Core;

public class WallTests
{
    // The mean time from a wall at 0 up to 1 is 1/μ − s²(1 − e^(−2μ/s²))/2μ².
    [Fact]
    public void A_path_is_reflected()
    {
        OdeSystem system = OdeSystem
            .Parse("wiener p\nv'=1+p\nglobal 1 v-1 {v=0.0001}\n@ total=50")
            .WithWalls("v", low: 0, high: null);
        FreeRun run = Run(system);
        Assert.Empty(run.Warnings);
        Near(Math.Tau / (1 - ((1 - Math.Exp(-2)) / 2)), run.Frequency, 0.005);
    }

    // Cao, Lindner and Thomas (2020) measured return times of 16.23 to 16.33 for this oscillator.
    [Fact]
    [Trait("Category", "Slow")]
    public void The_heteroclinic_oscillator_has_its_rhythm()
    {
        OdeSystem system = OdeSystem
            .Parse(
                "wiener p, q\nx'=sin(y)*cos(x)+sin(2*x)/10+0.15*p\ny'=-cos(y)*sin(x)+sin(2*y)/10+0.15*q\ninit "
                    + "x=1, y=1\n@ total=100"
            )
            .WithWalls("x", -Math.PI / 2, Math.PI / 2)
            .WithWalls("y", -Math.PI / 2, Math.PI / 2);
        FokkerPlanckSolution solution = Expect.Shared.TheoriesOf(system).FokkerPlanck.Value;
        Assert.InRange(Math.Tau / solution.Frequency, 16.23, 16.33);
        Assert.Equal(-0.0437, solution.Eigenvalue!.Value.Real, 2e-4);
        Assert.Equal(0.3835, solution.Eigenvalue.Value.Imaginary, 2e-4);
        Near(solution.Frequency, Run(system).Frequency, 0.001);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void Solver_and_simulation_agree_where_the_drift_presses_on_a_wall()
    {
        OdeSystem system = OdeSystem.Parse(Ring).With("s", 0.2).With("x", 0).With("y", 1).WithWalls("x", -0.9, 0.8) with
        {
            Threshold = 0.3,
            Rearm = -0.3,
        };
        FokkerPlanckSolution solution = Expect.Shared.TheoriesOf(system).FokkerPlanck.Value;
        Near(solution.Frequency, Run(system).Frequency, 0.002);
        Assert.True(Math.Abs(solution.Frequency - 2) > 0.02);
    }

    // Its rate has a pole just below 0, which the state never reaches.
    [Fact]
    [Trait("Category", "Slow")]
    public void The_oregonator_has_both_theories()
    {
        Theories theories = Expect.Shared.TheoriesOf(
            OdeSystem.Parse("wiener p\nu'=500*(u*(1-u)-1.4*v*(u-0.01)/(u+0.01))+u*p\nv'=u-v\ninit u=0.02, v=0.1")
        );

        // The full model gives 2.7586 ± 0.0010.
        Assert.Equal(2.7586, theories.FokkerPlanck.Value.Frequency, 0.004);
        Expect.Relative(2.7586, theories.Kinetic.Value.Frequency, 0.02);
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("")]
    [InlineData("@ fold=th")]
    public void An_angle_is_named_as_the_cause(string option) =>
        Assert.StartsWith(
            "th is an angle",
            Expect
                .Shared.TheoriesOf(OdeSystem.Parse($"wiener p\nth'=u\nu'=1.5-u-sin(th)+p\n{option}"))
                .FokkerPlanck.Reason,
            StringComparison.Ordinal
        );

    [Fact]
    public void Walls_must_hold_the_initial_value() =>
        Assert.Throws<ParameterException>(() => OdeSystem.Parse("x'=1").WithWalls("x", 1, 2));
}
