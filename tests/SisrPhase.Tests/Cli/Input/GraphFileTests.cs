using System.Text.RegularExpressions;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Text;
using SisrPhase.Model;

namespace SisrPhase.Tests.Cli;

/// <summary>A link is written as who feels, then whom, then the weight: q&lt;p:2.</summary>
public sealed class GraphFileTests : IDisposable
{
    private const string Market = "%%MatrixMarket matrix ";
    private const string WeightKey = "<key id='d' for='edge' attr.name='weight'><default>3</default></key>";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("source,target\n0,1.0\n1,2.0\n", "", "0<1.0:1 1.0<0:1 1.0<2.0:1 2.0<1.0:1")]
    [InlineData("1.000e+00 1e+05 5.0e-01\n100000 2 2\n", "directed", "1e+05<1.000e+00:0.5 2<1e+05:2")]
    [InlineData("p q {'raw_weight': 5, 'old': {'weight': 7}, 'weight': 2}\n", "directed", "q<p:2")]
    [InlineData("# Columns: source target weight\n0 1 2\n", "directed", "1<0:2")]
    [InlineData("# edges from one cell to another\n0 1 2\n", "directed", "1<0:2")]
    [InlineData("# post pre weight\n1 0 2\n", "directed", "1<0:2")]
    [InlineData("# columns = ['j', 'i', 'weight']\n1\t0\t2\n", "directed", "1<0:2")]
    [InlineData("# target,source\n1 0 # a remark\n", "directed", "1<0:1")]
    [InlineData("# Directed graph: x.txt\n# FromNodeId\tToNodeId\n0\t1\n", "", "1<0:1")]
    [InlineData("u v\nv w\n", "directed", "v<u:1 w<v:1")]
    [InlineData(",source,target\n0,p,q\n", "directed", "q<p:1")]
    [InlineData("\"from\" \"to\"\n\"1\" \"p\" \"q\"\n", "directed", "q<p:1")]
    [InlineData("Source,Target,Type,Weight\np,q,Directed,2\nq,r,Undirected,3\n", "", "q<p:2 q<r:3 r<q:3")]
    [InlineData("pre\tpost\tsynapses\np\tq\t2\np\tq\t3\nq\tp\t1\n", "directed sum", "p<q:1 q<p:5")]
    [InlineData("% asym positive\n% 1 2 2\n1 2 4 1700000000\n", "", "2<1:4")]
    [InlineData("% bip unweighted\n1 1\n", "", "1<right 1:1 right 1<1:1")]
    [InlineData("\"\",\"V1\",\"V2\"\n\"1\",4,5\n\"2\",5,6\n\"3\",6,4\n", "directed", "4<6:1 5<4:1 6<5:1")]
    [InlineData("v1,v2\nv2,v1\n", "directed", "v1<v2:1 v2<v1:1")]
    [InlineData("EndNodes_1,EndNodes_2,Weight\n1,2,0.5\n", "directed", "2<1:0.5")]
    [InlineData("pre post synapses\np\tq\t2\nq\tr\t3\n", "directed", "q<p:2 r<q:3")]
    [InlineData("size,One,Two\n2,p,q\n", "directed columns=two,one,size", "p<q:2")]
    [InlineData("# a b\n0 1\n", "directed columns=b,a", "0<1:1")]
    [InlineData("0,5,6\n1,6,7\n2,7,5\n3,8,5\n", "directed columns=2,3", "5<7:1 5<8:1 6<5:1 7<6:1")]
    [InlineData("x 2 p q 9\n", "directed columns=3,4,2", "q<p:2")]
    [InlineData("from,to,weight\np,q,2\n", "directed columns=2,1", "p<q:1")]
    [InlineData("Title,,\n,,\ncell,p,q\np,0,2\nq,0,0\n", "matrix", "p<q:2")]
    [InlineData("p,,\nq,2,0\n", "matrix", "q<p:2")]
    [InlineData(
        "<g:graphml xmlns:g='g'><g:graph><g:edge source='p' target='q'/></g:graph></g:graphml>",
        "",
        "p<q:1 q<p:1"
    )]
    [InlineData("0,2\n3,0\n", "matrix", "0<1:2 1<0:3")]
    [InlineData("0,2\n3,0\n", "matrix transposed", "0<1:3 1<0:2")]
    [InlineData(",0,1\n0,nan,2\n1,0,nan\n", "matrix", "0<1:2")]
    [InlineData("0,1\n0,2\n0,0\n", "matrix", "0<1:2")]
    [InlineData("p,q\n0,2\n0,0\n", "matrix", "p<q:2")]
    [InlineData("p;0;0,5\nq;0;0\n", "matrix", "p<q:0.5")]
    [InlineData("\"p\" \"q\"\n\"p\" 0 2\n\"q\" 0 0\n", "matrix", "p<q:2")]
    [InlineData("cell,q,p\np,2,\nq,,\n", "matrix", "p<q:2")]
    [InlineData(Market + "coordinate pattern symmetric\n% remark\n3 3 1\n2 1\n", "", "1<2:1 2<1:1")]
    [InlineData(Market + "coordinate real general\n2 2 1\n1 2 5\n", "matrix", "1<2:5")]
    [InlineData(Market + "coordinate real general\n2 2 1\n1 2 5\n", "", "2<1:5")]
    [InlineData(Market + "array real general\n2 2\n0\n3\n2\n0\n", "matrix", "1<2:2 2<1:3")]
    [InlineData(Market + "array integer skew-symmetric\n2 2\n3\n", "matrix", "1<2:-3 2<1:3")]
    [InlineData(
        "<graphml>"
            + WeightKey
            + "<graph edgedefault='directed'><node id='p'/><edge source='p' target='q'/><edge "
            + "source='q' target='p'><data key='d'>2</data></edge></graph></graphml>",
        "",
        "p<q:2 q<p:3"
    )]
    public void Each_form_gives_its_graph_with_no_warning(string text, string options, string links)
    {
        (string read, _, List<string> warnings) = Read(text, options);
        Assert.Equal(links, read);
        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData("0 1 0\n1 0 2\n0 2 0\n", "matrix", "3 nodes, 2 edges, undirected")]
    [InlineData(Market + "coordinate real general\n4 4 2\n1 2 5\n2 1 5\n", "", "4 nodes, 1 edges, undirected")]
    [InlineData("pre,post,synapses\np,q,2\n", "directed", "pre (source), post (target), synapses (weight); 2 nodes")]
    public void One_line_says_what_was_read(string text, string options, string line) =>
        Assert.Contains(line, Read(text, options).Line);

    [Theory]
    [InlineData("0,5,6\n1,6,7\n2,7,5\n3,8,5\n", "line 1", "row index")]
    [InlineData("4 3\n0 1\n1 2\n2 3\n", "line 1", "count the nodes")]
    [InlineData("3 3 2\n1 2\n2 3\n", "line 1", "count the nodes")]
    [InlineData("0,1\na,b\nb,c\n", "line 1", "pandas")]
    [InlineData("0,1,2\n4,5,0.5\n5,1,0.25\n", "line 1", "pandas")]
    [InlineData("p q\n#3 q\n", "line 2", "'#3' may be a node")]
    [InlineData("from,to\np,q\nq,NA\n", "line 3", "missing name")]
    [InlineData("7 8\n8 007\n", "line 2", "look alike")]
    [InlineData("p q {'w': 3}\n", "line 1", "named 'weight'")]
    public void An_ambiguous_file_gets_the_line_and_the_other_reading(string text, string line, string reading)
    {
        string warning = Assert.Single(Read(text, "").Warnings);
        Assert.Contains(line, warning);
        Assert.Contains(reading, warning);
    }

    [Theory]
    [InlineData("0,0.4,0.1\n0.4,0,0.9\n0.1,0.9,0\n", "", "--matrix")]
    [InlineData("0 1 0 2\n1 0 3 0\n0 3 0 1\n2 0 1 0\n", "", "--matrix")]
    [InlineData(",p,q\np,0,1\nq,1,0\n", "", "--matrix")]
    [InlineData("p,q\np,q\n", "directed", "--repeated-edges sum")]
    [InlineData("0,1\n1,2\n2,3\n3,4\n", "matrix", "square")]
    [InlineData("0,1,1\n0,0,1\n", "matrix", "square")]
    [InlineData("0,1,1\n1,0\n1,1,0\n", "matrix", "line 2")]
    [InlineData("0,NA\n1,0\n", "matrix", "line 1: weight must be")]
    [InlineData("Creator \"x\"\ngraph\n[\n]\n", "", "GML")]
    [InlineData("*Vertices 3\n", "", "Pajek")]
    [InlineData("a,b\np,q\n", "columns=a,c", "no header with the columns 'a', 'c'")]
    [InlineData("p,q\nq,r\n", "columns=1,2,3", "has 2 columns")]
    [InlineData("<graphml/>", "columns=1,2", "Leave out --columns")]
    [InlineData("a,b,c\np,q,2\n", "", "--columns")]
    [InlineData("p,q,2,3\nq,r,2,3\n", "", "--columns")]
    [InlineData(",V1,V2,V3\n1,0,1,0\n2,1,0,1\n3,0,1,0\n", "", "--matrix")]
    [InlineData(Market + "coordinate real general\n2 2 2\n1 2 5\n", "", "cut short")]
    [InlineData(Market + "coordinate real general\n2 2 1\n1 3 5\n", "", "line 3: an index")]
    [InlineData(Market + "coordinate complex general\n2 2 0\n", "", "real, integer or pattern")]
    [InlineData(
        "<!DOCTYPE graphml [<!ENTITY e SYSTEM 'other.txt'>]><graphml><graph><node id='p'/>&e;</graph></graphml>",
        "",
        "entity"
    )]
    [InlineData("<graphml><graph><hyperedge/></graph></graphml>", "", "hyperedge")]
    public void A_refusal_names_the_cause(string text, string options, string cause) =>
        Assert.Contains(cause, Assert.Throws<UsageException>(() => Read(text, options)).Message);

    [Theory]
    [InlineData("name1,name2\nAnn,Bob\nBob,Cy\n")]
    [InlineData("name1 name2\nAnn Bob\nBob Cy\n")]
    public void The_advice_about_an_unknown_header_gives_the_right_graph(string text)
    {
        string advised = Regex.Match(Assert.Single(Read(text, "").Warnings), @"--columns ([\w,]+)").Groups[1].Value;
        (string links, _, List<string> warnings) = Read(text, $"directed columns={advised}");
        Assert.Equal("Bob<Ann:1 Cy<Bob:1", links);
        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData("Alpha", "Beta")]
    [InlineData("n0", "n1")]
    public void A_node_file_may_use_the_names_or_the_ids_of_GraphML(string first, string second)
    {
        const string graph = """
            <graphml><key id='k' for='node' attr.name='name'/><graph>
            <node id='n0'><data key='k'>Alpha</data></node><node id='n1'><data key='k'>Beta</data></node>
            <edge source='n0' target='n1'/></graph></graphml>
            """;
        string nodes = scratch.Write("n.csv", $"node\n{first}\n{second}\n");
        Tool run = Tool.Type(
            "network --model averaged --duration 1 --json --nodes",
            nodes,
            "--edges",
            scratch.Write("g", graph)
        );
        Assert.Equal((2, 1), (run["node_count"], run["edge_count"]));
    }

    [Fact]
    public void A_matrix_with_labels_on_both_sides_need_not_be_square()
    {
        (string links, _, List<string> warnings) = Read(",p,q,r\np,0,2,3\n", "matrix");
        Assert.Equal("p<q:2 p<r:3", links);
        Assert.Contains("only a row or only a column", Assert.Single(warnings));
    }

    [Fact]
    public void A_matrix_with_no_labels_takes_the_node_file_s_nodes_in_order()
    {
        string[] files =
        [
            "--matrix",
            scratch.Write("m.csv", "0,1\n0,0\n"),
            "--nodes",
            scratch.Write("n.csv", "node\np\nq\n"),
        ];
        Tool run = Tool.Type("network --model averaged --duration 1 --json", files);
        Assert.Equal((2, 1), (run["node_count"], run["edge_count"]));
        Assert.Contains("2 nodes, 1 edges, directed: each row feels its columns", run.Error);
    }

    private (string Links, string Line, List<string> Warnings) Read(string text, string options)
    {
        bool Has(string option) => options.Split(' ').Contains(option);
        var reading = new GraphReading
        {
            IsMatrix = Has("matrix"),
            IsDirected = Has("directed"),
            IsTransposed = Has("transposed"),
            SumsRepeats = Has("sum"),
            Columns = options.Split("columns=").ElementAtOrDefault(1)?.Split(',') ?? [],
        };
        var nodes = new NodeList(Systems.NeuronColumns);
        var file = new InputText(scratch.Write("graph", text));
        var read = new GraphFile(file, reading, nodes);
        IEnumerable<string> links =
            from node in nodes.Names.Index()
            from link in read.Graph.Links.Into(node.Index).ToArray()
            select FormattableString.Invariant($"{node.Item}<{nodes.Names[link.Source]}:{link.Weight}");
        return (string.Join(' ', links), read.Description, [.. file.Warnings.Texts()]);
    }
}
