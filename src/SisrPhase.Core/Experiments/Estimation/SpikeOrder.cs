using System.Numerics;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Estimation;

/// <summary>
/// R = |⟨e^(iθ)⟩| at evenly spaced times, where θ grows evenly by 2π from each spike of a node to its next. That phase
/// is uniform for any steady train, so independent nodes have no order. A node that never fires again has no phase, and
/// is left out.
/// </summary>
/// <remarks>An interval is added to all its times when it ends, so no spikes are kept.</remarks>
/// <param name="lastSpikes">The time of each node's spike before the start, or NaN where that is not known.</param>
/// <param name="spacing">The time between two readings.</param>
/// <param name="readings">The index of the last reading. The first is at the start.</param>
internal sealed class SpikeOrder(double[] lastSpikes, double spacing, int readings)
{
    private readonly Complex[] sums = new Complex[readings + 1];
    private readonly int[] counts = new int[readings + 1];

    // Whether the time before a node's last spike has been added.
    private readonly bool[] hasPast = [.. lastSpikes.Select(double.IsFinite)];

    /// <summary>Whether a node has yet to end an interval. Those silent for half the run do not count.</summary>
    public bool IsWaiting => Array.Exists(lastSpikes, time => time > End / 2 && time <= End);

    private double End => spacing * readings;

    /// <summary>Takes each node's spikes in order of time.</summary>
    public void Add(Spike spike)
    {
        double last = lastSpikes[spike.Index];
        lastSpikes[spike.Index] = spike.Time;
        if (double.IsNaN(last))
        {
            return;
        }

        if (!hasPast[spike.Index])
        {
            // The interval that holds the start is taken to be as long as the next.
            hasPast[spike.Index] = true;
            AddInterval(Math.Min(last - (spike.Time - last), 0), last);
        }

        AddInterval(last, spike.Time);
    }

    /// <summary>At each reading. It is 0 where no node has a phase.</summary>
    public double[] Order() => [.. sums.Zip(counts, (sum, count) => Math.Min(sum.Magnitude / Math.Max(count, 1), 1))];

    private void AddInterval(double from, double to)
    {
        int first = (int)Math.Max(Math.Ceiling(from / spacing), 0);
        int end = (int)Math.Min(Math.Ceiling(to / spacing), readings + 1);
        if (first >= end)
        {
            return;
        }

        double frequency = Math.Tau / (to - from);
        Complex phasor = Complex.FromPolarCoordinates(1, frequency * ((first * spacing) - from));
        Complex turn = Complex.FromPolarCoordinates(1, frequency * spacing);
        for (int reading = first; reading < end; reading++)
        {
            sums[reading] += phasor;
            counts[reading]++;
            phasor *= turn;
        }
    }
}
