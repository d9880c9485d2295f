using static SisrPhase.Tests.Draws.Disguise;

namespace SisrPhase.Tests.Draws;

/// <summary>Pairs whose lasting share in antiphase is known.</summary>
internal static class CoupledFamilies
{
    private static readonly string[] Diffusive = ["--coupling", "x: x_pre-x", "--coupling", "y: y_pre-y"];

    /// <summary>
    /// Rotors with the coupling sin(ψ + α) + b sin 2ψ of their difference ψ. Then φ' = −2μ (cos α sin φ + b sin 2φ)
    /// + √2 s ξ, whose density is von Mises' for b = 0, and may else have two peaks.
    /// </summary>
    public static Draw Rotors(Sampler random)
    {
        double rate = random.LogUniform(random.Mild ? 0.01 : 3e-4, 0.04);
        double kappa = random.LogUniform(0.2, 8);
        double mu = Math.Min(kappa, 1) * rate * (random.Chance(0.5) ? 1 : -1);
        double diffusion = 2 * Math.Abs(mu) / kappa;
        double lag = random.Chance(0.5) ? 0 : random.Uniform(-1, 1);
        double b = random.Chance(0.5) ? 0 : Sampler.Round(random.Uniform(-1, 1) * Math.Min(1, 3 / kappa));
        var file = new Disguise(Cells.Rotor(Math.Sqrt(diffusion)), random);
        string formula = FormattableString.Invariant(
            $"th: uth*(sin((th_pre-th)/uth+({lag}))+({b})*sin(2*(th_pre-th)/uth))"
        );
        double share = ShareOf(phi => -2 * mu * (Math.Cos(lag) * Math.Sin(phi) + b * Math.Sin(2 * phi)), diffusion);

        // An angle that turns backward has no phase model.
        bool isBackward = file.UnitOf("th") < 0;
        string model = isBackward ? "full" : new[] { "full", "phase", "averaged" }[random.Variant(3)];
        return Of(file, mu, ["--coupling", formula, "--model", model], share, isPredicted: !isBackward) with
        {
            DueWarnings = isBackward ? ["no_answer"] : [],
        };
    }

    /// <summary>Weakly coupled circles, with a delay or with shear. Γ_d = −2 cos τ sin φ.</summary>
    public static Draw Circles(Sampler random)
    {
        bool isDelayed = random.Variant(2) == 0;
        (double delay, double c) = isDelayed ? (random.Uniform(0.1, 6), 0) : (0.0, random.Uniform(-1.5, 1.5));
        double mu = random.LogUniform(random.Mild ? 0.003 : 5e-4, 0.005) * (random.Chance(0.7) ? 1 : -1);
        double diffusion = 2 * Math.Abs(mu) / random.LogUniform(0.5, 8);
        var file = new Disguise(Cells.Circle(g: 2, c, Math.Sqrt(diffusion / (1 + c * c))), random);
        double share = ShareOf(phi => -2 * mu * Math.Cos(delay) * Math.Sin(phi), diffusion);
        return Of(file, mu, [.. Diffusive, .. Option("delay", delay * file.Time)], share, isPredicted: true);
    }

