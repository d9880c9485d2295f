using Xunit.Abstractions;

namespace SisrPhase.Tests.Draws;

/// <summary>ω_e and D_e from <c>simulate</c>.</summary>
public sealed class SimulateDrawTests(ITestOutputHelper output) : DrawTests(output)
{
    private const double PeriodBound = 1e-5;

    private static readonly string[] Rhythm = ["omega_e", "D_e", "spikes_per_burst", "burst_period"];

    internal static Generator Draws { get; } =
        new(
            [
                Simulated("perfect", PerfectIntegrator.Sample),
                Simulated("leaky", LeakyIntegrator.Sample),
                Simulated("quadratic", QuadraticIntegrator.Sample),
                Simulated("rotator", Rotator.Sample),
                Simulated("sheared", ShearedCycle.Sample),
                Simulated("slow-input", SlowInput.Sample),
                Simulated("switching-input", SwitchingInput.Sample),
                // No run goes past the total of a driven file, so a mild one must itself be long enough.
                Simulated("periodic-drive", PeriodicDrive.Sample, mildLength: 100),
                Simulated("noiseless", NoiselessCycle.Sample),
                Simulated("state-noise", StateNoise.Sample),
                Simulated("burster", NoisyBurster.Sample),
            ],
            new Dictionary<string, string[]>
            {
                ["long_memory"] = ["D_e"],
                ["transient"] = Rhythm,
                ["short_run"] = Rhythm,
                ["few_spikes"] = Rhythm,
                ["step_bias"] = Rhythm,
                ["step_bias_unknown"] = Rhythm,
                ["unclear_spikes"] = Rhythm,
            }
        );

    private protected override Generator Generator => Draws;

    private static Family Simulated(string name, Func<Sampler, Problem?> sample, double mildLength = 1) =>
        new(name, random => sample(random) is { } problem ? DrawOf(problem, random, mildLength) : null);

    private static Draw DrawOf(Problem problem, Sampler random, double mildLength)
    {
        double step = problem.Step * (random.Mild ? random.LogUniform(0.5, 2) : random.LogUniform(1.0 / 30, 5));
        double periods = random.Mild ? mildLength * random.LogUniform(10, 100) : random.LogUniform(10, 1000);
        double period = problem.Exact.BurstPeriod ?? problem.Exact.MeanInterval;
        var file = new OdeFile(problem, random);
        bool spikeIsOpen = problem.Resets.Length == 0 && problem.Equations.Length > 1;
        string[] options = spikeIsOpen ? ["--spike", problem.Equations[0].Variable] : [];
        return new(["simulate", "--system-text", file.Write(step, periods * period), .. options], KeysOf(file.Exact));
    }

    private static Exact[] KeysOf(Answer exact)
    {
        if (!exact.Noiseless)
        {
            return [Exact.Within(0.01, "omega_e", exact.Omega), Exact.Within(0.1, "D_e", exact.Diffusion)];
        }

        // Ten percent of zero would forbid rounding. Allow the D_e of periods that jitter by the period's bound.
        double jitter = Math.Tau * Math.Abs(exact.Omega) * PeriodBound * PeriodBound;
        Exact[] rhythm = [Exact.Within(PeriodBound, "omega_e", exact.Omega), new("D_e", 0, jitter)];
        return (exact.SpikesPerBurst, exact.BurstPeriod) is ({ } spikes, { } period)
            ? [.. rhythm, new("spikes_per_burst", spikes), Exact.Within(PeriodBound, "burst_period", period)]
            : rhythm;
    }
}
