using System.Runtime.CompilerServices;
using SisrPhase.Equations;
using SisrPhase.Model;
using static System.FormattableString;

namespace SisrPhase.Simulation;

/// <summary>
/// What all nodes sent at the start of each recent tick. Before t = 0, each signal is held at its first value.
/// </summary>
/// <remarks>Between ticks it is the cubic through four of them, which keeps the order of any stepper.</remarks>
internal sealed class History
{
    /// <summary>The most memory that the histories of a run may take at one time.</summary>
    public const double MostBytes = 4e9;

    private const int Points = 4;

    private readonly Signal[] signals;
    private readonly int size;
    private readonly int slots;
    private readonly double[][] values;

    /// <param name="signals">Those that are read at the sender are kept.</param>
    /// <param name="size">The number of nodes.</param>
    /// <param name="ticks">The longest delay.</param>
    /// <exception cref="ParameterException">It would take too much memory.</exception>
    public History(Signal[] signals, int size, double ticks)
    {
        double bytes = BytesFor(signals, size, ticks);
        if (bytes > MostBytes)
        {
            throw new ParameterException(
                "delay",
                Invariant($"spans {ticks:G3} steps, whose history would take {bytes / 1e9:G3} GB. ")
                    + Invariant(
                        $"The limit is {MostBytes / 1e9} GB: use fewer nodes, a longer step or a shorter delay."
                    )
            );
        }

        this.signals = signals;
        this.size = size;
        slots = (int)SlotsFor(ticks);
        values = [.. signals.Select(signal => new double[signal.IsSent ? slots * size : 0])];
    }

    /// <summary>A delay in ticks. One that is longer than the run reads only the time before it, and is cut.</summary>
    public static double TicksOf(double delay, Clock clock) =>
        Math.Min(delay, 2 * (clock.Duration + clock.Schedule.TickLength)) / clock.Schedule.TickLength;

    public static double BytesFor(Signal[] signals, int size, double ticks) =>
        ticks > 0 ? SlotsFor(ticks) * size * signals.Count(signal => signal.IsSent) * sizeof(double) : 0;

    public bool Keeps(int signal) => signals[signal].IsSent;

    public int SlotOf(long tick) => (int)(tick % slots);

    public void Record(int signal, long tick, int firstNode, ReadOnlySpan<double> row)
    {
        (int from, int to) = tick == 0 ? (0, slots) : (SlotOf(tick), SlotOf(tick) + 1);
        for (int slot = from; slot < to; slot++)
        {
            row.CopyTo(values[signal].AsSpan((slot * size) + firstNode));
        }
    }

    /// <summary>Some nodes' signal, so many ticks after the newest slot. That number is at most 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Read(int signal, int newest, double ticksAfter, int firstNode, Span<double> row)
    {
        int oldest = Math.Min((int)Math.Floor(ticksAfter) - 1, 1 - Points);
        double x = ticksAfter - oldest;

        // Lagrange's weights, for points at 0, 1, 2 and 3.
        double w0 = (1 - x) * (x - 2) * (x - 3) / 6;
        double w1 = x * (x - 2) * (x - 3) / 2;
        double w2 = x * (1 - x) * (x - 3) / 2;
        double w3 = x * (x - 1) * (x - 2) / 6;
        double[] kept = values[signal];
        double turn = signals[signal].Turn;
        int at0 = Start(newest + oldest) + firstNode;
        int at1 = Start(newest + oldest + 1) + firstNode;
        int at2 = Start(newest + oldest + 2) + firstNode;
        int at3 = Start(newest + oldest + 3) + firstNode;
        for (int lane = 0; lane < row.Length; lane++)
        {
            (double p0, double p1) = (kept[at0 + lane], kept[at1 + lane]);
            (double p2, double p3) = (kept[at2 + lane], kept[at3 + lane]);
            if (turn > 0)
            {
                // A cubic through a wrap would pass through angles that the node never had.
                double nearest =
                    x < 1.5 ? p1
                    : x < 2.5 ? p2
                    : p3;
                (p0, p1) = (Unwrapped(p0, nearest, turn), Unwrapped(p1, nearest, turn));
                (p2, p3) = (Unwrapped(p2, nearest, turn), Unwrapped(p3, nearest, turn));
            }

            row[lane] = (w0 * p0) + (w1 * p1) + (w2 * p2) + (w3 * p3);
        }
    }

    private static double SlotsFor(double ticks) => Math.Ceiling(ticks) + Points;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Unwrapped(double angle, double near, double turn) =>
        angle - (turn * Math.Round((angle - near) / turn));

    private int Start(int slot) => (slot < 0 ? slot + slots : slot) * size;
}
