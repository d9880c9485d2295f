using System.Globalization;
using SisrPhase.Cli.Text;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Cli.Input;

/// <summary>The graph and the nodes that the options describe.</summary>
internal sealed class NetworkInput
{
    private static readonly Option<string> Edges = Values.Path(
        "edges",
        "FILE",
        "CSV of source,target[,weight].",
        shapesResults: true
    );
    private static readonly Option<bool> Directed = Values.Switch(
        "directed",
        "In --edges, only the target feels the source."
    );
    private static readonly Option<string> Shape = Values.Choice(
        "topology",
        "The graph, if there is no --edges; by default all-to-all.",
        ["all-to-all", "ring", "random"]
    );
    private static readonly Option<int> Size = Values.Count(
        Limit.Nodes,
        "Nodes in a --topology, by default those of --nodes, or 100"
    );
    private static readonly Option<int> Degree = Values.Count(
        new Limit("degree", 0, 5e6),
        "Mean number of neighbours, by default 2 in a ring and 10 in a random graph"
    );
    private static readonly Option<ulong> GraphSeed = Values.Seed(
        "graph-seed",
        "Seed of the random graph; by default --seed."
    );
    private static readonly Option<string> Nodes = Values.Path(
        "nodes",
        "FILE",
        "CSV with a node column, and optional columns for a and noise, or for any parameters of --system.",
        shapesResults: true
    );
    private static readonly Option<string> EdgesHash = HashOf(Edges);
    private static readonly Option<string> NodesHash = HashOf(Nodes);

    private readonly NodeList named;

    public NetworkInput(Settings settings)
    {
        Columns = NodeColumn.In(settings);
        named = new NodeList(Columns);
        if (settings.Has(Nodes))
        {
            UserTable table = named.Open(settings.Get(Nodes));
            named.Read(table);
            Record(table, settings, Nodes, NodesHash);
        }

        if (UsesEdgeFile(settings))
        {
            UserTable table = EdgeFile.Open(settings.Get(Edges));
            Graph = EdgeFile.Read(table, named, settings.Get(Directed));
            Record(table, settings, Edges, EdgesHash);
        }
        else
        {
            Graph = Generate(settings);
        }

        NodeValues = named.Count > 0 ? named.Values : [.. Enumerable.Repeat(named.Usual, Graph.Size)];
    }

    public static Option[] Accepts => [Edges, Directed, Shape, Size, Degree, GraphSeed, Nodes, EdgesHash, NodesHash];

    public Graph Graph { get; }

    public NodeColumn[] Columns { get; }

    /// <summary>Each node's value in each column.</summary>
    public IReadOnlyList<double[]> NodeValues { get; }

    public List<string> Warnings { get; } = [];

    public string NameOf(int node) => named.Count > 0 ? named.Names[node] : node.ToString(CultureInfo.InvariantCulture);

    /// <summary>Each node's system, made once for all nodes that take the usual values.</summary>
    public T[] Build<T>(Func<double[], T> make)
    {
        T usual = make(named.Usual);
        return [.. NodeValues.Select(values => values == named.Usual ? usual : make(values))];
    }

    private static Option<string> HashOf(Option file) =>
        new(
            $"{file.Name}-sha256",
            "HEX",
            $"Warn unless the text of --{file.Name} has this SHA-256, as a manifest records it.",
            text => text
        );

    // A flag for one kind of graph overrules a config's other kind.
    private static bool UsesEdgeFile(Settings settings)
    {
        bool fromFile = settings.HasFlag(Edges) || (settings.Has(Edges) && !settings.HasFlag(Shape));
        Option[] ofOtherKind = fromFile ? [Shape, Size, Degree, GraphSeed] : [Edges, EdgesHash, Directed];
        foreach (Option other in ofOtherKind)
        {
            bool configHasBoth = other == Shape && settings.Has(Shape) && !settings.HasFlag(Edges);
            if (settings.HasFlag(other) || configHasBoth)
            {
                throw new UsageException(
                    fromFile
                        ? $"--edges gives the whole graph: leave out --{other.Name}."
                        : $"--{other.Name} goes with --edges FILE."
                );
            }

            settings.Drop(other);
        }

        return fromFile;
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

    private void Record(UserTable table, Settings settings, Option file, Option<string> hash)
    {
        Warnings.AddRange(table.Warnings);

        // A config's hash is not that of a file that a flag names.
        bool hashApplies = settings.Has(hash) && (settings.HasFlag(hash) || !settings.HasFlag(file));
        if (hashApplies && !settings.Get(hash).Equals(table.Sha256, StringComparison.OrdinalIgnoreCase))
        {
            Warnings.Add($"{table.Path} has changed since its SHA-256 was recorded.");
        }

        // The manifest keeps the fallback, which is the hash of what was read.
        settings.Drop(hash);
        settings.Get(hash, table.Sha256);
    }
}
