using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Cli.Input;

/// <summary>The edges that a file lists, each with its line, before they become a graph.</summary>
internal sealed class EdgeSet(InputText file)
{
    public static readonly Limit Weight = new("weight", -1e9, 1e9);

    private readonly List<int> lines = [];

    // Whether each edge is directed, or null where the file does not say.
    private readonly List<bool?> directions = [];

    public List<Edge> Edges { get; } = [];

    /// <summary>By name, each edge's delay or value of a parameter. An empty cell is NaN.</summary>
    public Dictionary<string, List<double>> Values { get; init; } = [];

    public Dictionary<string, IReadOnlyList<double>> Columns =>
        Values.ToDictionary(column => column.Key, column => (IReadOnlyList<double>)column.Value);

    public bool HasDelays => Values.ContainsKey(Graph.DelayColumn);

    /// <summary>The source, target and any weight of an edge list, as --columns would name them.</summary>
    public string? ColumnsRead { get; set; }

    /// <summary>The format and its columns, for the message that reports what was read.</summary>
    public string Description { get; set; } = "";

    /// <summary>
    /// Whether the edges are the entries of a matrix. A symmetric matrix is then an undirected graph.
    /// </summary>
    public bool AreEntries { get; init; }

    public bool HasDirected => directions.Contains(true);

    public bool HasUndirected => directions.Contains(false);

    public int FirstLine => lines[0];

    /// <summary>Adds an edge, and remembers the file's current line for messages.</summary>
    public void Add(int source, int target, double weight, bool? isDirected)
    {
        if (Edges.Count >= Graph.MostEdges)
        {
            throw file.Refuse($"there are more than {Graph.MostEdges} edges.");
        }

        Edges.Add(new Edge(source, target, (float)weight));
        lines.Add(file.Line);
        directions.Add(isDirected);
    }

    /// <summary>In a graph of both kinds, an undirected edge is one in each direction.</summary>
    public void DoubleUndirected()
    {
        foreach (int index in Enumerable.Range(0, Edges.Count).Where(index => directions[index] == false))
        {
            file.Line = lines[index];
            Edge edge = Edges[index];
            if (edge.Source != edge.Target)
            {
                Add(edge.Target, edge.Source, edge.Weight, isDirected: true);
                foreach (List<double> column in Values.Values)
                {
                    column.Add(column[index]);
                }
            }
        }
    }

    /// <summary>
    /// The edges in the file's order. Repeated edges are summed into the first if that is asked for, and are an error
    /// otherwise. Edges that differ in their own values are no repeats, and such edges are never merged.
    /// </summary>
    public List<Edge> Distinct(bool directed, GraphReading reading, NodeList nodes)
    {
        (long[] keys, int[] order) = Sorted(Edges, directed);
        bool[] isRepeat = new bool[Edges.Count];
        (int First, int Repeat) earliest = (0, int.MaxValue);
        for (int start = 0, end = 1; start < keys.Length; start = end++)
        {
            while (end < keys.Length && keys[end] == keys[start])
            {
                end++;
            }

            // An edge that has no effect may be listed any number of times.
            bool acts = Edges[order[start]].Source != Edges[order[start]].Target || reading.SelfEdgesAct || HasDelays;
            int[] same = end - start > 1 && acts ? [.. order[start..end].Order()] : [];
            if (FirstRepeat(same) is not { } repeat)
            {
                continue;
            }

            earliest = repeat.Repeat < earliest.Repeat ? repeat : earliest;
            if (Values.Count == 0)
            {
                Edges[same[0]] = Edges[same[0]] with { Weight = (float)same.Sum(index => (double)Edges[index].Weight) };
                Array.ForEach(same[1..], index => isRepeat[index] = true);
            }
        }

        if (earliest.Repeat < int.MaxValue && !reading.SumsRepeats)
        {
            throw RefuseRepeat(earliest.First, earliest.Repeat, nodes);
        }

        return earliest.Repeat < int.MaxValue ? [.. Edges.Where((_, index) => !isRepeat[index])] : Edges;
    }

    /// <summary>Whether each of these distinct edges has its reverse among them, with the same weight.</summary>
    public static bool AreSymmetric(List<Edge> edges)
    {
        (long[] keys, int[] order) = Sorted(edges, directed: true);
        return edges.All(edge =>
            Array.BinarySearch(keys, Key(edge.Target, edge.Source)) is >= 0 and int at
            && edges[order[at]].Weight == edge.Weight
        );
    }

    private static long Key(int first, int second) => ((long)first << 32) + second;

    // Sorting finds repeats in a fifth of a dictionary's memory.
    private static (long[] Keys, int[] Order) Sorted(List<Edge> edges, bool directed)
    {
        long KeyOf(Edge edge) =>
            directed || edge.Source < edge.Target ? Key(edge.Source, edge.Target) : Key(edge.Target, edge.Source);
        long[] keys = [.. edges.Select(KeyOf)];
        int[] order = [.. Enumerable.Range(0, edges.Count)];
        Array.Sort(keys, order);
        return (keys, order);
    }

    // Of some edges between the same nodes: one the other way round repeats the first, as does one with no new values.
    private (int First, int Repeat)? FirstRepeat(int[] same)
    {
        Dictionary<string, int>? seen = null;
        foreach (int edge in same)
        {
            string values = string.Join(' ', Values.Values.Select(column => column[edge]));
            if (Edges[edge].Source != Edges[same[0]].Source || !(seen ??= []).TryAdd(values, edge))
            {
                return (seen!.GetValueOrDefault(values, same[0]), edge);
            }
        }

        return null;
    }

    private Text.UsageException RefuseRepeat(int first, int repeat, NodeList nodes)
    {
        Edge edge = Edges[repeat];
        string ifReversed = edge.Source == Edges[first].Source ? "" : "Give --directed if each row is one direction. ";
        file.Line = lines[repeat];
        return file.Refuse(
            $"the edge from '{Quote.Brief(nodes.Names[edge.Source])}' to "
                + $"'{Quote.Brief(nodes.Names[edge.Target])}' repeats line {lines[first]}. "
                + $"{ifReversed}To add up the weights of repeats, give --repeated-edges sum."
        );
    }
}
