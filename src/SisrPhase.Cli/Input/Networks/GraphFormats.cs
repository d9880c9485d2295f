using System.Text.RegularExpressions;
using SisrPhase.Cli.Text;

namespace SisrPhase.Cli.Input;

internal enum GraphFormat
{
    /// <summary>An edge list or a matrix, as the option says.</summary>
    Table,
    MatrixMarket,
    GraphMl,
}

/// <summary>Tells a graph file's format from how it starts.</summary>
internal static class GraphFormats
{
    private const int CharactersSearched = 10_000;

    // Formats that we do not read, each with a pattern that identifies it and the NetworkX function that reads it.
    private static readonly (string Name, string Start, string Reader)[] Foreign =
    [
        ("GML", @"^\s*graph\s*\[", "nx.read_gml(FILE, label='id')"),
        ("Pajek", @"^\s*\*(vertices|network)\s", "nx.read_pajek(FILE)"),
        ("GEXF", @"<gexf\b", "nx.read_gexf(FILE)"),
        ("Graphviz", @"^\s*(strict\s+)?(di)?graph\b[^{\n]*\s*\{(?!['}])", "nx.nx_pydot.read_dot(FILE)"),
        ("JSON", @"\A\s*\{\s*""", "nx.node_link_graph(json.load(open(FILE)))"),
    ];

    /// <summary>Refuses a format that we know and do not read.</summary>
    public static GraphFormat Of(InputText file)
    {
        string start = file.Text[..Math.Min(file.Text.Length, CharactersSearched)];
        bool Has(string pattern) => Regex.IsMatch(start, pattern, RegexOptions.IgnoreCase | RegexOptions.Multiline);
        if (Has(@"\A\s*%+ *MatrixMarket"))
        {
            return GraphFormat.MatrixMarket;
        }

        if (Has(@"\A\s*<") && Has(@"<(\w+:)?graphml\b"))
        {
            return GraphFormat.GraphMl;
        }

        if (Foreign.FirstOrDefault(format => Has(format.Start)) is ({ } name, _, { } reader))
        {
            throw new UsageException(
                $"{file.Path} is a {name} file, which sisr does not read. Convert it to GraphML, "
                    + "as Gephi can. NetworkX reads some such files, so you may "
                    + $"try: nx.write_graphml({reader}, 'graph.graphml')"
            );
        }

        return Has(@"\A\s*<(\?xml|!doctype|html)")
            ? throw new UsageException($"{file.Path} is XML or a web page, but not GraphML. Save the graph itself.")
            : GraphFormat.Table;
    }
}
