using System.Runtime.Intrinsics;
using BenchmarkDotNet.Attributes;
using SisrPhase.Experiments;
using SisrPhase.Simulation;

namespace SisrPhase.Benchmarks;

/// <summary>The hot loops on one thread, for one path-step.</summary>
public class Kernels
{
    private const int Steps = 64;

    private readonly LaneRows deviates = new(Steps);
    private readonly Action<LaneRows, int> fill;
    private readonly Population population;

    public Kernels()
    {
        Seed[] seeds = [.. Enumerable.Range(0, LaneRows.Width).Select(i => new Seed(1).Child(i))];
        fill = Vector512.IsHardwareAccelerated ? new Noise<Lanes512>(seeds).Fill : new Noise<NativeLanes>(seeds).Fill;
        Dynamics dynamics = Problem.Of(Model.Neuron.Paper).DrivenDynamics(step: null);
        population = dynamics.Create(
            [.. seeds.Select(seed => new Oscillator(dynamics, seed, Math.Tau * seed.Uniform))],
            new Clock(dynamics.ScheduleFor(0), 1, 1)
        );
    }

    [Benchmark(OperationsPerInvoke = Steps * LaneRows.Width)]
    public void Noise() => fill(deviates, Steps);

    [Benchmark(OperationsPerInvoke = NeuronDynamics.LongestTick * LaneRows.Width)]
    public void NoiseAndStep()
    {
        population.Advance(NeuronDynamics.LongestTick, NeuronDynamics.LongestTick);
        population.Jumps.Clear();
    }
}
