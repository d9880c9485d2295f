using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>Keeps every spike of a free run in memory, and the states of its first paths.</summary>
/// <param name="sampledPaths">How many paths' states to keep.</param>
/// <param name="samples">The equal intervals at which to keep them.</param>
public sealed class PathLog(int sampledPaths, int samples) : PathRecorder
{
    private readonly List<Spike> spikes = [];
    private readonly List<PathPoint> points = [];

    /// <inheritdoc/>
    public override int SampledPaths => sampledPaths;

    /// <inheritdoc/>
    public override int Samples => samples;

    /// <summary>By path, and then by time.</summary>
    public IReadOnlyList<Spike> Spikes => spikes;

    /// <summary>By path, and then by time.</summary>
    public IReadOnlyList<PathPoint> Points => points;

    /// <inheritdoc/>
    public override BlockRecorder Open(int firstPath, int count, double settled, double duration) => new Page(this);

    private sealed class Page(PathLog log) : BlockRecorder
    {
        private readonly List<Spike> spikes = [];
        private readonly List<PathPoint> points = [];

        public override void Add(Spike spike) => spikes.Add(spike);

        public override void Add(PathPoint point) => points.Add(point);

        public override void Close()
        {
            log.spikes.AddRange(spikes.OrderBy(spike => spike.Index));
            log.points.AddRange(points.OrderBy(point => point.Path));
        }
    }
}
