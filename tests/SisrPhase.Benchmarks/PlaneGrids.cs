using BenchmarkDotNet.Attributes;
using SisrPhase.Experiments;
using SisrPhase.FokkerPlanck;
using SisrPhase.Model;

namespace SisrPhase.Benchmarks;

/// <summary>The Fokker–Planck solver's ω_e and D_e on one grid, at the paper's parameters.</summary>
public class PlaneGrids
{
    private readonly ParallelOptions parallel = new() { MaxDegreeOfParallelism = 1 };
    private readonly PlanarDiffusion diffusion = Problem.Of(Neuron.Paper).Diffusion();
    private readonly GridPlan plan;

    public PlaneGrids() => plan = DomainSearch.Plan(diffusion, parallel).Value;

    [Params(3000, 30_000)]
    public int Cells { get; set; }

    [Benchmark]
    public double Solve() => new SpikingChain(plan.Grid(diffusion, Cells), plan.Peak, parallel).VarianceRate;
}
