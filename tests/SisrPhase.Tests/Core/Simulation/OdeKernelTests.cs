using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using SisrPhase.Equations;
using SisrPhase.Experiments;
using SisrPhase.Experiments.Estimation;
using SisrPhase.Experiments.Surveying;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Tests.Core;

public class OdeKernelTests
{
    private const int Width = 64;

    // The bounds are in units of the last place, of the result or else of the floor beside it.
    [Theory]
    [InlineData("exp(u)", -80, 80, 0, 3)]
    [InlineData("exp(u)", -1, 1, 0, 3)]
    [InlineData("tanh(u)", -25, 25, 0, 5)]
    [InlineData("tanh(u)", -1e-3, 1e-3, 0, 4)]
    [InlineData("cosh(u)", -30, 30, 0, 4)]
    [InlineData("sinh(u)", -3, 3, 0, 5)]
    [InlineData("ln(u)", 1e-9, 1e6, 0, 4)]
    [InlineData("ln(u)", 0.5, 2, 0, 4)]
    [InlineData("sin(u)", -1000, 1000, 1, 3)]
    [InlineData("cos(u)", -1000, 1000, 1, 3)]
    [InlineData("u^1.5", 0.01, 100, 0, 16)]
    [InlineData("u^odd", -3, -0.5, 0, 16)]
    [InlineData("atan2(u,2)+erf(u)", 0.1, 3, 0, 2)]
    public void A_vector_function_is_within_its_bound(
        string formula,
        double from,
        double to,
        double floor,
        double places
    )
    {
        OdeSystem file = Systems.Of($"par odd=3; y'={formula}; u'=0");
        foreach (bool isSingle in new[] { false, true })
        {
            double unit = isSingle ? Math.ScaleB(1, -23) : Math.ScaleB(1, -52);
            foreach (
                double[] arguments in Generate
                    .LinearSpaced(32 * Width, from, to)
                    .Select(u => (double)(float)u)
                    .Chunk(Width)
            )
            {
                OdeSystem[] systems =
                [
                    .. arguments.Select(u => file.With("u", u) with { IsSinglePrecision = isSingle }),
                ];
                Population block = Block<NativeLanes>(systems, step: 1);
                block.Advance(0, 1);
                foreach ((int lane, OdeSystem system) in systems.Index())
                {
                    double exact = system.StartingRates()[0];
                    Assert.Equal(exact, block.State(lane, 0)![0], places * unit * Math.Max(Math.Abs(exact), floor));
                }
            }
        }
    }

    [Theory]
    [InlineData("morris-lecar", false)]
    [InlineData("hodgkin-huxley", true)]
    [InlineData("izhikevich", false)]
    public void A_path_has_the_same_bits_among_any_others_and_in_any_ticks(string name, bool isSingle) =>
        AssertSameAloneAndAmongOthers<NativeLanes>(name, isSingle);

    [TwoWidthsTheory]
    [InlineData("morris-lecar", false)]
    [InlineData("hodgkin-huxley", true)]
    [InlineData("izhikevich", false)]
    public void A_path_has_the_same_bits_at_any_width(string name, bool isSingle) =>
        AssertSameAloneAndAmongOthers<Lanes512>(name, isSingle);

    [Fact]
    public void One_kernel_serves_all_values_of_the_parameters()
    {
        OdeSystem system = Systems.Example("hopf").WithNoise("x", 1);
        Assert.Same(KernelOf(system), KernelOf(system.With("b", 2).WithNoise("x", 3)));
    }

    [Fact]
    public void A_step_that_is_cut_into_several_loops_is_still_Euler_s()
    {
        OdeSystem chain = Systems.Of(
            "s0=sin(t); s[1..80]=tanh(x[j]+s[j-1]); x[1..80]'=s80*s[j]-x[j]; x[1..80](0)=cos([j])"
        );
        double[] state = chain.InitialState();
        for (int step = 0; step < 5; step++)
        {
            state = [.. state.Zip(chain.Values.Drift(state, 0.1 * step), (value, rate) => value + (0.1 * rate))];
        }

        Assert.All(state.Zip(chain.Path(0.1, 5)[^1]), both => Assert.Equal(both.First, both.Second, 1e-13));
    }

