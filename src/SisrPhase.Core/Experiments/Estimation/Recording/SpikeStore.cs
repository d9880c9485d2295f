using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Estimation;

/// <summary>
/// Holds the spikes of a run that may yet be discarded, so that one that stands need not be repeated for them.
/// </summary>
internal sealed class SpikeStore
{
    // 64 MB.
    private const int MostSpikes = 1 << 22;

    private List<Spike>? spikes = [];

    /// <summary>In the order in which they came, or null if they were too many.</summary>
    public IReadOnlyList<Spike>? Spikes => spikes;

    public void Add(Spike spike)
    {
        spikes = spikes?.Count < MostSpikes ? spikes : null;
        spikes?.Add(spike);
    }

    public void Add(SpikeStore block)
    {
        spikes = spikes?.Count + block.spikes?.Count <= MostSpikes ? spikes : null;
        spikes?.AddRange(block.spikes!);
    }
}
