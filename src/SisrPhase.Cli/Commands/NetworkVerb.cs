using CsvHelper;
using MathNet.Numerics.Statistics;
using SisrPhase.Cli.Figures;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;
using SisrPhase.Cli.Text;
using SisrPhase.Experiments;
using SisrPhase.Model;

namespace SisrPhase.Cli.Commands;

internal sealed class NetworkVerb : ComputingVerb
{
    private static readonly DefaultSize<double> Duration = new(Options.Duration, 200, 50);

    public override string Name => "network";

    public override string Description => "Oscillators on a graph, coupled through y and not necessarily alike: synchrony, frequencies and spikes.";

    public override string Example => "sisr network --topology random --size 200 --degree 6 --mu 0.02 --model jump --out results/";

    public override IReadOnlyList<DefaultSize> Sizes => [Duration];

    public override ResultPicture Picture => new NetworkPicture();

    protected override IReadOnlyList<Option> Inputs => [.. NetworkInput.Accepts, .. Options.OfSimulation, Options.Mu, Options.Duration];

    protected override IEnumerable<string> StreamedTables(Settings settings) => [NetworkPicture.Spikes];

    public override Outcome Compute(Settings settings, Runner runner, FileSet? files)
    {
        RunSettings run = settings.Run() with { Duration = Duration.In(settings) };
        var input = new NetworkInput(settings);
        if (files is not null && input.Graph.Size * run.Duration > 2e9)
        {
            throw new UsageException("A saved file holds at most 1e9 spikes: keep nodes × --duration within 2e9, or leave out --out.");
        }

        using FileStream? spikeFile = files?.Create(Table.FileOf(NetworkPicture.Spikes));
        using CsvWriter? spikes = spikeFile is null ? null : Csv.Writer(spikeFile);
        spikes?.WriteRow("node", "t");
        Table raster = NetworkPicture.NewRaster();
        var network = new NetworkRun(run, input.Graph, input.Neurons, settings.Get(Options.Mu), runner, spike =>
        {
            spikes?.WriteRow(input.NameOf(spike.Node), spike.Time);
            if (NetworkPicture.IsInRaster(spike.Node, spike.Time, input.Graph.Size, run.Duration))
            {
                raster.Add(spike.Node, spike.Time);
            }
        });

        var summary = new Summary
        {
            { "order_parameter", network.LateOrder.Mean },
            { "order_parameter_sd", network.LateOrder.StandardDeviation },
            { "frequency_mean", network.Frequencies.Mean() },
            { "frequency_sd", network.Frequencies.PopulationStandardDeviation() },
            { "node_count", input.Graph.Size },
            { "edge_count", input.Graph.Edges },
            { "spike_count", network.SpikeCounts.Sum() },
        };
        return new Outcome(summary, [.. input.Warnings, .. network.Warnings])
        {
            Tables = () =>
            [
                new Table(NetworkPicture.Order, "t", "order_parameter").AddRows(network.Times.Zip(network.Order).DistinctBy(point => point.First), point => [point.First, point.Second]),
                new Table(NetworkPicture.Nodes, "index", "node", "a", "noise", "frequency", "spikes", "final_phase").AddRows(
                    Enumerable.Range(0, input.Graph.Size),
                    i => [i, input.NameOf(i), input.Neurons[i].A, input.Neurons[i].Noise, network.Frequencies[i], network.SpikeCounts[i], Angle.Positive(network.Phases[i])]),
                raster,
            ],
        };
    }
}
