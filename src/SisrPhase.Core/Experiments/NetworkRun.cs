using MathNet.Numerics.Statistics;
using SisrPhase.Model;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments;

/// <summary>Neurons on a graph, from independent uniform phases. dy_i/dt gains μ Σ_j w_ij (y_j − y_i).</summary>
internal sealed class NetworkRun
{
    // The step shrinks with μ Σ_j w_ij. Beyond this, the coupling is as fast as x, and y is no slow variable.
    private const double StrongestPull = 1000;

    /// <summary>Of the settings it takes the model, step, duration and seed. Spikes are handed over in order of time, and not kept.</summary>
    public NetworkRun(RunSettings settings, Graph graph, IReadOnlyList<Neuron> neurons, double mu, Runner runner, Action<Spike>? onSpike = null)
    {
        double strength = Enumerable.Range(0, graph.Size).Max(graph.AbsoluteStrength);
        double pull = Math.Abs(Limit.Mu.Check(mu)) * strength;
        if (pull > StrongestPull)
        {
            throw new ParameterException("mu", Invariant($"must be at most {StrongestPull / strength:G3} in size where a node's weights add up to {strength:G3}, but is {mu}."));
        }

        Neuron[] kinds = [.. neurons.Distinct()];
        RequireMemory(graph.Size, kinds.Length, settings.Model);
        NodeModel[] models = NodeModels.Build(kinds, settings, runner);
        Dictionary<Neuron, NodeModel> modelOf = kinds.Zip(models).ToDictionary();

        // The graph's Laplacian has no eigenvalue beyond twice the largest strength.
        Clock clock = Sampling.ClockFor(models.Select(model => model.Dynamics.PaceFor(2 * pull)).MinBy(pace => (pace.Step, pace.Tick)), settings.Duration);
        string? ofModel = models.Select(model => model.Warning).FirstOrDefault(warning => warning is not null);
        Warnings = [.. models.SelectMany(model => model.Dynamics.StepWarnings(clock, hasInput: pull > 0)).Take(1), .. ofModel is null ? [] : new[] { ofModel }];
        Exchange exchange = settings.Model == ModelKind.Averaged
            ? new Exchange<Averaged>(graph, (float)mu, new Averaged([.. neurons.Select(neuron => modelOf[neuron].Spectra!)]))
            : new Exchange<Diffusive>(graph, (float)mu, default);
        Seed seed = new Seed(settings.Seed).Child("network");
        Oscillator Member(int i) => new(modelOf[neurons[i]].Dynamics, seed.Child(i), Math.Tau * seed.Child(i).Child("start").Uniform);

        Times = clock.SeriesTimes();
        Phases = new double[graph.Size];
        SpikeCounts = new long[graph.Size];
        Frequencies = Observe(new Network(graph.Size, Member, exchange, clock, runner.Threads, runner.Cancellation), clock, runner, onSpike);
    }

    public double[] Times { get; }

    /// <summary>R = |⟨e^(iθ)⟩| at each of the times.</summary>
    public double[] Order { get; } = new double[Sampling.Intervals + 1];

    /// <summary>R over the last fifth of the run.</summary>
    public RunningStatistics LateOrder { get; } = new();

    /// <summary>Each node's mean dθ/dt after the first fifth of the run.</summary>
    public double[] Frequencies { get; }

    /// <summary>Each node's unwrapped θ at the end.</summary>
    public double[] Phases { get; }

    public long[] SpikeCounts { get; }

    /// <summary>Why the step is too long or a model out of its range, each at the first node where it is.</summary>
    public IReadOnlyList<string> Warnings { get; }

    private static void RequireMemory(int size, int kinds, ModelKind model)
    {
        // A node's share of its block, and the tables of each distinct one.
        double needed = (size * (model == ModelKind.Jump ? 400.0 : 900)) + (kinds * (model is ModelKind.Jump or ModelKind.Phase ? 18e3 : 1e3));
        double available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (needed > available)
        {
            throw new NoAnswerException($"{size} nodes of {kinds} kinds need about {needed / 1e9:F1} GB, and there is {available / 1e9:F1} GB. Use fewer nodes, or round a and noise to fewer distinct values.");
        }
    }

    private double[] Observe(Network network, Clock clock, Runner runner, Action<Spike>? onSpike)
    {
        long settled = clock.Samples / 5;
        double[] early = [];
        for (long sample = 0; sample <= clock.Samples; sample++)
        {
            foreach (Spike spike in network.AdvanceTo(clock.StepOf(sample)))
            {
                SpikeCounts[spike.Node]++;
                onSpike?.Invoke(spike);
            }

            if (clock.SeriesPoint(sample) is { } point)
            {
                Order[point] = network.Read(Phases);
                early = sample == settled ? [.. Phases] : early;
            }

            if (clock.InLastFifth(sample))
            {
                LateOrder.Push(clock.SeriesPoint(sample) is { } read ? Order[read] : network.Read(Phases));
            }

            runner.Report("network", (double)sample / clock.Samples);
        }

        return [.. Phases.Zip(early, (last, first) => (last - first) / (clock.Duration - clock.TimeOf(settled)))];
    }
}
