using System.Xml;
using System.Xml.Linq;
using SisrPhase.Cli.Text;
using SisrPhase.Model;

namespace SisrPhase.Cli.Input;

/// <summary>Reads GraphML. It resolves no entity, and opens no other file.</summary>
internal sealed class GraphMlFile(InputText file, NodeList nodes)
{
    private readonly EdgeSet edges = new(file);
    private readonly CellNumbers numbers = new(file, ' ');
    private readonly Dictionary<string, string> weightKeys = [];
    private readonly List<string> otherKeys = [];
    private readonly HashSet<string> nameKeys = [];
    private readonly HashSet<string> unclaimed = [.. nodes.Names];
    private readonly Dictionary<string, string> listedAs = [];
    private bool? isDirected;

    // That of the root. Elements with another are an editor's drawing instructions.
    private string? prefix;

    public EdgeSet Read()
    {
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null };
        using var reader = XmlReader.Create(new StringReader(file.Text.TrimStart()), settings);
        try
        {
            while (reader.Read())
            {
                file.Line = ((IXmlLineInfo)reader).LineNumber;
                if (reader.NodeType == XmlNodeType.Element && reader.Prefix == (prefix ??= reader.Prefix))
                {
                    Take(reader);
                }
            }
        }
        catch (XmlException error)
        {
            throw new UsageException(
                $"{file.Path} is not well-formed GraphML, or uses an entity, which is never resolved: {error.Message}"
            );
        }

        if (nodes.Count == 0)
        {
            throw new UsageException($"{file.Path} has no nodes.");
        }

        if (otherKeys.Count > 0)
        {
            string unused = Quote.Brief(string.Join("', '", otherKeys.Distinct()));
            file.Warn(
                ToolCodes.GraphUnusedColumns,
                $"{file.Path}: the attributes '{unused}' are not used. "
                    + "Only an edge's weight is, and --nodes gives parameters."
            );
        }

        edges.Description = weightKeys.Count > 0 ? "GraphML with the attribute weight" : "GraphML without weights";
        return edges;
    }

    private static XElement Whole(XmlReader reader)
    {
        using XmlReader part = reader.ReadSubtree();
        return XElement.Load(part);
    }

    private static IEnumerable<XElement> Children(XElement parent, string name) =>
        parent.Elements().Where(child => child.Name.LocalName == name);

    private static string? DataOf(XElement parent, ICollection<string> keys) =>
        Children(parent, "data")
            .FirstOrDefault(one => keys.Contains((string?)one.Attribute("key") ?? ""))
            ?.Value.Trim();

    private UsageException Unsupported(string element) =>
        file.Refuse(
            $"this <{element}> is not supported. The file must hold one flat graph, whose edges join two nodes."
        );

    private void Take(XmlReader reader)
    {
        switch (reader.LocalName)
        {
            case "key":
                TakeKey(Whole(reader));
                break;
            case "graph" when isDirected is null:
                isDirected = reader.GetAttribute("edgedefault") == "directed";
                break;
            case "graph" or "hyperedge" or "locator":
                throw Unsupported(reader.LocalName);
            case "node":
                TakeNode(reader);
                break;
            case "edge":
                TakeEdge(reader);
                break;
        }
    }

    private void TakeKey(XElement key)
    {
        string id = (string?)key.Attribute("id") ?? "";
        string name = ((string?)key.Attribute("attr.name") ?? id).ToLowerInvariant();
        bool isOfEdges = (string?)key.Attribute("for") is "edge" or "all" or null;
        bool isNumeric = (string?)key.Attribute("attr.type") is "int" or "long" or "float" or "double";
        if (isOfEdges && name == "weight")
        {
            weightKeys[id] = Children(key, "default").FirstOrDefault()?.Value.Trim() ?? "";
        }
        else if (!isOfEdges && name is ("name" or "label"))
        {
            nameKeys.Add(id);
        }
        else if (isOfEdges ? isNumeric : nodes.Columns.Any(column => column.Names.Contains(name)))
        {
            otherKeys.Add(name);
        }
    }

    // A node file may call a node by its name, where the graph calls it by an id such as n0.
    private void TakeNode(XmlReader reader)
    {
        string id = IdOf(reader, "id");
        XElement node = Whole(reader);
        if (Children(node, "graph").Concat(Children(node, "locator")).FirstOrDefault() is { } nested)
        {
            throw Unsupported(nested.Name.LocalName);
        }

        string? name = DataOf(node, nameKeys);
        bool goesByName = name is not null && !unclaimed.Contains(id) && unclaimed.Remove(name);
        listedAs[id] = goesByName ? name! : id;
        NodeOf(id);
    }

    private void TakeEdge(XmlReader reader)
    {
        (int source, int target) = (NodeOf(IdOf(reader, "source")), NodeOf(IdOf(reader, "target")));
        bool? direction = reader.GetAttribute("directed") is { } own ? own is "true" or "1" : isDirected;
        string weight = DataOf(Whole(reader), weightKeys.Keys) ?? weightKeys.Values.FirstOrDefault("");
        edges.Add(source, target, numbers.Read(weight, EdgeSet.Weight) ?? 1, direction);
    }

    private int NodeOf(string id) => nodes.IndexOf(listedAs.GetValueOrDefault(id, id), file);

    private string IdOf(XmlReader reader, string attribute) =>
        reader.GetAttribute(attribute) is { Length: > 0 } id
            ? id
            : throw file.Refuse($"this <{reader.LocalName}> has no {attribute}.");
}
