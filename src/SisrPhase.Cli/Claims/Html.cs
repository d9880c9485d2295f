using System.Net;
using System.Text.RegularExpressions;

namespace SisrPhase.Cli.Claims;

/// <summary>The few pieces of markup that the report is made of.</summary>
internal static partial class Html
{
    public static string Plain(string text) => WebUtility.HtmlEncode(text);

    /// <summary>Escaped text, in which a symbol such as ω_e gets its subscript.</summary>
    public static string Prose(string text) => Symbol().Replace(Plain(text), "$1<sub>$2</sub>");

    public static string Lines<T>(IEnumerable<T> items, Func<T, string> line) => string.Join('\n', items.Select(line));

    /// <summary>
    /// A table of cells that are HTML already. Each cell carries its heading, which a narrow page shows when it stacks
    /// the cells.
    /// </summary>
    public static string Grid(string[] header, IEnumerable<string[]> rows)
    {
        string Row(string[] cells) =>
            string.Concat(header.Zip(cells, (name, cell) => $"<td data-name=\"{name}\">{cell}</td>"));
        string headings = string.Concat(header.Select(name => $"<th>{name}</th>"));
        return $"<table>\n<thead><tr>{headings}</tr></thead>\n{Lines(rows, row => $"<tr>{Row(row)}</tr>")}\n</table>";
    }

    [GeneratedRegex(@"\b(\p{L})_(\p{L})\b")]
    private static partial Regex Symbol();
}
