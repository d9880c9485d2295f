using System.Runtime.CompilerServices;
using SisrPhase.Model;
using SisrPhase.Phase;

namespace SisrPhase.Simulation;

/// <summary>
/// Sets the input of some oscillators for one tick, from what they show at its middle. Partners are neighbouring lanes.
/// </summary>
internal abstract class Drive
{
    // Linear interpolation between this many values of Γ is good to 1e-6.
    private const int Cells = 2048;

    /// <summary>Eq. (6): μ sin Ωt.</summary>
    public static Drive Forcing(double mu, double frequency) => new Sine(mu, frequency);

    /// <summary>Eq. (8): μ (y_partner − y).</summary>
    public static Drive Pairs(double mu, Units units) => new Diffusive((float)mu, units.Furthest);

    /// <summary>Eq. (7): μ Γ_p(θ − Ωt).</summary>
    public static Drive AveragedForcing(double mu, double frequency, CouplingFunction forcing) =>
        new Averaged(Tabulate(mu, forcing), frequency);

    /// <summary>μ Γ(θ − θ_partner), whose difference within a pair is Eq. (9).</summary>
    public static Drive AveragedPairs(double mu, CouplingFunction coupling) =>
        new Averaged(Tabulate(mu, coupling), null);

    public abstract void Apply(double time, ReadOnlySpan<float> output, Span<float> input);

    private static double[] Tabulate(double mu, CouplingFunction function) =>
        [.. Enumerable.Range(0, Cells + 1).Select(i => mu * function.At(Math.Tau * i / Cells))];

    private sealed class Sine(double mu, double frequency) : Drive
    {
        public override void Apply(double time, ReadOnlySpan<float> output, Span<float> input) =>
            input.Fill((float)(mu * Math.Sin(frequency * time)));
    }

    private sealed class Diffusive(float mu, double furthest) : Drive
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Apply(double time, ReadOnlySpan<float> output, Span<float> input)
        {
            if (mu < 0)
            {
                Repulsion.RequireBounded(output, furthest);
            }

            for (int i = 0; i < output.Length - 1; i += 2)
            {
                float pull = mu * (output[i + 1] - output[i]);
                input[i] = pull;
                input[i + 1] = -pull;
            }
        }
    }

    private sealed class Averaged(double[] table, double? frequency) : Drive
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Apply(double time, ReadOnlySpan<float> output, Span<float> input)
        {
            for (int i = 0; i < output.Length; i++)
            {
                double ofOther = frequency is { } forcing ? forcing * time : output[i ^ 1];
                double position = (output[i] - ofOther) * (Cells / Math.Tau);
                double floor = Math.Floor(position);
                long cell = (long)floor & (Cells - 1);
                input[i] = (float)Interpolation.Lerp(table[cell], table[cell + 1], position - floor);
            }
        }
    }
}
