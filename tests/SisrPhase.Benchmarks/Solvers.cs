using BenchmarkDotNet.Attributes;
using SisrPhase.Escape;
using SisrPhase.Hybrid;
using SisrPhase.Model;

namespace SisrPhase.Benchmarks;

/// <summary>Each theory, solved once at the paper's parameters.</summary>
public class Solvers
{
    private readonly Neuron neuron = Neuron.Paper;

    [Benchmark]
    public object Dmc() => new DistanceMatching(neuron);

    [Benchmark]
    public object Fptd() => new FirstPassage(neuron);

    [Benchmark]
    public object Adjoint() => NeuronHybrid.Solve(new DistanceMatching(neuron));

    [Benchmark]
    public object Kinetic() => new KineticTheory(neuron);
}
