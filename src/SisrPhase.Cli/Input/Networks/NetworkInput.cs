using System.Globalization;
using SisrPhase.Cli.Text;
using SisrPhase.Experiments;
using SisrPhase.Model;
using SisrPhase.Simulation;
using static SisrPhase.Cli.Input.NetworkOptions;

namespace SisrPhase.Cli.Input;

/// <summary>The graph and the nodes that the options describe.</summary>
internal sealed class NetworkInput
{
    private readonly NodeList named;
    private readonly Lazy<Graph> graph;

    public NetworkInput(Settings settings)
    {
        Columns = [.. settings.System.NodeParameters.Select(NodeColumn.Of)];
        named = new NodeList(Columns);
        if (settings.Has(Nodes))
        {
            var file = new InputText(settings.Get(Nodes));
            NodeFile.Read(file, named);
            Record(file, settings, Nodes);
        }

        Option<string> kind = ChooseGraph(settings);
        graph = kind == Shape ? new(() => Generate(settings)) : new(Read(settings, kind));
        if (kind != Shape && Graph.Edges > 100_000)
        {
            // The text and the lists take several times the graph's memory, which the run can use.
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        settings.Terminal?.Warn(Warnings);
    }

    /// <summary>One that no file gives is made when it is asked for.</summary>
    public Graph Graph => graph.Value;

    public NodeColumn[] Columns { get; }

    /// <summary>Each node's value in each column.</summary>
    public IReadOnlyList<double[]> NodeValues =>
        field ??= named.Count > 0 ? named.Values : [.. Enumerable.Repeat(named.Usual, Graph.Size)];

    public List<Warning> Warnings { get; } = [];

    public string NameOf(int node) => named.Count > 0 ? named.Names[node] : node.ToString(CultureInfo.InvariantCulture);

    /// <summary>Each node's problem. Nodes that take the usual values share the usual one.</summary>
    public Problem[] Problems(Problem usual)
    {
        Problem With(double[] values) =>
            Columns
                .Zip(values)
                .Where(set => set.Second != set.First.Usual)
                .Aggregate(usual, (sum, set) => sum.WithParameter(set.First.Name, set.Second));

        return [.. NodeValues.Select(values => values == named.Usual ? usual : With(values))];
    }

    // A flag for one kind of graph overrules a config's other kind, whose options are dropped.
    private static Option<string> ChooseGraph(Settings settings)
    {
        Option<string>[] kinds = [Edges, Matrix, Shape];
        Option<string>[] given = [.. kinds.Where(kinds.Any(settings.HasFlag) ? settings.HasFlag : settings.Has)];
        Option<string> kind = given.FirstOrDefault(Shape);
        Option[] own =
            kind == Shape ? [Shape, Size, Degree, GraphSeed] : [kind, Hashes[kind], Directed, Transpose, Repeats];
        Option[] ofList = [EdgeColumns, EdgeValues];
        own = kind == Edges ? [.. own, .. ofList] : own;
        foreach (Option other in All.Except([.. own, Nodes, Hashes[Nodes]]))
        {
            if (settings.HasFlag(other) || given.Contains(other))
            {
                throw new UsageException(
                    kind == Shape
                        ? $"--{other.Name} goes with --edges FILE{(ofList.Contains(other) ? "" : " or --matrix FILE")}."
                        : $"--{kind.Name} gives the whole graph: leave out --{other.Name}."
                );
            }

            settings.Drop(other);
        }

        return kind;
    }

    private static string[] ColumnsAmong(string[] names, Settings settings)
    {
        Coupling shape = CouplingOptions.Shape(settings);
        IEnumerable<string> ofFormulas =
            shape.Formulas.Count > 0 ? shape.ColumnsAmong(names, settings.System.Problem) : [];
        string[] usable = [.. names.Intersect([Graph.DelayColumn]).Union(ofFormulas)];
        static string InWords(string[] columns) => columns is [] ? NoEdgeValues : string.Join(',', columns);

        settings.KeepEarlier(Choice.EdgeValues, () => InWords(usable));
        string[] taken = settings.Has(EdgeValues) ? [.. settings.Get(EdgeValues).Except([NoEdgeValues])] : usable;
        if (taken.Except(usable).FirstOrDefault() is { } unknown)
        {
            throw new UsageException(
                $"--edge-values names '{Quote.Brief(unknown)}', but the columns of --edges that can give an edge its "
                    + $"delay or a parameter of --coupling are: {InWords(usable)}."
            );
        }

        settings.Record(Choice.EdgeValues, InWords(taken));
        return taken;
    }

    private static Graph Ring(int size, Settings settings)
    {
        // Two nodes have one neighbour each, on both sides at once.
        bool isPair = size == 2 && !settings.Has(Degree);
        return isPair ? Graph.AllToAll(size) : Graph.Ring(size, settings.Get(Degree, Math.Min(2, size - 1)));
    }

    private static Graph Random(int size, Settings settings)
    {
        int degree = settings.Get(Degree, Math.Min(10, size - 1));
        return Graph.Random(size, degree, settings.Get(GraphSeed, settings.Get(Options.Seed)));
    }

    private Graph Generate(Settings settings)
    {
        int size = named.Count > 0 && !settings.Has(Size) ? named.Count : settings.Get(Size, 100);
        if (named.Count > 0 && size != named.Count)
        {
            throw new UsageException(
                $"--size is {size}, but {settings.Get(Nodes)} has {named.Count} nodes. Leave out --size."
            );
        }

        return settings.Get(Shape, "all-to-all") switch
        {
            "ring" => Ring(size, settings),
            "random" => Random(size, settings),
            _ when settings.HasFlag(Degree) => throw new UsageException(
                "--degree goes with --topology ring or random."
            ),
            _ => Graph.AllToAll(size),
        };
    }

    private Graph Read(Settings settings, Option<string> path)
    {
        var reading = new GraphReading
        {
            IsMatrix = path == Matrix,
            IsDirected = settings.Get(Directed),
            IsTransposed = settings.Has(Transpose) && settings.Get(Transpose),
            Columns = settings.Has(EdgeColumns) ? settings.Get(EdgeColumns) : [],
            ColumnsAmong = names => ColumnsAmong(names, settings),
            SelfEdgesAct = CouplingOptions.Shape(settings) is { Formulas.Count: > 0 } or { Delay: > 0 },
            SumsRepeats = settings.Has(Repeats) && settings.Get(Repeats) == "sum",
        };
        var file = new InputText(settings.Get(path));
        var read = new GraphFile(file, reading, named);
        settings.Terminal?.Note($"read {read.Description}");
        settings.Record(Choice.EdgeColumns, read.ColumnsRead);
        Record(file, settings, path);
        return read.Graph;
    }

    private void Record(InputText file, Settings settings, Option<string> path)
    {
        Warnings.AddRange(file.Warnings);

        // A config's hash is not that of a file that a flag names.
        Option<string> hash = Hashes[path];
        bool hashApplies = settings.Has(hash) && (settings.HasFlag(hash) || !settings.HasFlag(path));
        if (hashApplies && !settings.Get(hash).Equals(file.Sha256, StringComparison.OrdinalIgnoreCase))
        {
            settings.Terminal?.Warn(
                new Warning(ToolCodes.InputChanged, $"{file.Path} has changed since its SHA-256 was recorded.")
            );
        }

        // The manifest keeps the fallback, which is the hash of what was read.
        settings.Drop(hash);
        settings.Get(hash, file.Sha256);
    }
}
