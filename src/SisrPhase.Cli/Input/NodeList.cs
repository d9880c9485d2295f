using System.Text.RegularExpressions;
using SisrPhase.Cli.Text;
using SisrPhase.Model;

namespace SisrPhase.Cli.Input;

/// <summary>The named nodes of a network, in the order in which they are met.</summary>
internal sealed partial class NodeList(NodeColumn[] columns)
{
    private readonly Dictionary<string, int> indices = [];
    private readonly Dictionary<string, string> outlines = [];
    private bool doubted;

    public List<string> Names { get; } = [];

    /// <summary>Each node's value in each column.</summary>
    public List<double[]> Values { get; } = [];

    /// <summary>Those of a node that no file sets.</summary>
    public double[] Usual { get; } = [.. columns.Select(column => column.Usual)];

    public int Count => Names.Count;

    public UserTable Open(string path) =>
        new(
            path,
            [
                ["node", "id", "name"],
                .. columns.Select(column => column.Names),
            ],
            required: 1
        );

    /// <summary>Adds the rows of a node file. An empty cell takes the usual value.</summary>
    public void Read(UserTable table)
    {
        foreach (string[] row in table.Rows())
        {
            // Only the neuron's two columns have an order that goes without saying.
            bool isInOrder = columns is [{ Name: "a" }, { Name: "noise" }] && row[2].Length > 0;
            if (!table.HasHeader && row.ElementAtOrDefault(1) is { Length: > 0 } first && !isInOrder)
            {
                string names = Quote.Brief(string.Join(" or ", columns.Select(column => column.Name)));
                throw table.Refuse(
                    $"'{Quote.Brief(first)}' may be {names}. Add a header, such as node,{columns[^1].Name}."
                );
            }

            int index = Count;
            if (IndexOf(row[0], table) != index)
            {
                throw table.Refuse($"the node '{Quote.Brief(row[0])}' is repeated. Keep one.");
            }

            Values[index] =
            [
                .. columns.Select((column, at) => table.Number(row[at + 1], column.Limit) ?? column.Usual),
            ];
        }

        if (Count == 0)
        {
            throw new UsageException($"{table.Path} has no nodes. It needs a row with the name of each.");
        }

        if (Names[^1].ToLowerInvariant() is "total" or "sum")
        {
            table.Warnings.Add(
                $"{table.Path}: the last row, '{Names[^1]}', is read as a node. Remove it if it is a sum."
            );
        }
    }

    /// <summary>The index of a node that this table names. A new name is added with the usual values.</summary>
    public int IndexOf(string name, UserTable table)
    {
        if (indices.TryAdd(name, Count))
        {
            if (!Limit.Nodes.Holds(Count + 1))
            {
                throw table.Refuse($"there are too many nodes: their number must be {Limit.Nodes.Range}.");
            }

            Names.Add(name);
            Values.Add(Usual);
            Inspect(name, table);
        }

        return indices[name];
    }

    // What stays of a name whatever its case, full stop, letter width or accents, be they composed or combining.
    private static string Outline(string name)
    {
        string narrow = string.Concat(name.Select(Narrow));
        return Accented().Replace(narrow, "?").TrimEnd('.').ToLowerInvariant();
    }

    // Unicode's full-width forms repeat ASCII from ! to ~.
    private static char Narrow(char letter) =>
        letter is >= '\uFF01' and <= '\uFF5E' ? (char)(letter - '\uFF01' + '!') : letter;

    [GeneratedRegex(@"\p{L}\p{Mn}+|[\u00C0-\u024F\u1E00-\u1EFF]")]
    private static partial Regex Accented();

    // A control character, a byte that could not be decoded, or UTF-8 that was read as Windows-1252.
    [GeneratedRegex(@"[\p{Cc}\uFFFD]|[\u00C2\u00C3][\u00A0-\u00BF]")]
    private static partial Regex Garbled();

    // A name that is spelt in two ways would split one node in two.
    private void Inspect(string name, UserTable table)
    {
        if (Garbled().IsMatch(name))
        {
            throw table.Refuse(
                $"the name '{Quote.Brief(name)}' holds a control character, or the file mixes encodings. "
                    + "Retype it, and save as UTF-8."
            );
        }

        if (doubted || name.All(char.IsAsciiDigit))
        {
            return;
        }

        string outline = Outline(name);
        if (!outlines.TryAdd(outline, name))
        {
            doubted = true;
            table.Warnings.Add(
                $"{table.Path}, line {table.Line}: '{Quote.Brief(name)}' and '{Quote.Brief(outlines[outline])}' "
                    + "look alike, but are two nodes. If they are one, spell them the same."
            );
        }
    }
}
