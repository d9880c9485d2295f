using System.Runtime.CompilerServices;
using SisrPhase.Model;
using static System.FormattableString;

namespace SisrPhase.Simulation;

/// <summary>
/// The signals of all nodes at the start of each recent step. Before t = 0, each signal is held at its first value.
/// </summary>
/// <remarks>Between steps it is the cubic through four of them, which keeps the order of any stepper.</remarks>
internal sealed class History
{
    private const double MostBytes = 4e9;
    private const int Points = 4;

    private readonly int size;
    private readonly int slots;
    private readonly double[][] values;

    /// <param name="isSent">Which signals are kept.</param>
    /// <param name="size">The number of nodes.</param>
    /// <param name="steps">The longest delay, in steps.</param>
    /// <exception cref="ParameterException">It would take too much memory.</exception>
    public History(bool[] isSent, int size, double steps)
    {
        double needed = Math.Ceiling(steps) + Points;
        double bytes = needed * size * isSent.Count(sent => sent) * sizeof(double);
        if (bytes > MostBytes)
        {
            throw new ParameterException(
                "delay",
                Invariant($"spans {steps:G3} steps, whose history would take {bytes / 1e9:G3} GB. ")
                    + Invariant(
                        $"The limit is {MostBytes / 1e9} GB: use fewer nodes, a longer step or a shorter delay."
                    )
            );
        }

        this.size = size;
        slots = (int)needed;
        values = [.. isSent.Select(sent => new double[sent ? slots * size : 0])];
    }

    /// <summary>The slot of a step.</summary>
    public int SlotOf(long step) => (int)(step % slots);

    public void Record(int signal, long step, int first, ReadOnlySpan<double> row)
    {
        (int from, int to) = step == 0 ? (0, slots) : (SlotOf(step), SlotOf(step) + 1);
        for (int slot = from; slot < to; slot++)
        {
            row.CopyTo(values[signal].AsSpan((slot * size) + first));
        }
    }

    /// <summary>Some nodes' signal, so many steps after the newest slot. That number is at most 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Read(int signal, int newest, double stepsAfter, int first, Span<double> row)
    {
        int oldest = Math.Min((int)Math.Floor(stepsAfter) - 1, 1 - Points);
        double x = stepsAfter - oldest;

        // Lagrange's weights, for points at 0, 1, 2 and 3.
        double w0 = (1 - x) * (x - 2) * (x - 3) / 6;
        double w1 = x * (x - 2) * (x - 3) / 2;
        double w2 = x * (1 - x) * (x - 3) / 2;
        double w3 = x * (x - 1) * (x - 2) / 6;
        double[] kept = values[signal];
        int at0 = Start(newest + oldest) + first;
        int at1 = Start(newest + oldest + 1) + first;
        int at2 = Start(newest + oldest + 2) + first;
        int at3 = Start(newest + oldest + 3) + first;
        for (int lane = 0; lane < row.Length; lane++)
        {
            row[lane] =
                (w0 * kept[at0 + lane]) + (w1 * kept[at1 + lane]) + (w2 * kept[at2 + lane]) + (w3 * kept[at3 + lane]);
        }
    }

    private int Start(int slot) => (slot < 0 ? slot + slots : slot) * size;
}
