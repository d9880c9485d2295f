using System.Runtime.CompilerServices;
using SisrPhase.Equations;

namespace SisrPhase.Simulation;

/// <summary>
/// How a model with one output and one input feels a coupling. The output is its slow variable or its phase.
/// </summary>
internal abstract class Readout
{
    /// <summary>The number of noises that it shares with others.</summary>
    public abstract int CommonNoises { get; }

    public abstract void Show(double output, double time, Span<double> signals);

    /// <summary>The input, from the sums and from each common noise as a force.</summary>
    public abstract double Feel(double output, double time, ReadOnlySpan<double> sums, ReadOnlySpan<double> noises);
}

/// <summary>Nodes that hold their input for a tick. They exchange signals once, for the middle of each.</summary>
internal sealed class HeldInputBlock : IStagedBlock
{
    // The generator gives four rows at a time.
    private const int Batch = 4;

    private readonly Readout[] readouts;
    private readonly StepSchedule schedule;
    private readonly int signalCount;
    private readonly int sumCount;

    // Each node's values lie side by side.
    private readonly double[] signals;
    private readonly double[] sums;
    private readonly double[] noises;
    private readonly Noise<NativeLanes> common;
    private readonly LaneRows deviates;
    private long ticks;

    public HeldInputBlock(Population population, Oscillator[] members, SignalPlan plan, StepSchedule schedule)
    {
        Population = population;
        this.schedule = schedule;

        // Like nodes share one readout, which belongs to this block.
        var own = members.Select(member => member.Readout!).Distinct().ToDictionary(make => make, make => make());
        readouts = [.. members.Select(member => own[member.Readout!])];
        (signalCount, sumCount) = (plan.IsSent.Length, plan.Sums.Length);
        signals = new double[members.Length * signalCount];
        sums = new double[members.Length * sumCount];
        noises = new double[readouts[0].CommonNoises];
        common = new Noise<NativeLanes>([.. members.Select(member => member.CommonSeed)]);
        deviates = new LaneRows(Batch * noises.Length);
    }

    public Population Population { get; }

    public double[] StageTimes { get; } = [0];

    private double Length => schedule.Tick * schedule.Step;

    private double Middle => (ticks + 0.5) * Length;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Open()
    {
        Population.Publish(schedule.Tick);
        for (int lane = 0; lane < readouts.Length; lane++)
        {
            readouts[lane].Show(Population.Output[lane], Middle, signals.AsSpan(lane * signalCount, signalCount));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(int stage)
    {
        int firstRow = (int)(ticks % Batch) * noises.Length;
        if (firstRow == 0 && noises.Length > 0)
        {
            common.Fill(deviates, Batch * noises.Length);
        }

        double perDeviate = 1 / Math.Sqrt(Length);
        for (int lane = 0; lane < readouts.Length; lane++)
        {
            for (int noise = 0; noise < noises.Length; noise++)
            {
                noises[noise] = perDeviate * deviates[firstRow + noise, lane];
            }

            ReadOnlySpan<double> own = sums.AsSpan(lane * sumCount, sumCount);
            Population.Input[lane] = (float)readouts[lane].Feel(Population.Output[lane], Middle, own, noises);
        }

        Population.Advance(ticks * schedule.Tick, schedule.Tick);
        ticks++;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadSignal(int stage, int signal, Span<double> values)
    {
        for (int lane = 0; lane < values.Length; lane++)
        {
            values[lane] = signals[(lane * signalCount) + signal];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteSum(int stage, int sum, ReadOnlySpan<double> values)
    {
        for (int lane = 0; lane < values.Length; lane++)
        {
            sums[(lane * sumCount) + sum] = values[lane];
        }
    }
}
