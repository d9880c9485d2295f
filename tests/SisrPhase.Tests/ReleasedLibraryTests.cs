using SisrPhase.Equations;
using SisrPhase.Experiments;
using SisrPhase.Model;
using SisrPhase.Phase;
using SisrPhase.Simulation;

namespace SisrPhase.Tests;

/// <summary>
/// Programs as they were written against the releases fbf146b and e62757b. The lists of the public API hold their
/// signatures, and these tests what the calls mean. So a test here must keep compiling and passing as it stands.
/// A number is held to a closed form or a reference within its error, and never to the digits that a release gave.
/// </summary>
public class ReleasedLibraryTests
{
    // Its limit cycle is the unit circle, on which it turns at 1 + b.
    private static readonly OdeSystem Rotor = OdeSystem.Parse(
        """
        par b=-0.3
        r2=x^2+y^2
        x'=x*(1-r2)-y*(1+b*r2)
        y'=y*(1-r2)+x*(1+b*r2)
        init x=1, y=0
        @ dt=0.001, total=120
        """
    );

    private static readonly Neuron Fast = new(a: 1.05, epsilon: 0.01, noise: 0.02);
    private static readonly Runner Runner = new();

    [Fact]
    public void Settings_have_their_defaults()
    {
        var ofNeuron = new RunSettings(Neuron: Fast);
        Assert.Equal((Fast, null, 200.0), (ofNeuron.Neuron, ofNeuron.Equations, ofNeuron.Duration));

        var ofSystem = new RunSettings(equations: Rotor);
        Assert.Equal((Neuron.Paper, Rotor, 120.0), (ofSystem.Neuron, ofSystem.Equations, ofSystem.Duration));

        Assert.All([ofNeuron, ofSystem], settings =>
        {
            Assert.Equal((ModelKind.Full, StepMethod.Euler), (settings.Model, settings.Method));
            Assert.Equal((512, 512, 1UL), (settings.Paths, settings.CalibrationPaths, settings.Seed));
            Assert.All<object?>(
                [settings.Step, settings.Sensitivity, settings.Rhythm, settings.CalibrationSeed],
                Assert.Null
            );
        });
    }

    [Fact]
    public void Equations_are_run_in_place_of_the_neuron_until_they_are_taken_away()
    {
        RunSettings neuron = Small(Neuron.Paper) with { Neuron = Fast };
        Estimate ofNeuron = FrequencyOf(neuron);
        Expect.Agrees(1.87997, ofNeuron, 0.01 * 1.87997);

        RunSettings system = neuron with { Equations = Rotor };
        Assert.Equal((Fast, neuron.Duration), (system.Neuron, system.Duration));
        Expect.Relative(0.7, FrequencyOf(system).Value, 0.0045);

        RunSettings withOtherNeuron = system with { Neuron = Neuron.Paper };
        Assert.Equal((Neuron.Paper, Rotor), (withOtherNeuron.Neuron, withOtherNeuron.Equations));
        Expect.Relative(0.7, FrequencyOf(withOtherNeuron).Value, 0.0045);

        Assert.Equal(neuron, system with { Equations = null });
        Assert.Equal(ofNeuron, FrequencyOf(system with { Equations = null }));
        Assert.Equal(
            new RunSettings(Neuron.Paper) { Duration = 120 },
            new RunSettings(Rotor) with
            {
                Equations = null,
            }
        );
    }

    [Fact]
    public void The_method_of_the_settings_overrules_the_system_s_in_either_order()
    {
        OdeSystem byHeun = Rotor with { Method = StepMethod.Heun };
        RunSettings[] all =
        [
            new RunSettings(Fast) { Method = StepMethod.Heun, Equations = Rotor },
            new RunSettings(Fast) { Equations = Rotor, Method = StepMethod.Heun },
            new RunSettings(Rotor) { Method = StepMethod.Heun },
            new RunSettings(byHeun),
        ];
        Assert.Equal(all[0], all[1]);
        Assert.All(all, settings => Assert.Equal((StepMethod.Heun, byHeun), (settings.Method, settings.Equations)));
        Assert.Equal(Rotor, new RunSettings(Fast) { Equations = byHeun }.Equations);
        Assert.Equal(Rotor, (all[3] with { Method = StepMethod.Euler }).Equations);

        // Euler's step h widens the circle, which slows this rotor by 0.1 h of its rate. Heun's is off by order h².
        const double step = 0.05;
        double Miss(RunSettings settings) =>
            Math.Abs((FrequencyOf(settings with { Step = step, Paths = 1, Duration = 200 }).Value / 0.7) - 1);
        Assert.All(all, settings => Assert.InRange(Miss(settings), 0, step * step));
        Assert.InRange(Miss(new RunSettings(Rotor)), step * step, step);
    }

