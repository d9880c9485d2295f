using System.Runtime.CompilerServices;

namespace SisrPhase.Simulation;

/// <summary>Nodes whose compiled step has the coupling in it, and pauses at each stage for the sums.</summary>
/// <param name="paths">The nodes.</param>
/// <param name="stages">Which rows hold the signals and sums.</param>
/// <param name="held">The kernel's rows.</param>
/// <param name="lanes">The lanes that it steps. Those past the nodes are copies of the first.</param>
internal sealed class KernelCoupling(OdePopulation paths, CoupledStages stages, NumberRows held, int lanes)
    : ICoupledBlock
{
    private const int Width = LaneRows.Width;

    // The exchange works in double precision, so a kernel in single precision needs these copies of its rows.
    private readonly double[] wideSignals = new double[held.IsSingle ? stages.Signals * Width : 0];
    private readonly double[] wideSums = new double[held.IsSingle ? stages.Sums * Width : 0];

    public Population Population => paths;

    public double[] StageTimes { get; } = stages.Times;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<double> Send(int stage)
    {
        paths.RunToStage(stage);
        if (!held.IsSingle)
        {
            return held.Doubles(stages.SignalRow(stage, 0), stages.Signals);
        }

        for (int signal = 0; signal < stages.Signals; signal++)
        {
            held.Floats.ReadRow(stages.SignalRow(stage, signal), wideSignals.AsSpan(signal * Width));
        }

        return wideSignals;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<double> Sums(int stage) =>
        held.IsSingle ? wideSums : held.Doubles(stages.SumRow(stage, 0), stages.Sums);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Receive(int stage)
    {
        Span<double> sums = Sums(stage);
        for (int sum = 0; sum < stages.Sums; sum++)
        {
            Span<double> row = sums.Slice(sum * Width, Width);
            if (lanes > paths.Count)
            {
                row[paths.Count..lanes].Fill(row[0]);
            }

            if (held.IsSingle)
            {
                held.Floats.WriteRow(stages.SumRow(stage, sum), row);
            }
        }

        // After any earlier stage, the kernel goes on when the next is sent.
        if (stage == StageTimes.Length - 1)
        {
            paths.TakeSteps(1);
            paths.RequireSound();
        }
    }
}
