using System.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using SisrPhase.Equations;
using SisrPhase.Experiments;
using SisrPhase.FokkerPlanck;
using SisrPhase.Model;
using SisrPhase.Phase;
using OneVariable = SisrPhase.Tests.Draws.OneVariable;
using Response = SisrPhase.Tests.Draws.Response;

namespace SisrPhase.Tests.Core;

public class PairedResponseTests
{
    // The example hopf, with y = p − q + r. The others are filters that act back on it, by terms that cancel.
    private const string DisguisedHopf = """
        wiener w1, w2, w3
        y=p-q+r
        r2=x^2+y^2
        dq=x^2-3*q+0.3*w3
        dr=y-2*r
        x'=x*(1-r2)-y*(1-0.3*r2)+sqrt(0.08)*w1
        p'=y*(1-r2)+x*(1-0.3*r2)+sqrt(0.08)*w2+dq-dr
        q'=dq
        r'=dr
        init x=1
        @ meth=euler, dt=0.005, total=1000
        """;

    private static RunSettings Small(OdeSystem system) => new(Problem.Of(system)) { CalibrationPaths = 64 };

    private static PairedResponse Measure(RunSettings settings, int? pairs = null) =>
        new(settings, new PairedOptions { Pairs = pairs, TargetError = 0.03 }, Expect.Shared);

    private static void AgreesWith(Complex[] exact, PairedResponse response, double shareOfCritical)
    {
        double tolerance = shareOfCritical * exact[1].Magnitude;
        Expect.Agrees(exact[1].Magnitude, response.CriticalDetuning, tolerance);
        foreach ((Complex wanted, (Estimate real, Estimate imaginary)) in exact.Zip(response.Harmonics))
        {
            Expect.Agrees(wanted.Real, real, tolerance);
            Expect.Agrees(wanted.Imaginary, imaginary, tolerance);
        }
    }

