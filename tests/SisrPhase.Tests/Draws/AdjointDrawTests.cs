using Xunit.Abstractions;

namespace SisrPhase.Tests.Draws;

/// <summary>The cycle and its Z from <c>adjoint</c>, and its D_e beside the true one, with all of the noise.</summary>
public sealed class AdjointDrawTests(ITestOutputHelper output) : DrawTests(output)
{
    // As shares of the size of Z, and of the larger slope. A slope is a series, and has the manual's tolerance.
    private const double BoundOfZ = 2e-3;
    private const double BoundOfSlope = 0.05;
    private const double Rounding = 1e-4;

    private protected override Generator Generator { get; } =
        new(
            [
                Solved("sheared", WithAmplitude.Sheared),
                Solved("rotor", random => OneVariable.Rotor(random, Variation(random))),
                Solved("leaky", random => OneVariable.Leaky(random, Variation(random))),
                Solved("quadratic", random => OneVariable.Quadratic(random, Variation(random))),
                Solved("adapting", WithAmplitude.Adapting),
                Solved("noise-of-state", random => OneVariable.NoiseOfState(random, Variation(random))),
                Solved("slow-input", WithAmplitude.SlowInput),
                Solved("counting-burster", Bursters.Counting),
                Solved("smooth-burster", Bursters.HindmarshRose),
                Solved("near-miss", random => WithAmplitude.NearMiss(random, random.LogUniform(1, 50))),
            ],
            new Dictionary<string, string[]>
            {
                ["noise_left_out"] = ["D_e"],
                ["few_harmonics"] = ["slope_inphase", "slope_antiphase"],
            }
        );

    private static double Variation(Sampler random) => random.LogUniform(0.005, random.Mild ? 0.03 : 0.4);

    private static Family Solved(string name, Func<Sampler, KnownResponse?> sample) =>
        new(name, random => sample(random) is { } known ? DrawOf(known, random) : null);

    private static Draw DrawOf(KnownResponse known, Sampler random)
    {
        (string text, double unit, double time) = known.Disguised(random);
        Response z = known.OfCycle;
        double bound = BoundOfZ * Math.Max(z.CriticalDetuning, Math.Abs(z.Mean)) / Math.Abs(unit);
        double ofSlope = BoundOfSlope * Math.Max(Math.Abs(z.InPhase), Math.Abs(z.Antiphase)) + Rounding;
        Exact[] keys =
        [
            Exact.Within(1e-5, "period", known.Period * time),
            Exact.Within(0.1, "D_e", known.Problem.Exact.Diffusion / time),
            new("spikes_per_cycle", known.SpikesPerCycle),
            new("z_mean", z.Mean / unit, bound),
            new("delta_c", z.CriticalDetuning / Math.Abs(unit), bound),
            new("slope_inphase", z.InPhase, ofSlope),
            new("slope_antiphase", z.Antiphase, ofSlope),
        ];

        string spike = known.Spikes?.All ?? known.Input;

        // The default coupling of an angle is its plain difference, and the tool always says so.
        return new(["adjoint", "--system-text", text, "--spike", spike, "--input", known.Input], keys)
        {
            DueWarnings = known.IsNoiseStrong ? ["angle_difference", "noise_left_out"] : ["angle_difference"],
        };
    }
}
