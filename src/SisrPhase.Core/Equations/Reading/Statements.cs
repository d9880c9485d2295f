using System.Text.RegularExpressions;
using SisrPhase.Model;

namespace SisrPhase.Equations;

/// <summary>Cuts a file into statements: continued lines joined, and comments and all after the end dropped.</summary>
internal static partial class Statements
{
    public static List<SourceSpan> Of(string text, string file, List<Warning> warnings)
    {
        if (text.Length > OdeLimits.Characters)
        {
            throw new Place(file, 1, 1).Refuse(
                $"The file is longer than the limit of {OdeLimits.Characters} characters."
            );
        }

        List<SourceSpan> all = [.. Joined(Lines(text, file)).Where(statement => statement.Length > 0)];
        int end = all.FindIndex(statement => End().IsMatch(statement.Text));
        if (end < 0)
        {
            return all;
        }

        if (all.Skip(end).FirstOrDefault(statement => Equation().IsMatch(statement.Text)) is { } late)
        {
            string remark = $"This is not read, as the file ends at line {all[end].Start.Line}.";
            warnings.Add(late.Start.Warn(WarningCode.OdeAfterEnd, remark, $"Move it up if it belongs to the model."));
        }

        return all[..end];
    }

    // DOS files may end with Ctrl-Z, and files that were joined may have a byte-order mark on any line.
    private static IEnumerable<SourceSpan> Lines(string text, string file) =>
        LineEnd()
            .Split(text.TrimEnd('\x1a', '\0').Replace("\uFEFF", ""))
            .Select(line => line.Replace('\t', ' ').Replace('\u00A0', ' '))
            .Select((line, index) => SourceSpan.OfLine(line, file, index + 1));

    private static IEnumerable<SourceSpan> Joined(IEnumerable<SourceSpan> lines)
    {
        List<SourceSpan> parts = [];
        foreach (SourceSpan line in lines.Select(WithoutComment))
        {
            bool goesOn = line.Text.TrimEnd().EndsWith('\\');
            parts.Add(goesOn ? line.Slice(0, line.Text.TrimEnd().TrimEnd('\\').Length) : line);
            if (!goesOn)
            {
                yield return SourceSpan.Join(parts).Trim();
                parts.Clear();
            }
        }

        if (parts.Count > 0)
        {
            yield return SourceSpan.Join(parts).Trim();
        }
    }

    private static SourceSpan WithoutComment(SourceSpan line)
    {
        string text = line.Text.TrimStart();
        if (Include().IsMatch(text))
        {
            throw line.Trim()
                .Start.Refuse("#include is not supported, as a file opens nothing. Paste the other file in.");
        }

        // A % opens or closes a block of arrays, unless words follow it.
        bool isComment = text.StartsWith('"') || (text.StartsWith('%') && !OdeArrays.IsBlockMark(text));
        int length = isComment ? 0 : line.Text.IndexOf('#');
        return length < 0 ? line : line.Slice(0, length);
    }

    [GeneratedRegex("\r\n|[\r\n\u0085\u2028]")]
    private static partial Regex LineEnd();

    [GeneratedRegex(@"^d[a-z]*( [^='(]*)?$|^done\b[^='(]*$", RegexOptions.IgnoreCase)]
    private static partial Regex End();

    [GeneratedRegex(@"^(\w+ *(\[.*\])? *('|/dt)? *=|(par\w*|p|init) +\w+ *=)", RegexOptions.IgnoreCase)]
    private static partial Regex Equation();

    [GeneratedRegex(@"^#include +\S+ *$", RegexOptions.IgnoreCase)]
    private static partial Regex Include();
}