    [Fact]
    public void Settings_are_values_and_deconstruct_into_their_neuron()
    {
        RunSettings settings = Small(Fast);
        settings.Deconstruct(out Neuron neuron);
        Assert.Equal(Fast, neuron);
        Assert.True(new RunSettings(Rotor) is RunSettings(Neuron { A: 1.01 }));

        RunSettings same = Small(new Neuron(1.05, 0.01, 0.02));
        Assert.True(settings == same);
        Assert.Equal(settings.GetHashCode(), same.GetHashCode());
        Assert.True(new RunSettings(Rotor.With("b", 1)) == new RunSettings(Rotor.With("b", 1)));
        Assert.True(new RunSettings(Rotor.With("b", 1)) != new RunSettings(Rotor.With("b", 2)));

        RunSettings[] others =
        [
            settings with
            {
                Neuron = Neuron.Paper,
            },
            settings with
            {
                Equations = Rotor,
            },
            settings with
            {
                Method = StepMethod.Heun,
            },
            settings with
            {
                Seed = 2,
            },
        ];
        Assert.All(others, other => Assert.True(settings != other));
    }

    [Fact]
    public void A_value_is_checked_as_it_is_set_and_in_the_units_of_what_is_run()
    {
        Assert.Equal("paths", Assert.Throws<ParameterException>(() => new RunSettings(Fast) { Paths = 0 }).ParamName);
        Assert.Equal("dt", Assert.Throws<ParameterException>(() => new RunSettings(Fast) { Step = 5 }).ParamName);
        Assert.Equal(5, new RunSettings(Rotor) { Step = 5 }.Step);
    }

    [Fact]
    public void A_network_runs_its_own_nodes_whatever_system_the_settings_have()
    {
        var graph = new Graph(size: 2, [new Edge(0, 1)], directed: false);
        OdeSystem[] rotors = [Rotor, Rotor.With("b", -0.2)];
        NetworkRun OfRotors(RunSettings settings) =>
            NetworkRun.Of(settings, graph, systems: rotors, mu: 0, Runner, onSpike: null);
        NetworkRun turning = OfRotors(new RunSettings(Rotor));
        Expect.Relative(0.7, turning.Frequencies[0], 0.0045);
        Expect.Relative(0.8, turning.Frequencies[1], 0.0045);
        Assert.Equal(turning.Frequencies, OfRotors(new RunSettings(Fast) { Duration = 120 }).Frequencies);

        List<Spike> spikes = [];
        RunSettings ofRotor = new(Rotor) { Duration = 40 };
        var firing = new NetworkRun(ofRotor, graph, neurons: [Fast, Fast], mu: 0, Runner, spikes.Add);
        Assert.Equal(firing.SpikeCounts.Sum(), spikes.Count);

        // A frequency is taken over four fifths of the run, and scatters by √(D_e/t).
        Assert.Equal(1.87997, firing.FrequencyMean, (0.01 * 1.87997) + (4 * Math.Sqrt(0.07948 / (2 * 32))));
        Assert.Equal(firing.Frequencies, new NetworkRun(Small(Fast), graph, [Fast, Fast], 0, Runner).Frequencies);
    }

