using SisrPhase.Equations;
using SisrPhase.Experiments;
using SisrPhase.Hybrid;
using SisrPhase.Model;
using SisrPhase.Phase;
using SisrPhase.Simulation;

namespace SisrPhase.Tests.Core;

public class ProblemTests
{
    // Distance matching holds; it warns beside a limit cycle; it warns with none; and there is no noise.
    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(0.9, 1e-4, 0.02, CycleKind.Hybrid)]
    [InlineData(0.9, 0.01, 0.002, CycleKind.Limit)]
    [InlineData(1.05, 0.01, 0.02, CycleKind.Hybrid)]
    [InlineData(0.9, 0.01, 0, CycleKind.Limit)]
    public void The_neuron_and_its_file_have_one_cycle(double a, double epsilon, double noise, CycleKind kind)
    {
        Problem neuron = Problem.Of(new Neuron(a, epsilon, noise));
        Problem file = Problem.Of(Systems.Example("fhn").With("a", a).With("eps", epsilon).With("noise", noise));
        Assert.Equal((kind, kind), (neuron.Cycle, file.Cycle));
        Assert.Equal((neuron.Spike, neuron.Input, neuron.Levels), (file.Spike, file.Input, file.Levels));
        Expect.Relative(Period(neuron), Period(file), 1e-5);
    }

    [Fact]
    public void A_cycle_that_is_asked_for_is_taken_or_refused()
    {
        Problem both = Problem.Of(new Neuron(0.9, 0.01, 0.002));
        Expect.Relative(
            NeuronHybrid.LimitCycle(new Neuron(0.9, 0.01, 0)).Period,
            Period(both.On(CycleKind.Limit)),
            1e-9
        );
        Assert.True(Period(both.On(CycleKind.Hybrid)) < 0.95 * Period(both));

        var settings = new RunSettings(Problem.Of(Neuron.Paper).On(CycleKind.Limit)) { Paths = 1, Duration = 1 };
        Assert.Throws<NoAnswerException>(() => new ForcedRun(settings, new PeriodicForce(0.05, 2.5), Expect.Shared));
    }

    [Fact]
    public void The_precision_changes_no_scale_and_no_step()
    {
        var neuron = new Neuron(0.9, 1e-3, 0.03);
        static object Defaults(Problem problem) =>
            (
                problem.Scales.Force,
                problem.Scales.Coupling,
                problem.Scales.Detuning,
                problem.Scales.Kick,
                problem.Scales.Time,
                problem.Duration,
                problem.DrivenDynamics(step: null).ScheduleFor(0).Step
            );

        Problem inDouble = Problem.Of(OdeSystem.Of(neuron));
        Assert.IsType<OdeDynamics>(inDouble.DrivenDynamics(step: null));
        Assert.Equal(Defaults(Problem.Of(neuron)), Defaults(inDouble));
    }

    [Fact]
    public void Settings_keep_their_stepper_when_given_their_own_method()
    {
        var settings = new RunSettings(Problem.Of(Systems.Example("hopf")));
        Assert.Same(Stepper.Auto, (settings with { Method = settings.Method }).Stepper);
        Assert.Same(Stepper.Euler, (settings with { Method = StepMethod.Euler }).Stepper);
    }

    [Fact]
    public void A_changed_neuron_loses_its_closed_forms()
    {
        OdeSystem changed = OdeSystem.Of(Neuron.Paper).With("a", 0.9);
        Expect.Relative(Period(Problem.Of(new Neuron(0.9, 1e-4, 0.01))), Period(Problem.Of(changed)), 1e-5);
    }

    // Δ_c for an input to v is from finite kicks, in an independent program.
    [Fact]
    public void A_cycle_s_profile_is_that_of_the_input_variable()
    {
        OdeSystem system = Systems.Example("hodgkin-huxley");
        HybridCycle cycle = Expect.Shared.TheoriesOf(system).Cycle.Value;
        static double Critical(PhaseProfile profile) => profile.Forcing().Maximum().Value;

        Expect.Relative(0.03965, Critical(PhaseProfile.Of(cycle)), 0.005);
        HybridCycle ofGate = Expect.Shared.TheoriesOf(system.WithInput(system.Variables[2])).Cycle.Value;
        Assert.Equal(Critical(PhaseProfile.Of(cycle, input: 2)), Critical(PhaseProfile.Of(ofGate)));
        Assert.Throws<ParameterException>(() => PhaseProfile.Of(cycle, input: 4));
    }

    [Fact]
    public void Equal_problems_are_resolved_once_and_keep_the_settings_stepper()
    {
        var runner = new Runner();
        Assert.Same(runner.Resolve(Problem.Of(Neuron.Paper)), runner.Resolve(Problem.Of(new Neuron(1.01, 1e-4, 0.01))));
        RunSettings heun = Expect.Paper with { Stepper = Stepper.Heun };
        Assert.Same(Stepper.Heun, (heun with { Problem = Problem.Of(Systems.Example("hopf")) }).Stepper);
    }

    [Fact]
    public void A_warning_has_the_system_s_own_names_and_a_remedy_that_a_program_can_reword()
    {
        var settings = new RunSettings(Systems.Example("izhikevich").WithInput("u"))
        {
            Model = ModelKind.Phase,
            Paths = 1,
        };
        Warning warning = Assert.Single(
            new ForcedRun(settings, new PeriodicForce(5, 0.14), Expect.Shared).Diagnostics,
            one => one.Code == "strong_input"
        );
        Assert.Contains("Z_u", warning.Message, StringComparison.Ordinal);
        Assert.Equal("Use the full model or the jump process.", warning.Remedy);
        Assert.Equal($"{warning.Message} Use X.", warning.ToString(_ => "X"));
    }

    private static double Period(Problem problem) => Expect.Shared.TheoriesOf(problem).Cycle.Value.Period;
}
