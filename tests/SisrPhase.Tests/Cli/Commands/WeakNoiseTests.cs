namespace SisrPhase.Tests.Cli;

/// <summary>What <c>adjoint</c> and <c>simulate --theory</c> say of a limit cycle under noise.</summary>
public class WeakNoiseTests
{
    // Three spikes a turn, of which the last takes four times as long.
    private const string Triplets =
        "wiener w; v'=if(m>1.5)then(0.25)else(1)+0.01*w; m'=0; global 1 v-1 {v=0;m=if(m>1.5)then(0)else(m+1)}";

    private const string Spiral = "x'=0.1*x-y; y'=x+0.1*y; init x=0.528; global 1 x-1 {x=0.528;y=0}; @ total=200";
    private const string Circle = "x'=x*(1-x^2-y^2)-y; y'=y*(1-x^2-y^2)+x; init x=1";

    private static Tool Run(string words, string lines) =>
        Tool.Type($"{words} --json --system-text", lines.Replace("; ", "\n", StringComparison.Ordinal));

    private static string Codes(Tool run) => run.Json.GetProperty("warning_codes").GetString()!;

    [Fact]
    [Trait("Category", "Slow")]
    public void A_prediction_beside_a_run_counts_spikes()
    {
        // A turn lasts 6, and an interval at the speed μ has the variance s²/μ³.
        double diffusion = Math.Tau * Math.Tau * 1e-4 * (1 + 1 + 64) / Math.Pow(6, 3);
        Tool cycle = Run("adjoint", Triplets);
        Assert.Equal(3, cycle["spikes_per_cycle"]);
        Expect.Relative(diffusion, cycle["D_e"], 1e-4);
        Expect.Relative(Math.Tau / 6 * (1 + 1 + 16) / 6, cycle["z_mean"], 1e-4);

        Tool run = Run("simulate --theory --quick", Triplets);
        Expect.Relative(Math.PI, run["omega_e_adjoint"], 1e-6);
        Expect.Relative(9 * diffusion, run["D_e_adjoint"], 1e-4);
        Assert.Contains("has 3 spikes", Run("simulate --model phase --quick", Triplets).Error);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_prediction_turns_backward_with_its_angle() =>
        Expect.Relative(
            -2,
            Run("simulate --theory --quick", "wiener w; x'=-2+0.1*w; @ fold=x")["omega_e_adjoint"],
            1e-6
        );

    // The noise lowers the rate by s²/2 = 2%, which is too little for the theory to doubt its D_e.
    [Fact]
    [Trait("Category", "Slow")]
    public void A_run_that_contradicts_the_prediction_says_so() =>
        Assert.Contains(
            "The run has omega_e",
            Run("simulate --theory", "wiener w; v'=v+0.2*v*w; global 1 v-3 {v=1}; init v=1").Error
        );

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("adjoint", Spiral, 2e-6, "misses the reset")]
    [InlineData("adjoint --threshold 0.99 --rearm 0", Circle, 1e-4, "passes the threshold")]
    [InlineData("adjoint --threshold 0.5 --rearm -0.99", Circle, 1e-4, "passes the rearm level")]
    [InlineData("adjoint", "x'=x*(1-x^2-y^2)-y; y'=y*(1-x^2-y^2)+x-5*heav(x-1.01); init x=1", 1e-4, "misses a switch")]
    [InlineData("adjoint", "v'=1.02-v+x; x'=-x/5; global 1 v-1 {v=0}", 1e-5, "reaches the reset")]
    [InlineData(
        "adjoint",
        "v'=1; x'=0.99-x; global 1 v-1 {v=0}; global 1 x-1 {x=0;v=0}; init x=0.99",
        1e-4,
        "misses the reset"
    )]
    public void Noise_that_can_change_the_order_of_events_is_a_warning(
        string verb,
        string lines,
        double noise,
        string miss
    )
    {
        Tool At(double intensity) => Run(FormattableString.Invariant($"{verb} --add-noise x={intensity}"), lines);
        Assert.Equal("noise_left_out", Codes(At(noise)));
        Assert.Contains(miss, At(noise).Error);
        Assert.Empty(Codes(At(noise / 100)));
    }

    // v counts the integral of its rate, so D_e is (2π)² · 2σ²τ if that is linear in n.
    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("1+n", "")]
    [InlineData("1+tanh(20*n)/20", "noise_left_out")]
    [InlineData("1+n+20*n^2", "noise_left_out")]
    public void A_slow_input_is_weak_while_its_effect_is_linear(string rate, string codes)
    {
        Tool run = Run("adjoint", $"wiener w; v'={rate}; n'=-n/20+0.05*sqrt(2/20)*w; global 1 v-1 {{v=0}}");
        Expect.Relative(Math.Tau * Math.Tau * 0.1, run["D_e"], 1e-4);
        Assert.Equal(codes, Codes(run));
    }

    // Z and v both jump at each of 300 spikes in a turn, which 512 harmonics cannot resolve.
    [Fact]
    [Trait("Category", "Slow")]
    public void Slopes_that_the_series_cannot_resolve_are_a_warning() =>
        Assert.Equal(
            "few_harmonics",
            Codes(
                Run(
                    "adjoint",
                    "v'=2-v; m'=0; global 1 v-1 {v=-heav(m-298.5);m=if(m>298.5)then(0)else(m+1)}; @ total=2000"
                )
            )
        );

    // Intervals of 1 and 1/0.07175 take turns, so Z and v both jump twice. Quadrature gives a slope of −0.00027.
    [Fact]
    public void The_corners_of_a_coupling_function_do_not_bias_its_slope()
    {
        const string cell = "v'=if(m>0.5)then(0.07175)else(1); m'=0; global 1 v-1 {v=0;m=1-m}; @ total=200";

        Assert.Equal(-0.00027, Run("adjoint --spike v --input v", cell)["slope_inphase"], 0.003);
    }

    [Theory]
    [InlineData("--delay 1e30", "long_delay")]
    [InlineData("--delay 1000 --add-noise x=1e-3", "long_delay")]
    [InlineData("--delay 1000", "")]
    public void A_delay_over_which_the_phase_is_lost_is_a_warning(string options, string codes) =>
        Assert.Equal(codes, Codes(Run($"adjoint {options}", Circle)));
}