    /// <summary>
    /// Delayed circles with a slow amplitude. They lock in phase if cos τ > 0, and else in antiphase, on a cycle that
    /// has shrunk to r² = 1 − μ (1 − |cos Ωτ|)/g. As μτ is small, Ωτ stays in the quarter turn of τ.
    /// </summary>
    public static Draw? Shrunken(Sampler random)
    {
        double delay = random.Uniform(0.5, 6);
        double mu = random.LogUniform(0.3, 1) * Math.Min(0.15 / delay, 0.1);
        double cosine = Math.Cos(delay);
        if (Math.Abs(cosine) is < 0.4 or > 0.9)
        {
            return null;
        }

        double g = mu * (1 - Math.Abs(cosine)) / random.Uniform(0.1, random.Mild ? 0.3 : 0.7);

        // The other locked state has g r² = g − μ (1 + |cos τ|). It is stable too if 2 |cos τ| < g r²/μ < 1/|cos τ|,
        // and the share is then that of its basin, which is not known. The delay blurs both limits.
        double pull = g / mu - 1 - Math.Abs(cosine);
        if (pull > 1.6 * Math.Abs(cosine) && pull < 1.2 / Math.Abs(cosine))
        {
            return null;
        }

        double s = random.Variant(2) == 0 ? 0 : Math.Sqrt(g) * random.LogUniform(0.003, 0.02);
        var file = new Disguise(Cells.Circle(g, c: 0, s), random);
        return Of(file, mu, [.. Diffusive, .. Option("delay", delay * file.Time)], share: cosine > 0 ? 0 : 1) with
        {
            DueWarnings = ["poor_phase"],
        };
    }

    /// <summary>Leaky cells with a gap junction and weak noise. On the cycle v = m (1 − e⁻ᵗ) and Z = ω eᵗ/m.</summary>
    public static Draw Leaky(Sampler random)
    {
        double m = random.LogUniform(1.2, 3);
        double period = Math.Log(m / (m - 1));
        double omega = Math.Tau / period;
        double Mean(Func<double, double> of) => Enumerable.Range(0, 400).Average(i => of(period * (i + 0.5) / 400));
        double Z(double t) => omega * Math.Exp(t) / m;
        double V(double t) => m * (1 - Math.Exp(-((t + period) % period)));
        double Gamma(double phi) => Mean(t => Z(t) * (V(t - phi / omega) - V(t)));

        double diffusion = omega * random.LogUniform(random.Mild ? 2e-3 : 3e-4, 3e-3);
        double s = Math.Sqrt(diffusion / Mean(t => Z(t) * Z(t)));
        double pull = Math.Abs(Gamma(Math.PI / 2) - Gamma(-Math.PI / 2));
        double mu = Math.Min(diffusion * random.LogUniform(0.3, 3) / pull, 0.02) * (random.Chance(0.5) ? 1 : -1);
        var file = new Disguise(Cells.Integrator(m, leak: 1, s), random);
        return Of(file, mu, [], ShareOf(phi => mu * (Gamma(phi) - Gamma(-phi)), diffusion), isPredicted: true);
    }

    /// <summary>Bursters whose slow circles pull each other into phase, so that they fire spike for spike.</summary>
    public static Draw Bursters(Sampler random)
    {
        double mu = random.LogUniform(random.Mild ? 0.02 : 0.003, 0.04);
        double s = random.Chance(0.5) ? 0 : Math.Sqrt(mu) * random.LogUniform(0.003, 0.02);
        var file = new Disguise(Cells.Burster(2 + random.Variant(3), b: random.Uniform(0.2, 0.5), s), random);

        // A pair of bursters has no prediction.
        return Of(file, mu, Diffusive, share: 0) with
        {
            DueWarnings = ["poor_phase", "no_answer"],
        };
    }

    // φ' = f(φ) + √(2D) ξ, with an odd f, has the density exp(∫f/D).
    private static double ShareOf(Func<double, double> drift, double diffusion)
    {
        const int cells = 400;
        double[] weights = new double[cells];
        double exponent = 0;
        for (int cell = 0; cell < cells; cell++)
        {
            double rise = Math.PI / cells * drift(Math.PI * (cell + 0.5) / cells) / diffusion;
            weights[cell] = Math.Exp(exponent + rise / 2);
            exponent += rise;
        }

        return weights[(cells / 2)..].Sum() / weights.Sum();
    }

    private static Draw Of(Disguise file, double mu, string[] options, double share, bool isPredicted = false)
    {
        Exact[] predicted = isPredicted ? [new("predicted_antiphase_share", share, 0.05)] : [];
        return new(
            ["coupled", .. file.Options, .. Option("mu", mu / file.Time), .. options],
            [new("antiphase_share", share, 0.05), .. predicted]
        );
    }
}
