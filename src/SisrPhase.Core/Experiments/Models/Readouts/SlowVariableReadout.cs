using System.Runtime.CompilerServices;
using SisrPhase.Equations;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>A coupling through the slow variable alone, for the jump process and the neuron's tuned kernel.</summary>
/// <remarks>It writes to memory of its own, and so serves one thread.</remarks>
internal sealed class SlowVariableReadout : Readout
{
    private readonly int slow;
    private readonly int variables;
    private readonly Evaluator signalsOf;
    private readonly Evaluator inputOf;
    private readonly double[] noiseGains;

    // The variables, and then the sums.
    private readonly double[] known;
    private readonly double[] values;

    public SlowVariableReadout(Connection connection, OdeSystem system)
    {
        CouplingTerms terms = connection.Terms;
        (slow, variables) = (terms.Targets[0], system.Variables.Count);
        Evaluator Compile(string part, Func<Term[]> formulas) =>
            system.Model.Once((terms, part), () => new Tape(formulas())).Compile(system.Values.Parameters);

        signalsOf = Compile("signals", () => terms.Signals);
        inputOf = Compile("input", () => [terms.RateOf(slow, firstSum: variables)]);
        noiseGains = [.. connection.CommonNoise.Select(noise => Math.Sqrt(noise.Intensity))];
        known = new double[variables + terms.Plan.Sums.Length];
        values = new double[terms.Signals.Length + 1];
    }

    public override int CommonNoises => noiseGains.Length;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Show(double output, double time, Span<double> signals)
    {
        known[slow] = output;
        signalsOf(known, noise: [], time, values);
        values.AsSpan(0, signals.Length).CopyTo(signals);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Feel(double output, double time, ReadOnlySpan<double> sums, ReadOnlySpan<double> noises)
    {
        known[slow] = output;
        sums.CopyTo(known.AsSpan(variables));
        inputOf(known, noise: [], time, values);
        return noises.IsEmpty ? values[0] : values[0] + (noiseGains[0] * noises[0]);
    }
}
