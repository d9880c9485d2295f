using System.Collections.Concurrent;
using SisrPhase.Equations;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>Runs the pilots of one system, each once, and knows how much they may cost.</summary>
internal sealed class PilotMaker(OdeSystem system, int spike, ProblemChoices choices)
{
    // Steps times instructions: about a second of one block. All pilots together may take several times that.
    private const double WorkOfOne = 1e9;
    private const double WorkOfAll = 8e9;

    // A smaller step costs no less than this many instructions, and a spike about so many.
    private const int LeastSize = 50;
    private const int WorkOfSpike = 10_000;

    private readonly ConcurrentDictionary<(SpikeRule, double, double), Lazy<Pilot>> done = [];
    private readonly Lazy<int> size = new(() =>
        Math.Max(
            Pilot.Start([new(system, SpikeRule.WithoutLevels(spike))], new(choices.Stepper, 1, 1, default)).Size,
            LeastSize
        )
    );

    public OdeSystem System => system;

    public int Spike => spike;

    public Stepper Stepper => choices.Stepper;

    public ParallelOptions Parallel => choices.Workspace.Parallel;

    /// <summary>Whether the pilots so far have cost as much as all may.</summary>
    public bool IsSpent =>
        done.Values.Sum(pilot => (pilot.Value.Steps * size.Value) + (pilot.Value.Spikes * WorkOfSpike)) > WorkOfAll;

    public Pilot Run(SpikeRule rule, double step, double duration) =>
        done.GetOrAdd((rule, step, duration), _ => new(() => Pilot.Of(new(system, rule), Plan(step, duration)))).Value;

    public PilotPlan Plan(double step, double duration) => new(Stepper, step, duration, Parallel.CancellationToken);

    /// <summary>The longest duration of one pilot at a step.</summary>
    public double Affordable(double step) => step * WorkOfOne / size.Value;
}
