using System.Text.RegularExpressions;
using SisrPhase.Cli.Text;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Cli.Input;

/// <summary>Reads the rows source,target[,weight], and any columns that give edges values of their own.</summary>
internal sealed partial class EdgeList
{
    private const int FirstOwn = 3;

    private const string Presynaptic = "pre,presynaptic,pre_id,pre_root_id,pre_pt_root_id,bodyid_pre,origin";
    private const string Postsynaptic = "post,postsynaptic,post_id,post_root_id,post_pt_root_id,bodyid_post";
    private const string Sources =
        $"source,from,{Presynaptic},src,source_id,fromnodeid,endnodes_1,node1,node_1,neuron1,neuron 1,i,u";
    private const string Targets =
        $"target,to,{Postsynaptic},dst,tgt,dest,destination,target_id,tonodeid,endnodes_2,"
        + "node2,node_2,neuron2,neuron 2,j,v";
    private const string Weights = "weight,weights,synapses,syn_count,number of connections,nbr,strength,count,value,w";

    // The header names of the source, target and weight columns, each in order of preference.
    private static readonly string[][] Columns = [Sources.Split(','), Targets.Split(','), Weights.Split(',')];

    private readonly InputText file;
    private readonly UserTable table;

    // The kind of graph that the first line of a KONECT or SNAP file declares, or an empty string.
    private readonly string declared;
    private readonly string[] own;
    private readonly string[] chosen;

    public EdgeList(InputText file, GraphReading reading)
    {
        (this.file, chosen) = (file, reading.Columns);
        declared = Declaration().Match(file.Text).Groups["kind"].Value;
        Layout layout = Layout.Of(file, Columns, required: 2, chosen);
        int[] places = Array.ConvertAll(chosen.Length > 0 ? chosen : layout.ColumnsOfR, layout.PlaceOf);
        IEnumerable<string?> taken =
            places.Length > 0
                ? places.Select(layout.Header.ElementAtOrDefault)
                : Columns[..2].Select(names => names.FirstOrDefault(layout.Header.Contains));
        own = reading.ColumnsAmong([
            .. layout.Header.Where(name => name is not ("" or "weight") && !taken.Contains(name)).Distinct(),
        ]);

        // A parameter of the coupling is not the weight too.
        IEnumerable<string> others = layout.Header.Contains("type") ? own.Union(["type"]) : own;
        string[][] columns =
        [
            Columns[0],
            Columns[1],
            [.. Columns[2].Except(own)],
            .. others.Select(name => new[] { name }),
        ];
        table = new UserTable(file, layout, columns, required: 2, places)
        {
            Prepare = layout.HeaderLine > 0 ? cells => cells : WithoutExtras,
        };
    }

    public bool MayBeMatrix => chosen.Length == 0 && (!table.HasHeader || table.Layout.ColumnsOfR.Length > 0);

    /// <summary>Whether its columns are named for the two sides of a synapse.</summary>
    public bool SuggestsDirection => Presynaptic.Split(',').Contains(table.NameOf(0));

    private bool IsKonect => declared is "sym" or "asym" or "bip";

    /// <summary>Nodes that are not in the list yet are added to it.</summary>
    public EdgeSet Read(NodeList nodes)
    {
        int listed = nodes.Count;
        var edges = new EdgeSet(file) { Values = own.ToDictionary(name => name, _ => new List<double>()) };
        Limit[] limits = [.. own.Select(name => name == Graph.DelayColumn ? Limit.Delay : Limit.OfFile(name))];
        bool? isDirected = declared.Length > 0 ? declared is "asym" or "Directed" : null;
        bool isWeighted = false;
        foreach (string[] row in table.Rows())
        {
            // The two sides of a bipartite graph are both numbered from 1.
            int source = nodes.IndexOf(row[0], file);
            int target = nodes.IndexOf(declared == "bip" ? $"right {row[1]}" : row[1], file);
            double? weight = table.Numbers.Read(row[2], EdgeSet.Weight);
            isWeighted |= weight is not null;
            edges.Add(
                source,
                target,
                weight ?? 1,
                row.Length > FirstOwn + own.Length ? DirectionIn(row[^1]) : isDirected
            );
            for (int column = 0; column < own.Length; column++)
            {
                edges.Values[own[column]].Add(table.Numbers.Read(row[FirstOwn + column], limits[column]) ?? double.NaN);
            }
        }

        if (edges.Edges.Count == 0)
        {
            throw new UsageException($"{file.Path} has no edges. It needs a row of source,target[,weight] for each.");
        }

        if (!table.HasHeader && !IsKonect)
        {
            new EdgeListAmbiguities(file, edges, nodes).Check(listed, areChosen: chosen.Length > 0);
        }

        IEnumerable<int> read = Enumerable.Range(0, isWeighted ? 3 : 2);
        IEnumerable<string> names = read.Select(Named);
        edges.ColumnsRead = string.Join(
            ',',
            read.Select(column => table.NameOf(column) ?? $"{table.PlaceOf(column) + 1}")
        );
        edges.Description = $"an edge list with the columns {string.Join(", ", names.Concat(own))}";
        return edges;
    }

    [GeneratedRegex(@"\A\s*(% *(?<kind>sym|asym|bip)\b|# (?<kind>Directed) graph)")]
    private static partial Regex Declaration();

    // A quoted text, or a bracket within the outermost one.
    [GeneratedRegex("""(?<=: *)('[^']*'|"[^"]*"|\{[^{}]*\}|\[[^\]]*\])""")]
    private static partial Regex InnerValue();

    [GeneratedRegex("""[{,] *['"]?[wW]eight['"]? *: *(?:np\.\w+\()?([^,})]*)""")]
    private static partial Regex WeightEntry();

    private string Named(int column)
    {
        string usual = Columns[column][0];
        return table.NameOf(column) is { } own && own != usual ? $"{own} ({usual})" : usual;
    }

    private List<string> WithoutExtras(List<string> cells)
    {
        // NetworkX ends an edge with its attributes: {'weight': 2.0, 'colour': 'red'}.
        if (cells is [_, _, ['{', ..], ..])
        {
            return [cells[0], cells[1], WeightIn(string.Join(table.Layout.Separator, cells[2..]))];
        }

        // KONECT's fourth column is a time.
        return IsKonect && cells.Count == 4 ? cells[..3] : cells;
    }

    private string WeightIn(string attributes)
    {
        string flat = InnerValue()
            .Replace(attributes, value => CellNumbers.IsNumber(value.Value[1..^1]) ? value.Value[1..^1] : "text");
        Match weight = WeightEntry().Match(flat);
        if (!weight.Success && flat.Any(char.IsAsciiDigit))
        {
            file.WarnOfLine(
                ToolCodes.GraphAttributes,
                "no attribute is named 'weight', so the weight is 1. Rename the one that you mean."
            );
        }

        return weight.Groups[1].Value;
    }

    // In the type column, Gephi gives the direction of an edge, and connectomes give the kind of synapse.
    private bool? DirectionIn(string type)
    {
        string word = type.ToLowerInvariant();
        if (word is "directed" or "undirected" or "mutual")
        {
            return word == "directed";
        }

        if (word.Length > 0)
        {
            file.WarnOfLine(
                ToolCodes.GraphType,
                $"the type '{Quote.Brief(type)}' is not used: rows of every type are read alike."
            );
        }

        return null;
    }
}
