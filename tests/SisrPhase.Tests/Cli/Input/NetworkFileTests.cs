using System.Text;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Text;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Tests.Cli;

public sealed class NetworkFileTests : IDisposable
{
    private const string Clean = "source,target,weight\nZoë,b,0.5\nb,c,2\n";
    private const string CleanGraph = "Zoë<b:0.5 b<Zoë:0.5 b<c:2 c<b:2";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(Clean)]
    [InlineData("Zoë,b,0.5\r\nb,c,2")]
    [InlineData("Source;TARGET;Weight\rZoë;b;0,5\rb;c;2\r")]
    [InlineData("Zoë;b;0,5\nb;c;2\n")]
    [InlineData("Zoë\tb\t0,5\nb\tc\t2\n")]
    [InlineData("My network, from 2024,,\n\nweight, target, source\n0.5, b, Zoë\n,,\n2,c,b\n")]
    [InlineData("sep=;\n\"source\";\"target\";\"weight\";\n\"Zoë\";\"b\";\"0,5\";\nb;c;2;\n")]
    [InlineData("My network\nZoë,b,0.5\nb,c,2\n")]
    [InlineData("#made by hand, today\nZoë  b 0.5\nb c 2.0\n")]
    [InlineData("Zoë b {'colour': 'red', 'weight': 0.5}\nb c {'weight': np.float64(2.0), 'x': 1}\n")]
    [InlineData("source,target,weight\nZoë,b,0.5\nsource,target,weight\nb,c,2\nc,c,7\n")]
    public void Edges_are_read_however_they_are_laid_out(string text) =>
        Assert.Equal(CleanGraph, ReadEdges(scratch.Write("e.csv", text)).Links);

    [Theory]
    [InlineData(65001)]
    [InlineData(1200)]
    [InlineData(1201)]
    [InlineData(1252)]
    public void Edges_are_read_in_any_encoding(int codePage)
    {
        File.WriteAllText(
            scratch["e.csv"],
            Clean,
            CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage)
        );
        Assert.Equal(CleanGraph, ReadEdges(scratch["e.csv"]).Links);
    }

    [Theory]
    [InlineData("0 1 {}\n1 2 {}\n")]
    [InlineData("0 1\n1 2\n")]
    public void A_missing_weight_is_one(string text) =>
        Assert.Equal("0<1:1 1<0:1 1<2:1 2<1:1", ReadEdges(scratch.Write("e.txt", text)).Links);

    [Theory]
    [InlineData("a,b\n\nb,a\n", "line 3", "--directed")]
    [InlineData("source,target,weight\na,b,0,5\n", "line 2", "4 cells")]
    [InlineData("a\tb\t1,234\n", "line 1", "1.234 or 1234")]
    [InlineData("a;b;0,5\nb;c;1.234\n", "line 2", "decimal mark")]
    [InlineData("a,b,-1e10\n", "line 1", "weight must be")]
    [InlineData("a,b,NaN\n", "line 1", "weight must be")]
    [InlineData("a,b\nc\nb,c\n", "line 2", "target is missing")]
    [InlineData("pre,post\n1,2\n2,3\n", "line 1", "header")]
    [InlineData("target,weight\na,1\n", "line 1", "source and target")]
    [InlineData("source,target\n\"a,b\nb\",c\n", "line 2", "quotation mark")]
    [InlineData("source,target\nZoÃ«,b\n", "line 2", "mixes encodings")]
    [InlineData("source,target\n", "e.csv", "no edges")]
    public void An_unclear_edge_file_is_refused_with_the_line_and_the_cause(string text, string place, string cause)
    {
        string message = Assert.Throws<UsageException>(() => ReadEdges(scratch.Write("e.csv", text))).Message;
        Assert.Contains(place, message);
        Assert.Contains(cause, message);
    }

    [Theory]
    [InlineData("a,b\nb,A\n", "look alike")]
    [InlineData("Zo\u00EB,b\nb,Zoe\u0308\n", "look alike")]
    [InlineData("source,target,wieght\na,b,2\n", "'wieght' are not used")]
    [InlineData("pre,post\na,b\nb,c\n", "may be a header")]
    public void A_likely_slip_gets_a_warning(string text, string warning) =>
        Assert.Contains(warning, Assert.Single(ReadEdges(scratch.Write("e.csv", text)).Warnings));

    [Theory]
    [InlineData("node,a,noise\nleft one,0.9,0.02\nright,,\n")]
    [InlineData("Node list\nNOISE;Node;A\n0,02;left one;0,900\n;right;1,01\n")]
    [InlineData("left one\t0.9\t2e-2\nright\t1.01\t0.01\n")]
    public void Nodes_take_their_own_values_or_the_usual_ones(string text)
    {
        NodeList nodes = ReadNodes(text);
        Assert.Equal(["left one", "right"], nodes.Names);
        Assert.Equal([0.9, 0.02, 1.01, 0.01], nodes.Values.SelectMany(values => values));
    }

    [Theory]
    [InlineData("node\nx\nx\n", "line 3: the node 'x' is repeated")]
    [InlineData("x,0.012\n", "line 1: '0.012' may be a or noise")]
    [InlineData("node,noise\nx,-1\n", "line 2: noise must be")]
    [InlineData("node,noise\nx\0,0.01\n", "NUL")]
    public void An_unclear_node_file_is_refused(string text, string message) =>
        Assert.Contains(message, Assert.Throws<UsageException>(() => ReadNodes(text)).Message);

    private static (string Links, List<string> Warnings) ReadEdges(string path)
    {
        var nodes = new NodeList(NodeColumn.Of(Neuron.Paper));
        UserTable table = EdgeFile.Open(path);
        Graph graph = EdgeFile.Read(table, nodes, directed: false);
        return (
            string.Join(
                ' ',
                from node in nodes.Names.Index()
                from link in graph.Into(node.Index).ToArray()
                select $"{node.Item}<{nodes.Names[link.Source]}:{link.Weight}"
            ),
            table.Warnings
        );
    }

    private NodeList ReadNodes(string text)
    {
        var nodes = new NodeList(NodeColumn.Of(Neuron.Paper));
        nodes.Read(nodes.Open(scratch.Write("n.csv", text)));
        return nodes;
    }
}
