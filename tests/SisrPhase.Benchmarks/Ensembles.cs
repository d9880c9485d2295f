using BenchmarkDotNet.Attributes;
using SisrPhase.Experiments;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Benchmarks;

/// <summary>
/// Whole experiments on one thread, observers included, for one oscillator and one unit of slow time.
/// </summary>
public class Ensembles
{
    private const int Size = 64;
    private const int Short = 100;
    private const int Long = 2000;

    private readonly Runner runner = new(1);
    private readonly RunSettings full = new(Neuron.Paper) { Paths = Size, Duration = Short };
    private readonly RunSettings jump = new(Neuron.Paper)
    {
        Paths = Size,
        Duration = Long,
        Model = ModelKind.Jump,
    };
    private readonly Graph graph = Graph.Random(Size, 10, seed: 1);
    private readonly Neuron[] neurons = [.. Enumerable.Repeat(Neuron.Paper, Size)];

    [Benchmark(OperationsPerInvoke = Size * Short, Baseline = true)]
    public object FullFree() => new FreeRun(full, runner);

    [Benchmark(OperationsPerInvoke = Size * Short)]
    public object FullForced() => new ForcedRun(full, 0.05, 2.5, runner);

    [Benchmark(OperationsPerInvoke = Size * Short)]
    public object FullCoupled() => new CoupledRun(full with { Paths = Size / 2 }, 0.05, runner);

    [Benchmark(OperationsPerInvoke = Size * Short)]
    public object FullNetwork() => new NetworkRun(full, graph, neurons, 0.01, runner);

    [Benchmark(OperationsPerInvoke = Size * Long)]
    public object JumpFree() => new FreeRun(jump, runner);

    [Benchmark(OperationsPerInvoke = Size * Long)]
    public object JumpForced() => new ForcedRun(jump, 0.05, 2.5, runner);

    [Benchmark(OperationsPerInvoke = Size * Long)]
    public object JumpCoupled() => new CoupledRun(jump with { Paths = Size / 2 }, 0.05, runner);

    [Benchmark(OperationsPerInvoke = Size * Long)]
    public object JumpNetwork() => new NetworkRun(jump, graph, neurons, 0.01, runner);
}