    private static Complex[] ExactHarmonics(OdeSystem planar)
    {
        FokkerPlanckSolution solution = Expect.Shared.TheoriesOf(Problem.Of(planar)).FokkerPlanck.Value;
        Complex FromSpike(Complex z, int n) => z * Complex.FromPolarCoordinates(1, n * solution.SpikePhase);
        return [.. PhaseProfile.Spectrum(solution.Profile.Sensitivity, 3).Select(FromSpike)];
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_noise_induced_rhythm_has_the_sensitivity_of_the_Fokker_Planck_solver()
    {
        OdeSystem neuron = Systems.Example("coherence").With("fast", 0.02).With("slow", 0);
        PairedResponse response = Measure(Small(neuron));
        AgreesWith(ExactHarmonics(neuron), response, 0.03);
        Assert.Empty(response.Measured.Diagnostics);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_planar_system_in_four_variables_keeps_its_sensitivity()
    {
        OdeSystem planar = Systems.Example("hopf").WithInput("y") with { Threshold = 0.5, Rearm = -0.5 };
        OdeSystem disguised = OdeSystem.Parse(DisguisedHopf).WithInput("p") with { Threshold = 0.5, Rearm = -0.5 };
        AgreesWith(ExactHarmonics(planar), Measure(Small(disguised)), 0.03);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void Under_weak_noise_it_is_the_adjoint_solution()
    {
        RunSettings settings = Small(Systems.Example("wang-buzsaki").WithNoise("v", 1e-3));
        Complex[] adjoint = PhaseProfile.Spectrum(
            Expect.Shared.TheoriesOf(settings).Profile(Sensitivity.Hybrid).Value.Sensitivity,
            3
        );
        PairedResponse response = Measure(settings);
        Expect.Agrees(adjoint[0].Real, response.Mean, 0.02 * adjoint[1].Magnitude);
        Assert.All([1, 2, 3], n =>
            Assert.Equal(
                adjoint[n].Magnitude,
                response.Measured.Harmonics[n].Magnitude,
                (4 * response.CriticalDetuning.StandardError!.Value) + (0.02 * adjoint[1].Magnitude)
            )
        );
    }

    // Its phase is 2π v, so Z is 2π everywhere.
    [Fact]
    public void A_perfect_integrator_has_a_flat_sensitivity()
    {
        PairedResponse response = Measure(Small(Systems.Of("v'=1; global 1 v-1 {v=0}").WithNoise("v", 0.01)), 65536);
        Expect.Agrees(Math.Tau, response.Mean, 0.002 * Math.Tau);
        Expect.Agrees(0, response.SlopeAt(0));
        Expect.Agrees(Math.Tau, response.SensitivityAt(2), 0.02 * Math.Tau);
    }

    // The mean over the seeds shows a bias of a quarter of one run's error.
    [Fact]
    [Trait("Category", "Slow")]
    public void Errors_cover_the_scatter_over_seeds_and_the_mean_is_exact()
    {
        const int seeds = 16;
        var rotor = new OneVariable.Path(angle => 1 - (0.6 * Math.Sin(angle)), _ => 1, 0, Math.Tau) { IsAngle = true };
        Response exact = OneVariable.Solve(rotor, 0.3).Z;
        RunSettings settings = Small(Systems.Of("wiener w; th'=1-0.6*sin(th)+0.3*w; @ fold=th,dt=0.01,total=100"));
        PairedResponse[] runs =
        [
            .. Enumerable.Range(1, seeds).Select(seed => Measure(settings with { Seed = (ulong)seed }, 16384)),
        ];
        void Covers(double truth, Func<PairedResponse, Estimate> key)
        {
            Estimate[] found = [.. runs.Select(key)];
            double variance = found.Average(one => Math.Pow(one.StandardError!.Value, 2));
            double chiSquared = (seeds - 1) * found.Select(one => one.Value).Variance() / variance;
            Assert.InRange(ChiSquared.CDF(seeds - 1, chiSquared), 1e-3, 1 - 1e-3);
            Expect.Agrees(truth, Estimate.Sum(found).Times(1.0 / seeds), 0.01 * Math.Abs(truth));
        }

        Covers(exact.CriticalDetuning, run => run.CriticalDetuning);
        Covers(exact.Mean, run => run.Mean);
        Covers(exact.InPhase, run => run.SlopeAt(0));
        Covers(exact.Antiphase, run => run.SlopeAt(Math.PI));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void One_variable_has_no_amplitude_to_wait_for()
    {
        RunSettings settings = Small(Systems.Of("wiener w; v'=1.5-v+0.3*w; global 1 v-1 {v=0}; @ total=100"));
        PairedResponse response = Measure(settings, 131072);
        Response exact = OneVariable.Solve(new(v => 1.5 - v, _ => 1, 0, 1), 0.3).Z;
        Expect.Agrees(exact.CriticalDetuning, response.CriticalDetuning);
        Expect.Agrees(exact.Mean, response.Mean);
        Assert.Equal(0, response.Wait);
        Assert.DoesNotContain(response.Diagnostics, warning => warning.Code == "slow_amplitude");
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("wiener w; v'=1.5-v+0.3*w; global 1 v-1 {v=0}; @ total=100", "short_run")]
    [InlineData("wiener w; v'=1+n; n'=-n/5+0.06*w; global 1 v-1 {v=0}; @ total=1000", "slow_amplitude")]
    [InlineData("q=1e-4*(1-x^2-y^2); x'=q*x-(1-q)*y; y'=q*y+(1-q)*x; init x=1", "transient")]
    [InlineData("v'=(1.1-v)*(1+0.8*sin(70*log(1.1-v))); global 1 v-1 {v=0}", "few_harmonics")]
    public void What_the_pairs_leave_in_doubt_is_a_warning(string text, string code) =>
        Assert.Contains(Measure(Small(Systems.Of(text)), 1024).Diagnostics, warning => warning.Code == code);

    // The amplitude relaxes over eight periods, and turns into phase as it does: Z_x = cos θ − sin θ.
    [Fact]
    [Trait("Category", "Slow")]
    public void It_waits_for_a_slow_amplitude()
    {
        OdeSystem sheared = Systems
            .Of("q=0.01*(1-x^2-y^2); x'=q*x-(1-q)*y; y'=q*y+(1-q)*x; init x=1")
            .WithNoise("x", 1e-5);
        PairedResponse response = Measure(Small(sheared));
        Expect.Agrees(Math.Sqrt(2) / 2, response.CriticalDetuning, 0.03 * Math.Sqrt(2) / 2);
        Assert.InRange(response.Wait, 100, 1000);
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(10, true)]
    [InlineData(80, false)]
    public void Skipped_spikes_are_a_warning(double noise, bool skips)
    {
        RunSettings settings = Small(Systems.Example("hodgkin-huxley").With("iapp", 6).WithNoise("v", noise));
        Assert.Equal(
            skips,
            Measure(settings, 1024).Measured.Diagnostics.Any(warning => warning.Code == "irregular_firing")
        );
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_kick_that_is_too_large_is_a_warning()
    {
        var options = new PairedOptions { Kick = 1.5, Pairs = 8192 };
        var response = new PairedResponse(Small(Systems.Example("hopf").With("noise", 0.002)), options, Expect.Shared);
        Assert.Contains(response.Measured.Diagnostics, warning => warning.Code == "nonlinear_kick");
    }

    [Theory]
    [InlineData("wiener w; v'=0.6-v+0.25*w; global 1 v-1 {v=0}; @ total=2000,meth=euler", "too irregular")]
    [InlineData("wiener w; x'=-2+0.2*w; @ fold=x,meth=euler", "turns backward")]
    [InlineData("wiener w; v'=1+m+0.01*w; m'=0; global 1 v-1 {v=0;m=0.3-m}", "has 2 spikes")]
    [InlineData("v'=0.5-v; global 1 v-1 {v=0}", "does not keep firing")]
    [InlineData("v'=2+sin(t)-v; global 1 v-1 {v=0}", "depend on t")]
    public void A_system_with_no_steady_rhythm_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<NoAnswerException>(() => Measure(Small(Systems.Of(text)))).Message);

    [Fact]
    [Trait("Category", "Slow")]
    public void With_two_slow_variables_the_measured_phase_model_predicts_the_full_one()
    {
        var settings = new RunSettings(Problem.Of(Systems.Example("two-slow").WithInput("y")))
        {
            CalibrationPaths = 128,
            Paths = 128,
        };
        Assert.Equal(Sensitivity.Measured, Expect.Shared.SensitivityOf(settings));

        // The reference is from tests/peers/nested_phase.py, which fits nothing.
        Expect.Agrees(0, Expect.Shared.PairedResponseOf(settings).CriticalDetuning.Minus(new Estimate(1.785, 0.020)));

        var force = new PeriodicForce(0.03, 2.5435);
        Estimate full = new ForcedRun(settings, force, Expect.Shared).VectorStrength!.Value;
        Estimate phase = new ForcedRun(settings with { Model = ModelKind.Phase, Paths = 1024 }, force, Expect.Shared)
            .VectorStrength!
            .Value;
        Expect.Agrees(0, full.Minus(phase), 0.03);
    }

    [Fact]
    public void Weak_noise_on_a_limit_cycle_has_closed_forms()
    {
        WeakNoise At(double noise) =>
            Expect.Shared.TheoriesOf(Problem.Of(Systems.Example("hopf").With("noise", noise))).WeakNoise.Value;

        // |Z|² = 1 + b², and the radius relaxes at the rate 2.
        Expect.Relative(1e-3 * (1 + (0.3 * 0.3)), At(1e-3).Diffusion, 1e-4);
        Expect.Relative(-2, At(1e-3).FloquetExponent!.Value, 1e-3);
        Assert.Empty(At(1e-3).Diagnostics);
        Assert.Equal("noise_left_out", Assert.Single(At(0.08).Diagnostics).Code);
    }
}
