using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using SisrPhase.Benchmarks;

if (args is ["paired"])
{
    PairedSaving.Print();
    return;
}

// In process, because the benchmarks use the library's internals and a build for each would take longer than they do.
Job job = Job
    .Default.WithToolchain(InProcessEmitToolchain.Instance)
    .WithWarmupCount(1)
    .WithIterationCount(4)
    .WithIterationTime(Perfolizer.Horology.TimeInterval.FromMilliseconds(150));
BenchmarkSwitcher
    .FromAssembly(typeof(Solvers).Assembly)
    .Run(args, DefaultConfig.Instance.AddJob(job).AddDiagnoser(MemoryDiagnoser.Default));
