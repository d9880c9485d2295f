using CsvHelper;
using SisrPhase.Cli.Figures;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;
using SisrPhase.Cli.Text;
using SisrPhase.Experiments;
using SisrPhase.Simulation;

namespace SisrPhase.Cli.Commands;

internal sealed class NetworkVerb : ComputingVerb
{
    private static readonly DefaultDuration Duration = new(200, 50);

    public override string Name => "network";

    public override string Description => "Oscillators on a graph, alike or not: synchrony, frequencies and spikes.";

    public override string Example =>
        "sisr network --topology random --size 200 --degree 6 --mu 0.02 --model jump --out results/";

    public override IReadOnlyList<DefaultSize> Sizes => [Duration];

    public override Picture Picture => new NetworkPicture();

    protected override IReadOnlyList<Option> Inputs =>
        [
            .. NetworkOptions.All,
            .. Options.OfSimulation,
            Options.Mu,
            .. CouplingOptions.OfRun,
            Options.Duration,
            Options.Sensitivity,
            Measurements.Option,
        ];

    public override void Reconcile(Settings settings) => _ = new NetworkInput(settings);

    protected override IEnumerable<string> StreamedTables(Settings settings) => [NetworkPicture.Spikes];

    protected override Func<Outcome> PlanOwn(Settings settings, Batch batch, FileSet? files)
    {
        RunSettings run = settings.Run() with { Duration = Duration.In(settings, batch.Runner) };
        var input = new NetworkInput(settings);
        int size = input.Graph.Size;
        if (files is not null && PathFiles.AreTooManySpikes(size, run, batch.Runner))
        {
            throw new UsageException(
                "A saved file holds at most 1e9 spikes: keep nodes × --duration within 2e9, or leave out --out."
            );
        }

        Coupling coupling = CouplingOptions.For(settings, run, input.Graph, batch.Runner);

        // A network's nodes fill their own blocks, so it takes no part in the batch.
        return () => Run(run, input, coupling, batch.Runner, files);
    }

    protected override Table[] Describe(Table labels, Problem problem, Theories theories) =>
        [labels.Add("time", problem.Scales.Time)];

    private static Outcome Run(RunSettings run, NetworkInput input, Coupling coupling, Runner runner, FileSet? files)
    {
        using FileStream? spikeFile = files?.Create(Table.FileOf(NetworkPicture.Spikes));
        using CsvWriter? spikes = spikeFile is null ? null : Csv.Writer(spikeFile);
        spikes?.WriteRow("node", "t");
        double unit = new PhaseReduction(run, runner).Scales.Time;

        // How long the run lasts is known only at its end, so the raster follows its latest spikes.
        var latest = new Queue<Spike>();
        void Save(Spike spike)
        {
            spikes?.WriteRow(input.NameOf(spike.Index), spike.Time);
            if (NetworkPicture.IsInRaster(spike.Index, spike.Time, input.Graph.Size, start: 0))
            {
                latest.Enqueue(spike);
            }

            while (latest.TryPeek(out Spike oldest) && oldest.Time < NetworkPicture.RasterStart(spike.Time, unit))
            {
                latest.Dequeue();
            }
        }

        var network = new NetworkRun(
            run,
            input.Graph,
            input.Problems(run.Problem),
            coupling,
            runner,
            files is null ? null : Save
        );
        double rasterStart = NetworkPicture.RasterStart(network.Duration, unit);
        Table raster = NetworkPicture
            .NewRaster()
            .AddRows(latest.Where(spike => spike.Time >= rasterStart), spike => [spike.Index, spike.Time]);
        var summary = new Summary
        {
            { "order_parameter", network.OrderMean },
            { "order_parameter_sd", network.OrderDeviation },
            { "frequency_mean", network.FrequencyMean },
            { "frequency_sd", network.FrequencyDeviation },
            { "node_count", input.Graph.Size },
            { "edge_count", network.Edges },
            { "spike_count", network.SpikeCounts.Sum() },
        };
        Table[] Tables() => [OrderTable(network), NodeTable(network, input), raster, .. RingTable(network)];
        return new Outcome(summary, [.. input.Warnings, .. network.Diagnostics], Tables)
        {
            Cycle = network.Cycle,
            Duration = network.Duration,
            MovedLevels = network.MovedLevels,
            Later = new Summary
            {
                { "period_cv", network.PeriodVariation },
                { "order_parameter_se", network.OrderError },
                { "frequency_mean_se", network.FrequencyError },
            },
        };
    }

    // A run of fewer steps than samples would repeat a time.
    private static Table OrderTable(NetworkRun network) =>
        new Table(NetworkPicture.Order, "t", "order_parameter").AddRows(
            network.Times.Zip(network.Order).DistinctBy(point => point.First),
            point => [point.First, point.Second]
        );

    private static Table[] RingTable(NetworkRun network) =>
        network.Ring.Count == 0
            ? []
            :
            [
                new Table(NetworkPicture.Ring, "t", "index", "phase", "local_order").AddRows(
                    network.Ring.DistinctBy(point => (point.Time, point.Node)),
                    point => [point.Time, point.Node, (float)point.Phase, (float)point.LocalOrder]
                ),
            ];

    // Of a user's many parameters, only those in which a node differs are listed.
    private static Table NodeTable(NetworkRun network, NetworkInput input)
    {
        bool IsListed(int column) =>
            input.Columns.Length <= 2 || input.NodeValues.Any(values => values[column] != input.Columns[column].Usual);
        int[] listed = [.. Enumerable.Range(0, input.Columns.Length).Where(IsListed)];
        string[] before = ["index", "node"];
        string[] after = ["frequency", "spikes", "final_phase"];
        string[] parameters = Table.Apart(listed.Select(column => input.Columns[column].Name), [.. before, .. after]);

        object?[] Row(int node) =>
            [
                node,
                input.NameOf(node),
                .. listed.Select(column => (object)input.NodeValues[node][column]),
                network.Frequencies[node],
                network.SpikeCounts[node],
                network.FinalPhases[node],
            ];
        return new Table(NetworkPicture.Nodes, [.. before, .. parameters, .. after]).AddRows(
            Enumerable.Range(0, input.Graph.Size),
            Row
        );
    }
}
