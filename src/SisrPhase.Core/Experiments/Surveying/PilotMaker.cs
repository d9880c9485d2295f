using System.Collections.Concurrent;
using SisrPhase.Equations;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>Runs the pilots of one system, each once, and knows how long one may be.</summary>
internal sealed class PilotMaker(OdeSystem system, int spike, CancellationToken cancellation)
{
    // Steps times instructions: a second or two of one block.
    private const double MostWork = 1e9;

    // A smaller step costs no less than this many instructions.
    private const int LeastSize = 50;

    private readonly ConcurrentDictionary<(SpikeRule, double, double), Lazy<Pilot>> done = [];
    private readonly Lazy<int> size = new(() => Pilot.Start(system, SpikeRule.WithoutLevels(spike), 1, lanes: 1).Size);

    public OdeSystem System => system;

    public int Spike => spike;

    public CancellationToken Cancellation => cancellation;

    public Pilot Run(SpikeRule rule, double step, double duration) =>
        done.GetOrAdd((rule, step, duration), _ => new(() => new Pilot(system, rule, step, duration, cancellation))).Value;

    /// <summary>The longest duration at a step.</summary>
    public double Affordable(double step) => step * MostWork / Math.Max(size.Value, LeastSize);
}
