namespace SisrPhase.Tests.Draws;

/// <summary>A problem as a user might write it down, and its exact answer in that user's units.</summary>
internal sealed record Draw(int Index, string Family, string Text, string[] Options, Answer Exact)
{
    /// <summary>A family returns null to discard its parameters, and is then asked again.</summary>
    public static IReadOnlyList<(string Name, Func<Sampler, Problem?> Sample)> Families { get; } =
    [
        ("perfect", PerfectIntegrator.Sample),
        ("leaky", LeakyIntegrator.Sample),
        ("quadratic", QuadraticIntegrator.Sample),
        ("rotator", Rotator.Sample),
        ("sheared", ShearedCycle.Sample),
        ("slow-input", SlowInput.Sample),
        ("switching-input", SwitchingInput.Sample),
        ("periodic-drive", PeriodicDrive.Sample),
        ("noiseless", NoiselessCycle.Sample),
    ];

    /// <summary>The families take turns. Mild draws have short memories, and a dt and total near the usual.</summary>
    public static Draw Generate(int seed, int index, bool mild = false)
    {
        var random = new Sampler(seed, index, mild);
        var (family, sample) = Families[index % Families.Count];
        Problem? problem = null;
        while (problem is null)
        {
            problem = sample(random);
        }

        double step = problem.Step * (mild ? random.LogUniform(0.5, 2) : random.LogUniform(1.0 / 30, 5));
        double period = problem.Exact.BurstPeriod ?? problem.Exact.MeanInterval;
        double total = period * random.LogUniform(10, mild ? 100 : 1000);
        if (mild && family == "periodic-drive")
        {
            // No run goes past the total of a driven file, so a mild one must itself be long enough.
            total *= 100;
        }

        var file = new OdeFile(problem, random);
        bool spikeIsOpen = problem.Resets.Length == 0 && problem.Equations.Length > 1;
        string[] options = spikeIsOpen ? ["--spike", problem.Equations[0].Variable] : [];
        return new Draw(index, family, file.Write(step, total), options, file.Exact);
    }

    public Tool Simulate() => Tool.Run(["simulate", "--json", "--system-text", Text, .. Options]);
}
