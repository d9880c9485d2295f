namespace SisrPhase.Tests.Draws;

/// <summary>
/// z' = (γ h + i (1 + e h)) z + σ (ξ₁ + i ξ₂) with z = x + i y and σ = s rᵏ. Here h = 1 − r (Poincaré) or
/// (1 − r²)/2 (Stuart–Landau), so the amplitude relaxes at γ and the twist is e. By Itô's formula
/// r' = γ h r + σ²/2r + σ ξ_r and θ' = 1 + e h + (σ/r) ξ_θ, with independent noises. Hence
/// ω_e = 1 + e⟨h⟩ and D_e = ⟨σ²/r²⟩ + e² × the variance growth of ∫h dt, over the stationary density of r.
/// </summary>
/// <remarks>
/// Spikes of x equal turns as long as r stays well above ½ and θ never runs back. The ranges put r = ½ over six
/// standard deviations away, and θ' = 0 twenty.
/// </remarks>
internal static class ShearedCycle
{
    public static Problem Sample(Sampler random)
    {
        bool poincare = random.Chance(0.5);
        int k = random.Variant(2) == 0 ? 0 : (random.Chance(0.5) ? 1 : 2);
        double gamma = random.LogUniform(random.Mild ? 0.5 : 0.01, 3);
        double amplitudeSpread = random.LogUniform(0.01, 0.05);
        double s = Sampler.Round(amplitudeSpread * Math.Sqrt(2 * gamma));
        double e = Sampler.Round(random.Uniform(-1, 1) * Math.Min(3 * gamma, 0.05 / amplitudeSpread));

        string h = poincare ? "(1-sqrt(x^2+y^2))" : "(1-x^2-y^2)/2";
        string sigma = new[] { "s", "s*sqrt(x^2+y^2)", "s*(x^2+y^2)" }[k];
        Equation[] equations =
        [
            new("x", $"gam*x*{h}-y*(1+e*{h})+{sigma}*xi", 1),
            new("y", $"gam*y*{h}+x*(1+e*{h})+{sigma}*xj", 0),
        ];
        // Euler's method inflates r by dt/2γ, and the twist turns that into a change of frequency.
        double step = Math.Min(0.02, 0.05 * gamma) / Math.Max(1, Math.Abs(e));
        return new([("gam", gamma), ("e", e), ("s", s)], equations, Exact(poincare, gamma, e, s, k), step);
    }

    public static Answer Exact(bool poincare, double gamma, double e, double s, int k)
    {
        double H(double r) => poincare ? 1 - r : (1 - r * r) / 2;
        double Sigma(double r) => s * Math.Pow(r, k);
        var radius = new StationaryDensity(r => gamma * H(r) * r + Sigma(r) * Sigma(r) / (2 * r), Sigma, 0.4, 2);
        double direct = radius.Mean(r => Math.Pow(Sigma(r) / r, 2));
        return new Answer(1 + e * radius.Mean(H), direct + e * e * radius.VarianceGrowth(H));
    }
}
