using SisrPhase.Equations;
using SisrPhase.Escape;
using SisrPhase.Experiments;
using SisrPhase.Model;

namespace SisrPhase.Tests.Core;

/// <summary>
/// The references are from independent solvers of distance matching and of the Fokker–Planck equation.
/// </summary>
public class NumericWellsTests
{
    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(1.01, 1e-4, 0.01)]
    [InlineData(-0.6, 1e-3, 0.04)]
    [InlineData(1.2, 1e-4, 0.02)]
    public void The_neuron_s_file_gives_the_neuron_s_theories(double a, double epsilon, double noise)
    {
        Theories closed = Expect.Shared.TheoriesOf(new Neuron(a, epsilon, noise));
        Theories found = Expect.Shared.TheoriesOf(
            Systems.Example("fhn").With("a", a).With("eps", epsilon).With("noise", noise)
        );
        Func<Theories, double>[] results =
        [
            theories => theories.Matching.Value.Cycle.LeftJump,
            theories => theories.Matching.Value.Cycle.RightJump,
            theories => theories.Matching.Value.Cycle.Period,
            theories => theories.Passage.Value.MeanFrequency,
            theories => theories.Passage.Value.Diffusion,
            theories => theories.Kinetic.Value.Frequency,
            theories => theories.Kinetic.Value.Diffusion,
            theories => theories.Kinetic.Value.JumpPosition(Branch.Right).Mean,
            theories => theories.Profile(Sensitivity.Kinetic).Value.Forcing().Maximum().Value,
        ];
        Assert.All(results, result => Expect.Relative(result(closed), result(found), 1e-4));
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("morris-lecar", 0.19324, 0.33951, 0.0024275, 0.0023926)]
    [InlineData("mckean", -0.77771, 0.85872, 2.15995, 2.195)]
    public void Unlike_wells_and_corners_give_their_references(
        string name,
        double left,
        double right,
        double hybrid,
        double exact
    )
    {
        Theories theories = Expect.Shared.TheoriesOf(Systems.Example(name));
        SlowCycle cycle = theories.Matching.Value.Cycle;
        Assert.Equal(left, cycle.LeftJump, 2e-4);
        Assert.Equal(right, cycle.RightJump, 2e-4);
        Expect.Relative(hybrid, cycle.Frequency, 5e-4);
        Expect.Relative(exact, theories.Kinetic.Value.Frequency, 3e-3);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void Units_orientation_and_order_change_nothing()
    {
        Theories paper = Expect.Shared.TheoriesOf(Neuron.Paper);
        Theories turned = Expect.Shared.TheoriesOf(Systems.Of(Systems.TurnedNeuron));
        Assert.Equal(("v", "q"), (turned.Plane.Value.Fast, turned.Plane.Value.Slow));

        // The low branch of v is the neuron's right one.
        Assert.Equal(paper.Matching.Value.Cycle.RightJump, 1000 * (7 - turned.Matching.Value.Cycle.LeftJump), 1e-6);
        Expect.Relative(paper.Passage.Value.Diffusion, 250 * turned.Passage.Value.Diffusion, 1e-4);
        Expect.Relative(paper.Kinetic.Value.Frequency, 250 * turned.Kinetic.Value.Frequency, 1e-5);
        Expect.Relative(
            paper.Cycle.Value.SensitivityRange(1).Least,
            -turned.Cycle.Value.SensitivityRange(0).Greatest / 1000,
            1e-4
        );
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_slow_variable_may_enter_through_a_function()
    {
        OdeSystem system = Systems.Of("wiener w; x'=(x-x^3/3-ln(z))*1e4+10*w; z'=z*(x+1.01); init x=-1.5, z=1");
        Theories paper = Expect.Shared.TheoriesOf(Neuron.Paper);
        Theories found = Expect.Shared.TheoriesOf(system);
        Assert.Equal(paper.Matching.Value.Cycle.LeftJump, Math.Log(found.Matching.Value.Cycle.LeftJump), 1e-6);
        Expect.Relative(paper.Kinetic.Value.Frequency, found.Kinetic.Value.Frequency, 1e-4);
    }

    // The theory is first order in ε, and promises 1% and 10%.
    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(
        "wiener w; x'=(x-x^3/3-y)*1e3+4.5*(1+0.4*x+0.3*y)*w; y'=x+0.7-0.3*y; init x=-1.5; @ dt=1e-4, total=200"
    )]
    [InlineData("wiener w; u'=-u+1/(1+exp(-(10*u-6*z-2)))+0.05*w; z'=1e-3*(u-0.9*z+0.1); @ total=1e5")]
    public void The_kinetic_theory_and_its_process_hold_for_varying_noise_and_for_flat_branches(string text)
    {
        OdeSystem system = Systems.Of(text);
        KineticTheory theory = Expect.Shared.TheoriesOf(system).Kinetic.Value;
        FreeRun full = system.Run(paths: 64);
        Assert.Empty(theory.Warnings);
        Expect.Agrees(theory.Frequency, full.Frequency, 0.002 * theory.Frequency);
        Expect.Agrees(theory.Diffusion, full.Diffusion, 0.05 * theory.Diffusion);

        var jumping = new RunSettings(system)
        {
            Model = ModelKind.Jump,
            Step = 2e-3 / theory.Frequency,
            Paths = 64,
        };
        Expect.Agrees(theory.Frequency, new FreeRun(jumping, Expect.Shared).Frequency);
    }

    [Theory]
    [InlineData("hodgkin-huxley", "two variables")]
    [InlineData("izhikevich", "has a reset")]
    [InlineData("hopf", "need a fast variable")]
    [InlineData("coherence", "slow variable y has noise")]
    public void A_system_without_the_structure_is_told_what_is_missing(string name, string missing)
    {
        Theories theories = Expect.Shared.TheoriesOf(Systems.Example(name));
        Assert.All(new[] { theories.Matching.Reason, theories.Kinetic.Reason }, reason =>
            Assert.Matches($"{missing}.*{SettingNames.Simulation}", reason)
        );
    }
}
