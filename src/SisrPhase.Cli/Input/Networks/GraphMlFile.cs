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
    private bool? isDirected;

    public EdgeSet Read()
    {
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null };
        using var reader = XmlReader.Create(new StringReader(file.Text.TrimStart()), settings);
        try
        {
            while (reader.Read())
            {
                file.Line = ((IXmlLineInfo)reader).LineNumber;
                if (reader.NodeType == XmlNodeType.Element && reader.Prefix.Length == 0)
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
                "unused_columns",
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
                throw file.Refuse(
                    $"this <{reader.LocalName}> is not supported. "
                        + "The file must hold one flat graph, whose edges join two nodes."
                );
            case "node":
                NodeOf(reader, "id");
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
        else if (isOfEdges ? isNumeric : nodes.Columns.Any(column => column.Names.Contains(name)))
        {
            otherKeys.Add(name);
        }
    }

    private void TakeEdge(XmlReader reader)
    {
        (int source, int target) = (NodeOf(reader, "source"), NodeOf(reader, "target"));
        bool? direction = reader.GetAttribute("directed") is { } own ? own is "true" or "1" : isDirected;
        XElement? data = Children(Whole(reader), "data")
            .FirstOrDefault(one => weightKeys.ContainsKey((string?)one.Attribute("key") ?? ""));
        string weight = data?.Value.Trim() ?? weightKeys.Values.FirstOrDefault("");
        edges.Add(source, target, numbers.Read(weight, EdgeSet.Weight) ?? 1, direction);
    }

    private int NodeOf(XmlReader reader, string attribute) =>
        reader.GetAttribute(attribute) is { Length: > 0 } name
            ? nodes.IndexOf(name, file)
            : throw file.Refuse($"this <{reader.LocalName}> has no {attribute}.");
}
