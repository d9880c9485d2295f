using CsvHelper;
using SisrPhase.Cli.Figures;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;
using SisrPhase.Cli.Text;
using SisrPhase.Experiments;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Cli.Commands;

internal sealed class NetworkVerb : ComputingVerb
{
    private static readonly DefaultSize<double> Duration = new(Options.Duration, 200, 50);

    public override string Name => "network";

    public override string Description =>
        "Oscillators on a graph, coupled through y and not necessarily alike: " + "synchrony, frequencies and spikes.";

    public override string Example =>
        "sisr network --topology random --size 200 --degree 6 --mu 0.02 --model jump --out results/";

    public override IReadOnlyList<DefaultSize> Sizes => [Duration];

    public override Picture Picture => new NetworkPicture();

    protected override IReadOnlyList<Option> Inputs =>
        [.. NetworkInput.Accepts, .. Options.OfSimulation, Options.Mu, Options.Duration, Options.Sensitivity];

    protected override IEnumerable<string> StreamedTables(Settings settings) => [NetworkPicture.Spikes];

    public override Func<Outcome> Plan(Settings settings, Batch batch, FileSet? files)
    {
        RunSettings run = settings.Run() with { Duration = Duration.In(settings) };
        var input = new NetworkInput(settings);
        if (files is not null && PathFiles.AreTooManySpikes(input.Graph.Size, run.Duration))
        {
            throw new UsageException(
                "A saved file holds at most 1e9 spikes: keep nodes × --duration within 2e9, or leave out --out."
            );
        }

        // A network's nodes fill their own blocks, so it takes no part in the batch.
        return () => Run(run, input, settings.Get(Options.Mu), batch.Runner, files);
    }

    private static Outcome Run(RunSettings run, NetworkInput input, double mu, Runner runner, FileSet? files)
    {
        using FileStream? spikeFile = files?.Create(Table.FileOf(NetworkPicture.Spikes));
        using CsvWriter? spikes = spikeFile is null ? null : Csv.Writer(spikeFile);
        spikes?.WriteRow("node", "t");
        Table raster = NetworkPicture.NewRaster();
        void Save(Spike spike)
        {
            spikes?.WriteRow(input.NameOf(spike.Index), spike.Time);
            if (NetworkPicture.IsInRaster(spike.Index, spike.Time, input.Graph.Size, run.Duration))
            {
                raster.Add(spike.Index, spike.Time);
            }
        }

        var network = new NetworkRun(run, input.Graph, input.Neurons, mu, runner, Save);
        var summary = new Summary
        {
            { "order_parameter", network.OrderMean },
            { "order_parameter_sd", network.OrderDeviation },
            { "frequency_mean", network.FrequencyMean },
            { "frequency_sd", network.FrequencyDeviation },
            { "node_count", input.Graph.Size },
            { "edge_count", input.Graph.Edges },
            { "spike_count", network.SpikeCounts.Sum() },
        };
        Table[] Tables() => [OrderTable(network), NodeTable(network, input), raster];
        return new Outcome(summary, [.. input.Warnings, .. network.Warnings], Tables);
    }

    // A run of fewer steps than samples would repeat a time.
    private static Table OrderTable(NetworkRun network) =>
        new Table(NetworkPicture.Order, "t", "order_parameter").AddRows(
            network.Times.Zip(network.Order).DistinctBy(point => point.First),
            point => [point.First, point.Second]
        );

    private static Table NodeTable(NetworkRun network, NetworkInput input)
    {
        var table = new Table(
            NetworkPicture.Nodes,
            "index",
            "node",
            "a",
            "noise",
            "frequency",
            "spikes",
            "final_phase"
        );
        foreach ((int node, Neuron neuron) in input.Neurons.Index())
        {
            table.Add(
                node,
                input.NameOf(node),
                neuron.A,
                neuron.Noise,
                network.Frequencies[node],
                network.SpikeCounts[node],
                network.FinalPhases[node]
            );
        }

        return table;
    }
}