    [Fact]
    public void A_step_from_a_removable_point_takes_its_limit() =>
        Assert.Equal(0.1, Systems.Of("x'=x/(1-exp(-x))").Path(0.1, 1)[1][0], 1e-9);

    [Fact]
    public void A_formula_that_leaves_its_domain_stops_the_run_and_names_the_variable()
    {
        NoAnswerException error = Assert.Throws<NoAnswerException>(() =>
            Systems.Of("x'=-1; y'=sqrt(x+0.25)").Path(0.1, 9)
        );
        Assert.StartsWith("y had no finite value at t = 0.4", error.Message, StringComparison.Ordinal);
    }

    // In Itô's sense dx = x dW keeps its mean, where Stratonovich's would grow by e^(1/2).
    [Fact]
    [Trait("Category", "Slow")]
    public void Noise_is_Ito_s_and_one_source_is_the_same_in_all_its_uses()
    {
        OdeSystem system = Systems.Of("wiener u,w; x'=x*w; y'=u+w; z'=u+w; init x=1");
        var log = new PathLog(sampledPaths: 4000, samples: 1);
        _ = new FreeRun(
            new RunSettings(system)
            {
                Paths = 4000,
                Duration = 1,
                Step = 0.01,
            },
            Expect.Shared,
            [log]
        );
        IReadOnlyList<double>[] ends = [.. log.Points.Where(point => point.Time > 0).Select(point => point.State!)];
        Expect.Agrees(1, new RunningStatistics(ends.Select(end => end[0])).MeanEstimate());
        Expect.Agrees(2, new RunningStatistics(ends.Select(end => end[1] * end[1])).MeanEstimate());
        Assert.All(ends, end => Assert.Equal(end[1], end[2]));
    }

    [Fact]
    public void Single_precision_keeps_gains_below_the_last_bit()
    {
        OdeSystem creeping = Systems.Of("x'=1e-8; init x=1") with { IsSinglePrecision = true };
        Assert.Equal(1 + 1e-5, creeping.Path(1, 1000)[^1][0], 2e-7);
    }

    private static void AssertSameAloneAndAmongOthers<T>(string name, bool isSingle)
        where T : struct, ILanes<T>
    {
        OdeSystem system = Systems.Example(name).WithNoise("v", 1e-3) with { IsSinglePrecision = isSingle };
        Population alone = Block<NativeLanes>([system], system.Step);
        Population among = Block<T>([.. Enumerable.Repeat(system, 37)], system.Step);
        alone.Advance(0, 7000);
        for (int done = 0; done < 7000; done += 7)
        {
            among.Advance(done, 7);
        }

        Assert.Equal(alone.State(0, 0), among.State(0, 0));
        Assert.NotEqual(among.State(0, 0), among.State(1, 0));
    }

    private static Population Block<T>(OdeSystem[] systems, double step)
        where T : struct, ILanes<T>
    {
        Oscillator Member(OdeSystem system, int lane) =>
            new(
                new OdeDynamics(
                    system,
                    ClassicalStepper.EulerMaruyama,
                    [0],
                    SpikeRule.WithoutLevels(0),
                    new SpikePhaseReader(1, null)
                ),
                new Seed(1).Child(lane),
                0
            );

        Oscillator[] members = [.. systems.Select(Member)];
        return members[0].Dynamics.Create<T>(members, new Clock(new StepSchedule(step), step, 1));
    }

    private static OdeKernel KernelOf(OdeSystem system)
    {
        var plan = new PilotPlan(new Scheme(ClassicalStepper.EulerMaruyama, Step: 1), Duration: 1, default);
        return OdeKernel.For(Pilot.DynamicsOf(new Subject(system, SpikeRule.WithoutLevels(0)), plan), is512: false);
    }
}