    [Fact]
    public void A_runner_gives_surveys_scales_and_theories()
    {
        Survey survey = Runner.SurveyOf(Rotor);
        Assert.Equal(("x", 0.001), (survey.SpikeVariable, survey.Step));
        Assert.True(-1 < survey.Rearm && survey.Rearm < survey.Threshold && survey.Threshold < 1);
        Assert.InRange(survey.Duration, 20 * Math.Tau / 0.7, 1e4);

        Scales paper = Runner.ScalesOf(new RunSettings(Neuron.Paper));
        Assert.Equal([1, 0.05, 0.05, 1, 1], [paper.Time, paper.Force, paper.Coupling, paper.Detuning, paper.Kick]);

        // The unit of time is 0.4 of a period, to two digits.
        Assert.Equal(3.6, Runner.ScalesOf(new RunSettings(Rotor)).Time);

        Assert.Equal(0.7, Runner.TheoriesOf(system: Rotor).Cycle.Value.Frequency, 1e-6);
        Assert.Same(Runner.TheoriesOf(Rotor), Runner.TheoriesOf(settings: new RunSettings(Rotor)));
        Assert.Equal(2.5255292, Runner.TheoriesOf(neuron: Neuron.Paper).Matching.Value.Cycle.Frequency, 1e-5);
        Assert.Same(Runner.TheoriesOf(Fast), Runner.TheoriesOf(new RunSettings(Fast)));

        Theories ofRotor = Runner.TheoriesOf(Rotor);
        Assert.Null(ofRotor.Kinetic.OrNull);
        Assert.Equal(ofRotor.Kinetic.Reason, Assert.Throws<NoAnswerException>(() => ofRotor.Kinetic.Value).Message);
    }

    [Fact]
    public void Warnings_are_strings_that_name_their_cause()
    {
        static void AssertNames(string cause, IReadOnlyList<string> warnings) =>
            Assert.Contains(warnings, warning => warning.Contains(cause, StringComparison.Ordinal));

        Assert.Empty(Runner.WarningsOf(new RunSettings(Fast)));
        AssertNames("not well separated", Runner.WarningsOf(new RunSettings(Fast) { Model = ModelKind.Jump }));
        AssertNames("not well separated", Runner.TheoriesOf(Fast).Kinetic.Value.Warnings);
        AssertNames("captured probability", Runner.TheoriesOf(Fast).Matching.Value.Warnings);
        AssertNames("captured probability", Runner.TheoriesOf(Fast).CycleWarnings);
        AssertNames("Nothing fired", new FreeRun(Small(new Neuron(1.5, 0.01, 0.001)), Runner).Warnings);
        AssertNames("not locked", new ForcedRun(Small(Fast), mu: 0, frequency: 2.1, Runner).Warnings);
        AssertNames("read as 1", OdeSystem.Parse("par a=1/2\nx'=a").Warnings);
    }

    [Fact]
    public void A_batch_gives_what_each_run_gives_alone()
    {
        RunSettings settings = Small(Fast);
        var rotor = new RunSettings(Rotor) { Paths = 2, Step = 0.01 };
        var trains = new SpikeTrains(settings.Paths);
        var batch = new Batch(Runner);
        Lazy<FreeRun> free = batch.Free(settings, trains);
        Assert.True(batch.HasRoom);
        Lazy<ForcedRun> forced = batch.Forced(settings, mu: 0.05, frequency: 1.9);
        Lazy<CoupledRun> coupled = batch.Coupled(settings, mu: 0.05);
        Lazy<KickResponse> kicked = batch.Kicks(rotor, kicks: [0.01], phases: 2);

        Assert.Same(Runner, batch.Runner);
        Assert.Equal(FrequencyOf(settings), free.Value.Frequency);
        Assert.NotEmpty(trains.IntervalDensity());
        Assert.Equal(new ForcedRun(settings, 0.05, 1.9, Runner).Drift, forced.Value.Drift);
        Assert.Equal(new CoupledRun(settings, 0.05, Runner).Density, coupled.Value.Density);
        Assert.Equal(2, kicked.Value.Points.Count);
        Assert.Equal(new KickResponse(rotor, [0.01], 2, Runner).Points, kicked.Value.Points);
    }

    [Fact]
    public void A_problem_has_its_roles_levels_and_cycle()
    {
        Problem problem = Runner.Resolve(Problem.Of(Rotor.WithInput("y")).WithParameter("b", -0.2));
        Assert.Equal(("x", 0, 1, CycleKind.Limit), (problem.SpikeName, problem.Spike, problem.Input, problem.Cycle));
        Assert.True(problem is { IsNoiseless: true, DependsOnTime: false, Levels: (> -1 and < 0, > 0 and < 1) });
        Assert.Equal(0.8, Runner.TheoriesOf(problem).Cycle.Value.Frequency, 1e-6);
        Assert.Equal(Stepper.Auto, new RunSettings(problem).Stepper);
        Assert.Equal(Stepper.Euler, new RunSettings(Problem.Of(Fast)).Stepper);
        Assert.Equal(CycleKind.Hybrid, Runner.Resolve(Problem.Of(Neuron.Paper)).Cycle);
    }

