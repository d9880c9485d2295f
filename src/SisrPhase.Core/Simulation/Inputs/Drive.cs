using System.Runtime.CompilerServices;
using SisrPhase.Model;
using SisrPhase.Phase;

namespace SisrPhase.Simulation;

/// <summary>The stretch of time for which an input is held.</summary>
internal readonly record struct Tick(double Middle, double Length);

/// <summary>A force, which sets the oscillators' inputs once a tick.</summary>
internal abstract class Drive
{
    public abstract void SetInputs(Slice oscillators, Tick tick);
}

/// <summary>Eq. (6): μ sin Ωt.</summary>
internal sealed class SineDrive(double mu, double frequency) : Drive
{
    public override void SetInputs(Slice oscillators, Tick tick) =>
        oscillators.Inputs().Fill((float)(mu * Math.Sin(frequency * tick.Middle)));
}

/// <summary>μ W(Ωt), as its mean over each tick. So a pulse or an edge has its true area, wherever it falls.</summary>
internal sealed class WaveformDrive(double mu, double frequency, Waveform waveform) : Drive
{
    public override void SetInputs(Slice oscillators, Tick tick)
    {
        double start = frequency * (tick.Middle - (tick.Length / 2));
        oscillators.Inputs().Fill((float)(mu * waveform.Mean(start, start + (frequency * tick.Length))));
    }
}

/// <summary>Eq. (7): μ Γ_p(θ − Ωt).</summary>
internal sealed class AveragedDrive(double mu, CouplingFunction gamma, double frequency) : Drive
{
    // Linear interpolation between this many values of Γ is good to 1e-6.
    private const int Cells = 2048;

    private readonly double[] table =
    [
        .. Enumerable.Range(0, Cells + 1).Select(i => mu * gamma.At(Math.Tau * i / Cells)),
    ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void SetInputs(Slice oscillators, Tick tick)
    {
        ReadOnlySpan<float> phases = oscillators.Outputs();
        Span<float> inputs = oscillators.Inputs();
        for (int lane = 0; lane < phases.Length; lane++)
        {
            double position = (phases[lane] - (frequency * tick.Middle)) * (Cells / Math.Tau);
            double floor = Math.Floor(position);
            long cell = (long)floor & (Cells - 1);
            inputs[lane] = (float)Interpolation.Lerp(table[cell], table[cell + 1], position - floor);
        }
    }
}
