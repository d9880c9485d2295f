using System.Numerics;
using System.Runtime.CompilerServices;
using SisrPhase.Equations;
using SisrPhase.Phase;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>
/// Eq. (9) with any coupling. Each sum's part of Γ_ij(θ_i − θ_j) is Σ_n A_in e^(inθ_i) conj(B_jn e^(inθ_j)), so a node
/// sends its B_n e^(inθ), as real and imaginary parts.
/// </summary>
/// <remarks>
/// A common noise is not averaged. It enters as Z(θ) dW, whose correlation between nodes averages to g.
/// </remarks>
internal sealed class AveragedReadout : Readout
{
    public const int Harmonics = 24;

    private const int Channels = (2 * Harmonics) + 1;

    // A and B of each sum. One with no signal in it has only A_0.
    private readonly (Complex[] Own, Complex[]? Sent)[] parts;
    private readonly double[][] noiseGains;

    public AveragedReadout(CouplingOnCycle onCycle, SignalPlan plan)
    {
        (Complex[], Complex[]?) PartOf(EdgeSum sum, int index) =>
            sum switch
            {
                { Joint: not null } => (onCycle.Harmonics[index], [.. Enumerable.Repeat(Complex.One, Harmonics + 1)]),
                { Signal: { } signal } => (
                    PhaseProfile.Spectrum(onCycle.Gains[index], Harmonics),
                    PhaseProfile.Spectrum(onCycle.Signals[signal], Harmonics)
                ),
                _ => ([onCycle.Gains[index].Average()], null),
            };

        parts = [.. plan.Sums.Select(PartOf)];
        noiseGains = onCycle.NoiseGains;
    }

    public override int CommonNoises => noiseGains.Length;

    /// <summary>The channels that stand for the sums of a plan.</summary>
    public static SignalPlan PlanFor(SignalPlan plan)
    {
        int signals = 0;
        IEnumerable<EdgeSum> ChannelsOf(EdgeSum sum) =>
            sum is { Signal: null, Joint: null }
                ? [sum]
                : Enumerable.Range(0, Channels).Select(_ => new EdgeSum(sum.OfEdge, signals++, Joint: null));

        EdgeSum[] sums = [.. plan.Sums.SelectMany(ChannelsOf)];
        return new SignalPlan([.. Enumerable.Repeat(true, signals)], sums, plan.Columns);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Show(double output, double time, Span<double> signals)
    {
        Complex turn = Complex.FromPolarCoordinates(1, output);
        foreach ((_, Complex[]? sent) in parts)
        {
            if (sent is null)
            {
                continue;
            }

            signals[0] = sent[0].Real;
            Complex power = turn;
            for (int n = 1; n <= Harmonics; n++, power *= turn)
            {
                Complex term = sent[n] * power;
                (signals[(2 * n) - 1], signals[2 * n]) = (term.Real, term.Imaginary);
            }

            signals = signals[Channels..];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Feel(double output, double time, ReadOnlySpan<double> sums, ReadOnlySpan<double> noises)
    {
        Complex turn = Complex.FromPolarCoordinates(1, output);
        double input = PhaseReadout.Weighted(noiseGains, output, noises);
        foreach ((Complex[] own, Complex[]? sent) in parts)
        {
            Complex series = 0;
            for (int n = sent is null ? 0 : Harmonics; n > 0; n--)
            {
                series = (series + (own[n] * new Complex(sums[(2 * n) - 1], -sums[2 * n]))) * turn;
            }

            input += (own[0].Real * sums[0]) + (2 * series.Real);
            sums = sums[(sent is null ? 1 : Channels)..];
        }

        return input;
    }
}