    [Fact]
    public void A_trace_gives_the_regime_and_the_path()
    {
        var trace = new TraceRun(new RunSettings(Problem.Of(Rotor)), Runner);
        Assert.Equal((Regime.Periodic, true, null), (trace.Regime, trace.IsFiring, trace.SpikesPerBurst));
        Expect.Relative(Math.Tau / 0.7, trace.Period!.Value, 1e-4);
        Assert.Equal(["x", "y"], trace.Names);
        Assert.Equal(Math.Cos(0.7 * 120), trace.Points[^1].Values[0], 1e-4);
        Assert.Empty(trace.Diagnostics);
    }

    // Two phase oscillators in synchrony turn at the Ω that solves Ω = 1 − μ sin(Ω τ).
    [Fact]
    public void A_coupling_takes_formulas_and_a_delay()
    {
        Problem angle = Problem.Of(OdeSystem.Parse("th'=1\n@ fold=th"));
        var coupling = new Coupling(mu: 0.3) { Formulas = ["th: sin(th_pre-th)"], Delay = 0.8 };
        var settings = new RunSettings(angle) { Duration = 400 };
        double frequency = new NetworkRun(settings, Graph.AllToAll(2), [angle, angle], coupling, Runner).FrequencyMean;
        Expect.Relative(1 - (0.3 * Math.Sin(0.8 * frequency)), frequency, 1e-3);
    }

    // Z = cos θ gives a sine the locking range Δ_c = ½, and a square wave 2/π.
    [Fact]
    public void A_remembered_measurement_serves_the_predictions()
    {
        var runner = new Runner();
        Problem problem = Problem.Of(Rotor.WithNoise("x", 0.01));
        double[] orbit = [.. Enumerable.Range(0, 32).Select(cell => Math.Cos(Math.Tau * cell / 32))];
        (Estimate frequency, Estimate diffusion) = (new(0.75, 0.001), new(0.005, 0.0001));
        var measured = new MeasuredPhase(
            MeasuredPhase.SubjectOf(problem),
            0,
            frequency,
            diffusion,
            [0, 0.5],
            [orbit, orbit],
            []
        );
        runner.Remember(measured);

        var settings = new RunSettings(problem) { Model = ModelKind.Averaged, Sensitivity = Sensitivity.Measured };
        Assert.Equal(0.75, runner.RhythmOf(settings).Value.Frequency);
        PhaseProfile profile = runner.ProfileOf(settings).Value;
        Expect.Relative(0.5, profile.Forcing().Maximum().Value, 1e-3);
        Expect.Relative(2 / Math.PI, profile.Forcing(Waveform.Square).Maximum().Value, 1e-3);
        Assert.Equal([measured], runner.Measurements);
    }

    [Fact]
    public void A_warning_has_its_code_and_a_missing_answer_its_refusal()
    {
        var silent = new FreeRun(Small(new Neuron(1.5, 0.01, 0.001)), Runner);
        Assert.Contains("no_spikes", silent.Diagnostics.Select(warning => warning.Code));
        Assert.Equal(silent.Warnings, silent.Diagnostics.Select(warning => warning.ToString()));
        Assert.Equal("no_answer", Runner.TheoriesOf(Problem.Of(Rotor)).Kinetic.Refusal!.Code);

        var own = new Warning("mine", "Too coarse.", $"Shorten {"the step"}.");
        Assert.Equal(("mine", "Shorten the step."), (own.Code, own.Remedy));
        Assert.Equal("Run: Too coarse. Shorten dt.", own.Within("Run").ToString(_ => "dt"));
    }

    private static RunSettings Small(Neuron neuron) => new(neuron) { Paths = 8, Duration = 40 };

    private static Estimate FrequencyOf(RunSettings settings) => new FreeRun(settings, Runner).Frequency!.Value;
}
