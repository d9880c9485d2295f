using Xunit.Abstractions;

namespace SisrPhase.Tests.Draws;

/// <summary>Z of the mean-return-time phase, the slopes of Γ_d and the rhythm, from <c>response --paired</c>.</summary>
public sealed class PairedDrawTests(ITestOutputHelper output) : DrawTests(output)
{
    private const double Share = 0.05;

    private static readonly string[] OfZ = ["delta_c", "z_mean", "slope_inphase", "slope_antiphase"];
    private static readonly string[] All = [.. OfZ, "omega_e", "D_e"];

    private protected override Generator Generator { get; } =
        new(
            [
                Kicked("sheared", WithAmplitude.Sheared),
                Kicked("rotor", random => OneVariable.Rotor(random, Variation(random))),
                Kicked("leaky", random => OneVariable.Leaky(random, Variation(random))),
                Kicked("quadratic", random => OneVariable.Quadratic(random, Variation(random))),
                Kicked("adapting", WithAmplitude.Adapting),
                Kicked("noise-of-state", random => OneVariable.NoiseOfState(random, Variation(random))),
                Kicked("burster", Bursters.HindmarshRose),
                // Any nearer, and the noise itself would change Z.
                Kicked("near-miss", random => WithAmplitude.NearMiss(random, random.LogUniform(8, 50))),
            ],
            new Dictionary<string, string[]>
            {
                ["nonlinear_kick"] = OfZ,
                ["few_harmonics"] = ["slope_inphase", "slope_antiphase"],
                ["long_memory"] = ["D_e"],
                ["transient"] = All,
                ["short_run"] = All,
                ["step_bias"] = All,
                ["step_bias_unknown"] = All,
                ["unclear_spikes"] = All,
            }
        );

    private static double Variation(Sampler random) => random.LogUniform(0.02, random.Mild ? 0.06 : 0.35);

    private static Family Kicked(string name, Func<Sampler, KnownResponse?> sample) =>
        new(name, random => sample(random) is { } known ? DrawOf(known, random) : null);

    private static Draw? DrawOf(KnownResponse known, Sampler random)
    {
        // The tool asks for an angle that turns forward.
        (string text, double unit, double time) = known.Disguised(random);
        if (known.Problem.IsAngle && unit < 0)
        {
            return null;
        }

        // The mean of Z and either slope may be 0, so the manual gives their tolerances as shares of the curve's size.
        Response z = known.WithNoise ?? known.OfCycle;
        double size = Math.Max(z.CriticalDetuning, 0.1 * Math.Abs(z.Mean));
        double ofSlope = Share * new[] { z.InPhase, z.Antiphase, 4 * size * z.FirstHarmonic }.Max(Math.Abs);

        // Noise on a variable that is reset gives Γ_d a narrow layer at 0, which no kicks resolve. The error of the
        // slope there must say so.
        bool hasLayer = known.Problem is { Resets.Length: > 0, IsAngle: false };
        Exact[] keys =
        [
            new("delta_c", z.CriticalDetuning / Math.Abs(unit), Share * size / Math.Abs(unit)),
            new("z_mean", z.Mean / unit, Share * Math.Max(z.CriticalDetuning, Math.Abs(z.Mean)) / Math.Abs(unit)),
            new("slope_inphase", z.InPhase, ofSlope) { IsWideErrorDue = hasLayer },
            new("slope_antiphase", z.Antiphase, ofSlope),
            Exact.Within(0.01, "omega_e", known.Problem.Exact.Omega / time),
            Exact.Within(0.1, "D_e", known.Problem.Exact.Diffusion / time),
        ];
        string spike = known.Spikes?.OncePerTurn ?? known.Input;
        return new(["response", "--paired", "--system-text", text, "--spike", spike, "--input", known.Input], keys);
    }
}
