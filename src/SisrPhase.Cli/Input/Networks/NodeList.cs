using System.Globalization;
using System.Text.RegularExpressions;
using SisrPhase.Cli.Text;
using SisrPhase.Model;

namespace SisrPhase.Cli.Input;

/// <summary>The named nodes of a network, in the order in which they are met.</summary>
internal sealed partial class NodeList(NodeColumn[] columns)
{
    private readonly Dictionary<string, int> indices = [];
    private readonly Dictionary<string, string> normalisedNames = [];

    public IReadOnlyList<NodeColumn> Columns => columns;

    /// <summary>The name of each node, as it was first spelt.</summary>
    public List<string> Names { get; } = [];

    /// <summary>Each node's value in each column.</summary>
    public List<double[]> Values { get; } = [];

    /// <summary>The default values, for a node that no file sets.</summary>
    public double[] Usual { get; } = [.. columns.Select(column => column.Usual)];

    public int Count => Names.Count;

    /// <summary>The index of a node that a file names. A new name is added with the usual values.</summary>
    public int IndexOf(string name, InputText file)
    {
        string key = KeyOf(name);
        if (indices.TryAdd(key, Count))
        {
            if (!Limit.Nodes.Holds(Count + 1))
            {
                throw file.Refuse($"there are too many nodes: their number must be {Limit.Nodes.Range}.");
            }

            Names.Add(name);
            Values.Add(Usual);
            Inspect(key, file);
        }

        return indices[key];
    }

    /// <summary>
    /// The nodes of a matrix with no labels. They are named by their numbers, or else are the node file's, in its
    /// order.
    /// </summary>
    public int[] Numbered(int first, int count, InputText file)
    {
        string[] names = [.. Enumerable.Range(first, count).Select(number => $"{number}")];
        if (Count > 0 && !indices.Keys.All(names.ToHashSet().Contains))
        {
            return Count == count
                ? [.. Enumerable.Range(0, count)]
                : throw file.Refuse(
                    $"there are {count} nodes with no names, but the node file has {Count}. "
                        + $"List all in order, or number them from {first}."
                );
        }

        return [.. names.Select(name => IndexOf(name, file))];
    }

    // pandas, NumPy and R may write the node 1 as 1.0, 1.000e+00 or 1e+00.
    private static string KeyOf(string name)
    {
        if (!name.AsSpan().ContainsAny('.', ',', '+') || !Float().IsMatch(name))
        {
            return name;
        }

        string pointed = name.Replace(',', '.');
        bool fits = decimal.TryParse(pointed, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number);
        return fits && decimal.IsInteger(number) ? number.ToString("0", CultureInfo.InvariantCulture) : name;
    }

    // A name without its case, final full stop, letter width and accents, for finding names that look alike.
    private static string Normalised(string name)
    {
        string narrow = string.Concat(name.Select(Narrow));
        return Accented().Replace(narrow, "?").TrimEnd('.').ToLowerInvariant();
    }

    // Unicode's full-width forms repeat ASCII from ! to ~.
    private static char Narrow(char letter) =>
        letter is >= '\uFF01' and <= '\uFF5E' ? (char)(letter - '\uFF01' + '!') : letter;

    [GeneratedRegex(@"^-?[0-9]+([.,][0-9]*)?([eE]\+[0-9]+)?$")]
    private static partial Regex Float();

    [GeneratedRegex(@"\p{L}\p{Mn}+|[\u00C0-\u024F\u1E00-\u1EFF]")]
    private static partial Regex Accented();

    // A control character, a byte that could not be decoded, or UTF-8 that was read as Windows-1252.
    [GeneratedRegex(@"[\p{Cc}\uFFFD]|[\u00C2\u00C3][\u00A0-\u00BF]")]
    private static partial Regex Garbled();

    // A name that is spelt in two ways would split one node in two, and a missing one would join many.
    private void Inspect(string name, InputText file)
    {
        if (Garbled().IsMatch(name))
        {
            throw file.Refuse(
                $"the name '{Quote.Brief(name)}' holds a control character, "
                    + "or the file mixes encodings. Retype it, and save as UTF-8."
            );
        }

        if (name is "NA" or "NaN" or "nan" or "None" or "null" or "NULL" or "<NA>" or "N/A" or "#N/A")
        {
            file.WarnOfLine(
                ToolCodes.GraphMissing,
                $"'{name}' is read as one node, but may stand for a missing name. If it does, remove its rows."
            );
        }

        if (CellNumbers.IsFraction(name))
        {
            file.WarnOfLine(
                ToolCodes.GraphFraction,
                $"'{Quote.Brief(name)}' is read as a node's name, but may be a value. "
                    + "If it is, name the columns in a header, or for edges give --columns."
            );
        }

        string normalised = name.All(char.IsAsciiDigit) ? name.TrimStart('0').PadLeft(1, '0') : Normalised(name);
        if (!normalisedNames.TryAdd(normalised, name))
        {
            file.WarnOfLine(
                ToolCodes.GraphAlike,
                $"'{Quote.Brief(name)}' and '{Quote.Brief(normalisedNames[normalised])}' look alike, "
                    + "but are two nodes. If they are one, spell them the same."
            );
        }
    }
}
