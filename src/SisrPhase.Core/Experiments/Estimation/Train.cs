namespace SisrPhase.Experiments.Estimation;

/// <summary>The spikes of one path, and the times between which it was watched.</summary>
internal sealed record Train(double[] Spikes, double Start, double End)
{
    /// <summary>Fewer intervals than this make no curve worth drawing.</summary>
    public const int FewIntervals = 20;

    public bool HasFired => Spikes.Length > 0;

    public IEnumerable<double> Intervals => Spikes.Zip(Spikes.Skip(1), (earlier, later) => later - earlier);
}
