using CsvHelper;
using MathNet.Numerics.Statistics;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Output;
using SisrPhase.Experiments;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Cli.Commands;

internal sealed class NetworkVerb : ComputingVerb
{
    private const string OrderTable = "network_order";
    private const string NodeTable = "network_nodes";
    private const string SpikeTable = "network_spikes";

    // The raster shows the end of the run, for nodes at even intervals. More would merge into a blot.
    private const int RasterRows = 100;
    private const double RasterTime = 50;

    public override string Name => "network";

    public override string Description => "Oscillators on a graph, coupled through y and not necessarily alike: synchrony, frequencies and spikes.";

    public override string Example => "sisr network --topology random --size 200 --degree 6 --mu 0.02 --model jump --out results/";

    public override IReadOnlyList<Option> Accepts => [.. NetworkInput.Accepts, .. Options.OfSimulation, Options.Mu, Options.Duration, .. Options.OfPicture, .. Options.OfEveryVerb];

    public override IEnumerable<string> TableNames(Settings settings) => [OrderTable, NodeTable, SpikeTable];

    public override Outcome Compute(Settings settings, Runner runner, FileSet? files)
    {
        RunSettings run = settings.Run() with { Duration = settings.Get(Options.Duration, settings.Quick ? 50 : 200) };
        var input = new NetworkInput(settings);
        if (files is not null && input.Graph.Size * run.Duration > 2e9)
        {
            throw new UsageException("A saved file holds at most 1e9 spikes: keep nodes × --duration within 2e9, or leave out --out.");
        }

        using FileStream? spikeFile = files?.Create(Table.FileOf(SpikeTable));
        using CsvWriter? spikes = spikeFile is null ? null : Csv.Writer(spikeFile);
        spikes?.WriteRow("node", "t");
        List<Spike> raster = [];
        int stride = ((input.Graph.Size - 1) / RasterRows) + 1;
        var network = new NetworkRun(run, input.Graph, input.Neurons, settings.Get(Options.Mu), runner, spike =>
        {
            spikes?.WriteRow(input.NameOf(spike.Node), spike.Time);
            if (spike.Node % stride == 0 && spike.Time >= run.Duration - RasterTime)
            {
                raster.Add(spike);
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
        return new Outcome(summary, [.. input.Warnings.Append(network.Warning).OfType<string>()])
        {
            Tables = () =>
            [
                new Table(OrderTable, "t", "order_parameter").AddRows(network.Times.Zip(network.Order).DistinctBy(point => point.First), point => [point.First, point.Second]),
                new Table(NodeTable, "index", "node", "a", "noise", "frequency", "spikes", "final_phase").AddRows(
                    Enumerable.Range(0, input.Graph.Size),
                    i => [i, input.NameOf(i), input.Neurons[i].A, input.Neurons[i].Noise, network.Frequencies[i], network.SpikeCounts[i], Angle.Positive(network.Phases[i])]),
            ],
            Picture = () => Draw(network, raster, stride),
        };
    }

    private static Sheet Draw(NetworkRun network, List<Spike> raster, int stride)
    {
        int size = network.Frequencies.Length;
        double end = network.Times[^1];
        (double bottom, double top) = (-0.5 - (0.01 * size), (1.01 * size) - 0.5);
        var sheet = new Sheet(900, 640);
        sheet.Add(80, 35, 790, 170, "t", "order parameter R", "a").Line(network.Times, network.Order, Ink.Blue).Limits(0, end, 0, 1.03);
        Panel spikes = sheet.Add(80, 285, 520, 295, "t", "node index", "b")
            .Points([.. raster.Select(spike => spike.Time)], [.. raster.Select(spike => (double)spike.Node)], Ink.Black, shape: ScottPlot.MarkerShape.VerticalBar, size: Math.Clamp(280f * stride / size, 3, 20))
            .Limits(Math.Max(end - RasterTime, 0), end, bottom, top);
        spikes.Title = stride > 1 ? $"spikes of one node in {stride}" : "spikes";
        double margin = Math.Max(0.1 * (network.Frequencies.Max() - network.Frequencies.Min()), 0.005);
        Panel frequencies = sheet.Add(680, 285, 190, 295, "frequency", "", "c")
            .Points(network.Frequencies, [.. Enumerable.Range(0, size).Select(node => (double)node)], Ink.Vermilion, size: size > RasterRows ? 2.5f : 5)
            .Limits(network.Frequencies.Min() - margin, network.Frequencies.Max() + margin, bottom, top);
        foreach (Panel panel in new[] { spikes, frequencies })
        {
            ((ScottPlot.TickGenerators.NumericAutomatic)panel.Plot.Axes.Left.TickGenerator).IntegerTicksOnly = true;
        }

        return sheet;
    }
}
