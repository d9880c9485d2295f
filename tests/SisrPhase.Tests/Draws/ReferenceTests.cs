namespace SisrPhase.Tests.Draws;

/// <summary>The exact answers against closed forms, other quadratures, and values from other programs.</summary>
public class ReferenceTests
{
    [Fact]
    public void A_constant_drift_has_inverse_Gaussian_intervals() =>
        Agree(PerfectIntegrator.Exact(2, 0.3), FirstPassage.Renewal(_ => 2, 0.3, 0, 1), 1e-8);

    [Fact]
    public void Noise_that_depends_on_the_state_has_its_known_rates()
    {
        Agree(new Answer(5.0043, 8.177), StateNoise.OfGrowth(1, 0.5, 3), 1e-4);
        Agree(StateNoise.OfGrowth(1, 0.5, 3), FirstPassage.Renewal(v => v, v => Math.Max(v / 2, 0), 1, 3), 1e-4);
        Assert.Equal(6.7363, StateNoise.OfFeller(1.5, 0.5, 0.1).Omega, 1e-4);
    }

    /// <summary>With weak noise T = ∫dv/f and V = s² ∫dv/f³.</summary>
    [Fact]
    public void The_leaky_integrator_has_its_weak_noise_limit()
    {
        (double mean, double variance) = (Math.Log(2), 1e-6 * 3 / 8);
        Agree(
            Answer.OfCount(1 / mean, variance / Math.Pow(mean, 3)),
            FirstPassage.Renewal(v => 2 - v, 1e-3, 0, 1),
            1e-4
        );
    }

    /// <summary>At μ = 0 and between ±∞, T = Γ(⅓)²/∛(3D) and V = T²/3. Levels at ±L save 2/L of T.</summary>
    [Fact]
    public void The_quadratic_integrator_has_its_closed_form_at_the_bifurcation()
    {
        double unbounded = Math.Pow(2.678938534707748, 2) / Math.Cbrt(3 * 0.5);
        double mean = unbounded - 2.0 / 50;
        var exact = Answer.OfCount(1 / mean, unbounded * unbounded / 3 / Math.Pow(mean, 3));
        Agree(exact, FirstPassage.Renewal(v => v * v, 1, -50, 50), 1e-4);
    }

    /// <summary>Without a tilt, D_e = s²/I₀(2a/s²)² (Lifson and Jackson), and ω_e = w/I₀² in linear response.</summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void The_rotator_has_its_known_drift_and_its_limit_of_small_tilt()
    {
        Assert.Equal(0.12452, Rotator.Exact(0.2, 1, 1.4).Omega, 1e-5);
        double mobility = Math.Pow(1.2660658777520084, -2);
        Agree(new Answer(0.02 * mobility, 2 * mobility), Rotator.Exact(0.02, 1, Math.Sqrt(2)), 1e-3);
    }

    [Fact]
    public void Slow_and_switching_inputs_have_their_known_diffusion()
    {
        Assert.Equal(31.6, SlowInput.Exact(1, 0.02, 1000, 0).Diffusion, 0.05);
        Assert.Equal(408, SwitchingInput.Exact(1, 0.2, 0.1, 0.35).Diffusion, 0.5);
        Expect.Relative(0.09 * 25, new StationaryDensity(n => -n / 5, _ => 0.3, -5, 5).VarianceGrowth(n => n), 1e-6);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_sheared_cycle_has_the_diffusion_of_phase_reduction_at_weak_noise(bool poincare) =>
        Agree(new Answer(1, 1e-6 * (1 + 2 * 2)), ShearedCycle.Exact(poincare, 0.01, 0.02, 1e-3, 0), 1e-3);

    /// <summary>With σ = s r, ln r obeys (ln r)' = γ h + s ξ. So ⟨h⟩ = 0, and γ ∫h dt = −s W + O(1).</summary>
    [Fact]
    public void A_sheared_cycle_has_its_closed_form_with_noise_in_proportion_to_the_radius() =>
        Agree(new Answer(1, 0.01 * (1 + 0.25)), ShearedCycle.Exact(poincare: true, 2, 1, 0.1, 1), 1e-6);

    [Theory]
    [InlineData(3, 0.003, 8, 231.42875)]
    [InlineData(2.8, 0.006, 4, 132.2471)]
    public void The_burster_has_its_known_bursts(double i, double r, int spikes, double period)
    {
        Answer exact = NoiselessCycle.HindmarshRose(i, r)!.Exact;
        Assert.Equal(spikes, exact.SpikesPerBurst);
        Expect.Relative(period, exact.BurstPeriod!.Value, 5e-7);
    }

    [Fact]
    public void A_chaotic_burster_is_discarded() => Assert.Null(NoiselessCycle.HindmarshRose(3.25, 0.006));

    /// <summary>Dorodnitsyn's expansion in 1/μ, where 2.338… is the first zero of Ai(−x).</summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void The_stiffest_van_der_Pol_cycle_has_its_asymptotic_period()
    {
        const double mu = 1000;
        double period = (3 - Math.Log(4)) * mu + 3 * 2.33810741 / Math.Cbrt(mu) - (2 * Math.Log(mu) / 3 + 1.3233) / mu;
        Expect.Relative(period, NoiselessCycle.VanDerPol(mu)!.Exact.MeanInterval, 2e-7);
    }

    /// <summary>As ε → 0 the period at a = 0 is 3 − 2 ln 2 + 3 · 2.338… ε^⅔, up to terms of order ε ln ε.</summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void The_stiffest_relaxation_cycle_and_gate_are_not_discarded()
    {
        double period = 3 - Math.Log(4) + 3 * 2.33810741 * Math.Pow(1e-4, 2.0 / 3);
        Expect.Relative(period, NoiselessCycle.Relaxation(1e-4, 0)!.Exact.MeanInterval, 5e-4);
        Assert.NotNull(NoiselessCycle.FastGate(0.6, 3000));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_draw_depends_only_on_its_seed_and_index()
    {
        Generator draws = SimulateDrawTests.Draws;
        string[] forward = [.. Enumerable.Range(0, 6 * draws.Families.Count).Select(n => draws.Generate(1, n).Command)];

        Assert.Equal(forward[4], draws.Generate(1, 4).Command);
        Assert.NotEqual(forward[4], draws.Generate(2, 4).Command);
        Assert.Distinct(forward);
    }

    private static void Agree(Answer expected, Answer actual, double tolerance)
    {
        Expect.Relative(expected.Omega, actual.Omega, tolerance);
        Expect.Relative(expected.Diffusion, actual.Diffusion, tolerance);
    }
}
