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
    [InlineData("left,right\n1,2\n2,3\n", "line 1", "header")]
    [InlineData("target,weight\na,1\n", "line 1", "--columns")]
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
    [InlineData("left,right\na,b\nb,c\n", "may be a header")]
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
    [InlineData("1.2e-02\n1.5e-02\n", "line 1: '1.2e-02' may be a or noise")]
    [InlineData("0.9 0.01\n1 0.02\n", "line 1: '0.9' may be a or noise")]
    [InlineData("node,noise\nx,-1\n", "line 2: noise must be")]
    [InlineData("node,noise\nx\0,0.01\n", "NUL")]
    public void An_unclear_node_file_is_refused(string text, string message) =>
        Assert.Contains(message, Assert.Throws<UsageException>(() => ReadNodes(text)).Message);

    [Theory]
    [InlineData("D\n0.012\n0.015\n", "0 1")]
    [InlineData("# a noise\n1.01e+00 1.2e-02\n1.01e+00 1.5e-02\n", "0 1")]
    [InlineData(",noise\n5,0.012\n7,0.015\n", "5 7")]
    [InlineData("\"D\"\t\"a\"\n\"1\"\t0.012\t1\n\"2\"\t0.015\t1\n", "1 2")]
    [InlineData("# index, name, noise\n0,left,0.012\n1,right,0.015\n", "0 1")]
    [InlineData("index,name,noise\n0,left,0.012\n1,right,0.015\n", "left right")]
    public void A_column_of_noises_is_never_taken_for_names(string text, string names)
    {
        NodeList nodes = ReadNodes(text);
        Assert.Equal(names.Split(' '), nodes.Names);
        Assert.Equal([0.012, 0.015], nodes.Values.Select(values => values[1]));
    }

    [Fact]
    public void A_node_may_be_named_a() => Assert.Equal(["a", "b", "d"], ReadNodes("a\nb\nd\n").Names);

    private static (string Links, List<string> Warnings) ReadEdges(string path)
    {
        var nodes = new NodeList(Systems.NeuronColumns);
        var file = new InputText(path);
        Graph graph = new GraphFile(file, new GraphReading(), nodes).Graph;
        return (
            string.Join(
                ' ',
                from node in nodes.Names.Index()
                from link in graph.Links.Into(node.Index).ToArray()
                select $"{node.Item}<{nodes.Names[link.Source]}:{link.Weight}"
            ),
            [.. file.Warnings.Texts()]
        );
    }

    private NodeList ReadNodes(string text)
    {
        var nodes = new NodeList(Systems.NeuronColumns);
        NodeFile.Read(new InputText(scratch.Write("n.csv", text)), nodes);
        return nodes;
    }
}
