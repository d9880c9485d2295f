using SisrPhase.Cli.Text;
using SisrPhase.Model;

namespace SisrPhase.Cli.Input;

/// <summary>Reads a table of nodes and their parameters. An empty cell takes the usual value.</summary>
internal static class NodeFile
{
    private static readonly string[] NameColumn = ["node", "id", "name", "node_id", "neuron", "index", "label"];

    public static void Read(InputText file, NodeList nodes)
    {
        IReadOnlyList<NodeColumn> columns = nodes.Columns;
        UserTable table = Open(file, columns);
        bool isNumbered = table.HasHeader && table.NameOf(0) is null;
        foreach (string[] row in table.Rows())
        {
            if (!table.HasHeader)
            {
                RefuseUnnamedValues(file, row, columns);
            }

            int index = nodes.Count;
            if (nodes.IndexOf(isNumbered ? $"{index}" : row[0], file) != index)
            {
                throw file.Refuse($"the node '{Quote.Brief(row[0])}' is repeated. Keep one.");
            }

            nodes.Values[index] =
            [
                .. columns.Select((column, at) => table.Numbers.Read(row[at + 1], column.Limit) ?? column.Usual),
            ];
        }

        if (nodes.Count == 0)
        {
            throw new UsageException($"{file.Path} has no nodes. It needs a row with the name of each.");
        }

        if (nodes.Names[^1].ToLowerInvariant() is "total" or "sum")
        {
            file.Warn(
                ToolCodes.GraphSumRow,
                $"{file.Path}: the last row, '{nodes.Names[^1]}', is read as a node. Remove it if it is a sum."
            );
        }
    }

    private static UserTable Open(InputText file, IReadOnlyList<NodeColumn> columns)
    {
        string[][] values = [.. columns.Select(column => column.Names)];
        string[] names = [.. NameColumn.Except(values.SelectMany(one => one))];
        var layout = Layout.Of(file, [names, .. values], required: 0);
        if (layout is { IsCommented: true, Header: ["index", ..] })
        {
            // Netzschleuder's edges name the nodes by this column, whatever others there are.
            names = ["index"];
        }
        else if (layout.Header is ["", ..])
        {
            // pandas and R give their index no name.
            names = [.. names, ""];
        }

        return new UserTable(file, layout, [names, .. values], required: 1);
    }

    // Without a header, the only values accepted are the neuron's a and noise, both given, after the node's name.
    private static void RefuseUnnamedValues(InputText file, string[] row, IReadOnlyList<NodeColumn> columns)
    {
        bool isInOrder = columns is [{ Name: "a" }, { Name: "noise" }] && row[2].Length > 0;
        bool startsWithValue = !isInOrder && CellNumbers.IsFraction(row[0]);
        string? value = startsWithValue ? row[0] : row.ElementAtOrDefault(1);
        if (value is { Length: > 0 } && !isInOrder && columns.Count > 0)
        {
            string names = Quote.Brief(string.Join(" or ", columns.Select(column => column.Name)));
            string example = startsWithValue ? columns[^1].Name : $"node,{columns[^1].Name}";
            throw file.Refuse($"'{Quote.Brief(value)}' may be {names}. Add a header, such as {example}.");
        }
    }
}
