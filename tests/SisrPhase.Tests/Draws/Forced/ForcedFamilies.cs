using System.Numerics;
using static SisrPhase.Tests.Draws.Disguise;

namespace SisrPhase.Tests.Draws;

/// <summary>Forced oscillators whose lasting state is known. K is the tongue's half-width, and ν = ω − Ω.</summary>
internal static class ForcedFamilies
{
    /// <summary>The averaged model of a circle is Adler's equation, with K = μ √(1 + c²)/2.</summary>
    public static Draw Adler(Sampler random)
    {
        bool isNoisy = random.Variant(2) == 1;
        double k = random.LogUniform(random.Mild ? 0.01 : 3e-4, 0.03);
        return OfCircle(random, k, isNoisy ? k * random.LogUniform(0.01, 1) : 0, "averaged");
    }

    /// <summary>Under a weak force the full model and the phase equation follow Adler's too.</summary>
    public static Draw? NoisyCircle(Sampler random)
    {
        double k = random.LogUniform(random.Mild ? 0.004 : 0.001, 0.006);
        return OfCircle(random, k, k * random.LogUniform(0.02, 1.5), random.Variant(3) == 2 ? "phase" : "full");
    }

    /// <summary>Stiff, slow and sheared circles with no noise, under forces from tiny to strong.</summary>
    public static Draw? Cycle(Sampler random)
    {
        double g = random.LogUniform(random.Mild ? 0.5 : 0.05, random.Mild ? 2 : 10);
        double c = random.Chance(0.3) ? 0 : random.Uniform(-2, 2);
        double k = random.LogUniform(random.Mild ? 0.01 : 0.001, Math.Min(0.04, g / 5));
        double mu = 2 * k / Math.Sqrt(1 + c * c);
        double frequency = 1 - k * Place(random);
        void Field(double[] z, double[] rate)
        {
            double h = g * (1 - z[0] * z[0] - z[1] * z[1]);
            rate[0] = z[0] * h - z[1] * (1 + c * h) + mu * Math.Sin(frequency * z[2]);
            rate[1] = z[1] * h + z[0] * (1 + c * h);
            rate[2] = 1;
        }

        // θ = 0 where y rises through 0.
        var spikes = Entrained.Spikes(Field, [1, 0, 0], variable: 1, level: 0, Math.Min(0.15, 0.8 / g), 500 / k);
        if (Entrained.OfSpikes(spikes, frequency) is not { } exact)
        {
            return null;
        }

        // The run reads θ at a threshold, which is the same while the amplitude hardly changes. A stiff circle has
        // two wells, and takes θ = 0 from them.
        bool hasPhase = mu < 0.1 * g && g < 3;
        var file = new Disguise(Cells.Circle(g, c, s: 0), random);
        Draw draw = Of(file, "x", mu * Math.Sign(file.UnitOf("x")), frequency, k, exact, hasPhase);
        return draw with { DueWarnings = [.. draw.DueWarnings, "prediction_fails"] };
    }

    /// <summary>A leaky cell with no noise. Its Z = ω eᵗ/m has K = μ ω²/(2π m (m − 1) √(1 + ω²)).</summary>
    public static Draw? Leaky(Sampler random)
    {
        double m = random.LogUniform(1.1, 4);
        Problem cell = Cells.Integrator(m, leak: 1, s: 0);
        double omega = cell.Exact.Omega;
        double k = omega * random.LogUniform(random.Mild ? 0.005 : 5e-4, 0.01);
        double mu = k * Math.Tau * m * (m - 1) * Math.Sqrt(1 + omega * omega) / (omega * omega);
        double frequency = omega - k * Place(random);
        void Field(double[] v, double[] rate) => (rate[0], rate[1]) = (m - v[0] + mu * Math.Sin(frequency * v[1]), 1);

        var spikes = Entrained.Spikes(Field, [0, 0], variable: 0, level: 1, 0.3 / omega, 500 / k);
        if (mu > (m - 1) / 2 || Entrained.OfSpikes(spikes, frequency) is not { } exact)
        {
            return null;
        }

        Draw draw = Of(new Disguise(cell, random), "v", mu, frequency, k, exact, hasPhase: true);
        return draw with { DueWarnings = [.. draw.DueWarnings, "prediction_fails"] };
    }

    /// <summary>A rotor and a perfect integrator have a constant Z. Their spikes cluster, but never lock.</summary>
    public static Draw NoTongue(Sampler random)
    {
        bool isRotor = random.Variant(2) == 0;
        double s = random.Chance(0.3) ? 0 : random.LogUniform(0.03, 0.3);
        double nu = s > 0 && random.Chance(0.5) ? 0 : random.LogUniform(1e-3, 0.03) * (random.Chance(0.5) ? 1 : -1);
        double mu = random.LogUniform(0.01, 5) / (isRotor ? 1 : Math.Tau);
        Problem cell = isRotor ? Cells.Rotor(s) : Cells.Integrator(1 / Math.Tau, leak: 0, s / Math.Tau);
        var exact = new Entrained(nu, Complex.NaN, IsLocked: false);
        Draw draw = Of(new Disguise(cell, random), isRotor ? "th" : "v", mu, 1 - nu, s * s + Math.Abs(nu), exact);
        return draw with { DueWarnings = [.. draw.DueWarnings, "prediction_fails"] };
    }

