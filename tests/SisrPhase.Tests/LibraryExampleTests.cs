using SisrPhase.Escape;
using SisrPhase.Experiments;
using SisrPhase.Hybrid;
using SisrPhase.Model;
using SisrPhase.Phase;

namespace SisrPhase.Tests;

public class LibraryExampleTests
{
    [Fact]
    public void The_example_runs_and_its_theory_matches_its_simulation()
    {
        var neuron = new Neuron(a: 0.9, epsilon: 1e-4, noise: 0.02);

        // The paper's theory: jump positions, hybrid cycle, critical detuning.
        var matching = new DistanceMatching(neuron);
        HybridCycle cycle = NeuronHybrid.Solve(matching);
        double criticalDetuning = PhaseProfile.Of(cycle).Forcing().Maximum().Value;

        // The kinetic theory, and a simulation to hold it against.
        double predicted = new KineticTheory(neuron).Frequency;
        var run = new FreeRun(new RunSettings(neuron) { Paths = 32, Duration = 50 }, new Runner());
        Estimate measured = run.Frequency!.Value;
        Console.WriteLine(
            $"Δc = {criticalDetuning}, ω = {predicted}, simulated {measured.Value} ± {measured.StandardError}"
        );

        Assert.Equal(predicted, measured.Value, 4 * measured.StandardError!.Value);
    }

    [Fact]
    public void The_docs_show_the_code_that_runs_above()
    {
        static string Flat(string code) => string.Join('\n', code.Split('\n').Select(line => line.Trim()));
        string source = Flat(
            File.ReadAllText(Path.Combine(Tool.Root, "tests", "SisrPhase.Tests", "LibraryExampleTests.cs"))
        );
        string[] shown = File.ReadAllText(Path.Combine(Tool.Root, "docs", "library.md"))
            .Split("```csharp\n")[1]
            .Split("```")[0]
            .Split("\n\n", 2);
        Assert.All(shown, part => Assert.Contains(Flat(part), source, StringComparison.Ordinal));
    }
}
