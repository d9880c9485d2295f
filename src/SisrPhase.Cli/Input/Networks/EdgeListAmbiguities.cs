using SisrPhase.Cli.Text;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Cli.Input;

/// <summary>Warns where an edge list with no header could mean something else.</summary>
internal sealed class EdgeListAmbiguities(InputText file, EdgeSet set, NodeList nodes)
{
    private readonly List<Edge> edges = set.Edges;

    /// <param name="listed">The number of nodes that come from the node file.</param>
    /// <param name="areChosen">Whether the user has numbered the columns, which leaves only a header in doubt.</param>
    public void Check(int listed, bool areChosen)
    {
        file.Line = set.FirstLine;
        if (edges.Count < 2)
        {
            return;
        }

        HashSet<int> later = [.. edges.Skip(1).SelectMany(edge => new[] { edge.Source, edge.Target })];
        Edge first = edges[0];
        bool StandsApart(int node) => node >= listed && !later.Contains(node) && NumberOf(node) is null;
        if (!areChosen && IsCountLine(first, later.Count))
        {
            file.WarnOfLine(
                ToolCodes.GraphCount,
                "this is read as an edge, but may count the nodes and the edges. "
                    + "If it does, remove it. If not, give --columns 1,2, or 1,2,3 with weights."
            );
        }
        else if (MayBeHeaderOfPandas(first, later))
        {
            file.WarnOfLine(
                ToolCodes.GraphTitle,
                "this is read as an edge, but may be the header that pandas gives "
                    + "unnamed columns. Remove it if so, and else move it down."
            );
        }
        else if (first.Source != first.Target && StandsApart(first.Source) && StandsApart(first.Target))
        {
            CheckForTitle(first, later);
        }

        if (!areChosen && HasRowIndex())
        {
            file.WarnOfLine(
                ToolCodes.GraphIndex,
                "the columns are read as source,target,weight, but the first may be a row index, "
                    + "before source and target. If it is, give --columns 2,3. If not, give --columns 1,2,3."
            );
        }
    }

    private double? NumberOf(int node) => CellNumbers.Parse(nodes.Names[node]);

    // Whether the first row may give the numbers of nodes and edges, or of rows, columns and entries.
    private bool IsCountLine(Edge first, int laterNodes)
    {
        double? count = first.Source == first.Target ? first.Weight : NumberOf(first.Target);
        return NumberOf(first.Source) >= laterNodes && count == edges.Count - 1;
    }

    // The row 0,1 above names that are no numbers, or 0,1,2 above weights that are no whole numbers.
    private bool MayBeHeaderOfPandas(Edge first, HashSet<int> later) =>
        (NumberOf(first.Source), NumberOf(first.Target)) is (0, 1)
        && (
            later.All(node => NumberOf(node) is null)
            || (first.Weight == 2 && !edges.Skip(1).Any(edge => float.IsInteger(edge.Weight)))
        );

    private bool HasRowIndex()
    {
        double? start = NumberOf(edges[0].Source);
        if (start is not (0 or 1) || !edges.Index().All(edge => NumberOf(edge.Item.Source) == start + edge.Index))
        {
            return false;
        }

        HashSet<double?> targets = [.. edges.Select(edge => NumberOf(edge.Target))];
        bool mayBeNodes =
            edges.All(edge => edge.Weight >= 0 && float.IsInteger(edge.Weight))
            && edges.Any(edge => targets.Contains(edge.Weight));
        return mayBeNodes && edges.Any(edge => edge.Weight != edges[0].Weight);
    }

    // Two names that occur nowhere else may be a title or an unknown header. If all other nodes are numbers, this is an
    // error.
    private void CheckForTitle(Edge first, HashSet<int> later)
    {
        string names = Quote.Brief($"{nodes.Names[first.Source]},{nodes.Names[first.Target]}");
        bool isPlain = names.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or ',');
        string quoted = isPlain ? names : $"'{names.Replace("'", @"'\''", StringComparison.Ordinal)}'";
        string doubt =
            $"these two names occur nowhere else, and may be a header. If so, give --columns {quoted} "
            + "to skip it. Remove the line if it is a title, and move it down if it is an edge.";
        if (later.All(node => NumberOf(node) is not null))
        {
            throw file.Refuse(doubt);
        }

        file.WarnOfLine(ToolCodes.GraphTitle, doubt);
    }
}
