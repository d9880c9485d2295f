namespace SisrPhase.Experiments;

/// <summary>What some pairs did in each bin of the time since their kicks.</summary>
internal sealed class KickSums(int bins)
{
    /// <summary>2π (N₊ − N₋)/2δ, as its mean over the bin, added up over kicks.</summary>
    public double[] Responses { get; } = new double[bins];

    /// <summary>The spikes of both copies, scaled so that one kick is expected to add 1 to each bin.</summary>
    public double[] Spikes { get; } = new double[bins];

    public long Kicks { get; set; }

    public static KickSums Of(IEnumerable<KickSums> parts)
    {
        var total = new KickSums(parts.First().Spikes.Length);
        foreach (KickSums part in parts)
        {
            total.Add(part);
        }

        return total;
    }

    public void Add(KickSums other, int sign = 1)
    {
        for (int bin = 0; bin < bins; bin++)
        {
            Responses[bin] += sign * other.Responses[bin];
            Spikes[bin] += sign * other.Spikes[bin];
        }

        Kicks += sign * other.Kicks;
    }

    public KickSums Without(KickSums part)
    {
        KickSums rest = Of([this]);
        rest.Add(part, sign: -1);
        return rest;
    }
}