    /// <summary>A burster that a weak force locks burst by burst, or that drifts as Adler's equation does.</summary>
    public static Draw Burster(Sampler random)
    {
        int spikes = 2 + random.Variant(4);
        double k = random.LogUniform(random.Mild ? 0.008 : 0.004, 0.01);
        double nu = k * (random.Chance(0.5) ? random.Uniform(-0.8, 0.8) : random.Uniform(random.Mild ? 3 : 1.5, 4));
        var file = new Disguise(Cells.Burster(spikes, b: random.Uniform(0.3, 0.5), s: 0), random);
        Entrained ofBursts = Entrained.OfAdler(nu, k, diffusion: 0);
        double rotation = spikes * (1 + ofBursts.Drift / (1 - nu));
        return new(
            Arguments(file, "x", 2 * k, 1 - nu),
            [
                new("rotation_number", rotation, 0.05 * spikes * k),
                new("predicted_drift", (rotation - 1) * (1 - nu) / file.Time, 0.05 * spikes * k / file.Time),
                Exact.Flag("locked", ofBursts.IsLocked!.Value),
            ]
        )
        {
            DueWarnings = ["not_locked", "higher_order_locking", "poor_phase"],
        };
    }

    // ν/K: inside the tongue, near its edge on either side, outside, or far outside.
    private static double Place(Sampler random, double nearest = 0.01)
    {
        double size =
            random.Chance(0.35) ? random.Uniform(0, 0.9)
            : random.Chance(0.5) && !random.Mild ? 1 + random.LogUniform(nearest, 0.1) * (random.Chance(0.5) ? 1 : -1)
            : random.LogUniform(1.2, 5);
        return random.Chance(0.5) ? size : -size;
    }

    // Z_x = −√(1 + c²) sin(θ + α) with tan α = c, so Γ_p = −(K/μ) cos(φ + α) = −(K/μ) sin(φ + α + π/2).
    private static Draw OfCircle(Sampler random, double k, double diffusion, string model)
    {
        double c = random.Uniform(-1, 1);
        double mu = 2 * k / Math.Sqrt(1 + c * c);
        double nu = k * Place(random, nearest: model == "averaged" ? 0.003 : 0.05);
        var file = new Disguise(Cells.Circle(g: 2, c, Math.Sqrt(diffusion / (1 + c * c))), random);
        Entrained exact = Entrained.OfAdler(nu, k, diffusion);

        // Spikes come at the rate Ω + φ', and ⟨φ' e^(iφ)⟩ = 0.
        double weight = (1 - nu) / (1 - nu + exact.Drift);
        exact = exact with
        {
            Phasor = exact.Phasor * Complex.FromPolarCoordinates(weight, -Math.Atan(c) - Math.PI / 2),
        };

        // By its detuning, so that noise, which shifts ω_e, leaves ν as it is.
        double unit = Math.Abs(file.UnitOf("x"));
        Draw draw = Of(file, "x", mu, 1 - nu, k, exact, hasPhase: true);
        string[] force = [.. Option("mu", mu * unit / file.Time), .. Option("detuning", nu / (mu * unit))];
        return draw with
        {
            Arguments = ["forced", .. file.Options, "--input", "x", .. force, "--model", model],
            Keys = [.. draw.Keys, new("predicted_vector_strength", exact.Phasor.Magnitude, 0.05)],
        };
    }

    private static string[] Arguments(Disguise file, string input, double mu, double frequency) =>
        [
            "forced",
            .. file.Options,
            "--input",
            input,
            .. Option("mu", mu * file.UnitOf(input) / file.Time),
            .. Option("frequency", frequency / file.Time),
        ];

    // The drift's tolerance is 2%, and 0.1 rad in the time that is measured, which is at least ten times 1/K.
    private static Draw Of(
        Disguise file,
        string input,
        double mu,
        double frequency,
        double k,
        Entrained exact,
        bool hasPhase = false
    )
    {
        Exact?[] keys =
        [
            new("drift", exact.Drift / file.Time, (0.02 * Math.Abs(exact.Drift) + 0.01 * k) / file.Time),
            Complex.IsNaN(exact.Phasor) ? null : new("vector_strength", exact.Phasor.Magnitude, 0.05),
            exact.IsLocked is { } isLocked ? Exact.Flag("locked", isLocked) : null,
            hasPhase && exact.IsLocked == true ? new("locked_phase", exact.Phasor.Phase, 0.1) { IsAngle = true } : null,
        ];
        string[] ofSlips = exact.IsLocked == true ? [] : ["not_locked", "swamped_force"];
        bool isBackward = input == "th" && file.UnitOf(input) < 0;
        return new(Arguments(file, input, mu, frequency), [.. keys.OfType<Exact>()])
        {
            DueWarnings = isBackward ? [.. ofSlips, "backward_angle"] : ofSlips,
        };
    }
}
