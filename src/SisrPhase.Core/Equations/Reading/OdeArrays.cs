using System.Globalization;
using System.Text.RegularExpressions;

namespace SisrPhase.Equations;

/// <summary>
/// Writes arrays out. x[1..3]'=x[j-1] stands for three lines, in which each bracket is replaced by its value.
/// So do all lines between %[1..3] and a lone %.
/// </summary>
internal sealed partial class OdeArrays
{
    private readonly List<SourceSpan> written = [];
    private int characters;

    public static bool IsBlockMark(string line) => BlockMark().IsMatch(line);

    public static List<SourceSpan> Expand(List<SourceSpan> statements)
    {
        var arrays = new OdeArrays();
        for (int next = 0; next < statements.Count; next++)
        {
            SourceSpan statement = statements[next];
            Match range = Range().Match(statement.Text);
            if (!IsBlockMark(statement.Text))
            {
                arrays.Repeat([statement], statement, range);
            }
            else if (range.Success)
            {
                int end = statements.FindIndex(next + 1, later => IsBlockMark(later.Text));
                if (end < 0 || statements[end].Text != "%")
                {
                    throw statement.Start.Refuse("This block of arrays is not closed by a line with a lone %.");
                }

                arrays.Repeat(statements[(next + 1)..end], statement, range);
                next = end;
            }
        }

        return arrays.written;
    }

    [GeneratedRegex(@"^% *(\[ *[0-9]+ *\.{2,3} *[0-9]+ *\] *)?(#.*)?$")]
    private static partial Regex BlockMark();

    [GeneratedRegex(@"\[ *(-?[0-9]+) *\.{2,3} *(-?[0-9]+) *\]")]
    private static partial Regex Range();

    [GeneratedRegex(@"\[[^\[\]]*\]")]
    private static partial Regex Bracket();

    [GeneratedRegex(@"\[[0-9]+\]")]
    private static partial Regex FixedIndex();

    private static IEnumerable<int> Indices(Place place, Match range)
    {
        double first = double.Parse(range.Groups[1].Value, CultureInfo.InvariantCulture);
        double last = double.Parse(range.Groups[2].Value, CultureInfo.InvariantCulture);
        if (first < 0 || last < first || last > 1e6)
        {
            throw place.Refuse("An array must count upward, between 0 and 1e6.");
        }

        if (last - first >= OdeLimits.ArrayLength)
        {
            throw place.Refuse($"This array is longer than the limit of {OdeLimits.ArrayLength}.");
        }

        return Enumerable.Range((int)first, (int)(last - first) + 1);
    }

    private static SourceSpan At(SourceSpan statement, Regex brackets, Match range, int j)
    {
        List<SourceSpan> parts = [];
        int done = 0;
        foreach (Match bracket in brackets.Matches(statement.Text))
        {
            SourceSpan inside = statement.Slice(bracket.Index + 1, bracket.Length - 2);
            long value = bracket.Value == range.Value ? j : IndexIn(inside, j);
            parts.Add(statement.Slice(done, bracket.Index - done));
            parts.Add(SourceSpan.Generated($"{value}", statement.PlaceOf(bracket.Index)));
            done = bracket.Index + bracket.Length;
        }

        return SourceSpan.Join([.. parts, statement.Slice(done, statement.Length - done)]);
    }

    // Sums and products of j and whole numbers.
    private static long IndexIn(SourceSpan formula, int j)
    {
        if (formula.Text.Contains("..", StringComparison.Ordinal))
        {
            throw formula.Start.Refuse("A line can run over only one range. Put this array on a line of its own.");
        }

        var scanner = new Scanner(formula);
        double Factor() => scanner.Take("j") ? j : scanner.TakeNumber() ?? throw scanner.Unexpected("j or a number");

        double sum = 0;
        do
        {
            double product = scanner.Take("-") ? -Factor() : Factor();
            while (scanner.Take("*"))
            {
                product *= Factor();
            }

            sum += product;
        } while (scanner.Take("+") || scanner.Sees("-"));

        if (!scanner.AtEnd || !double.IsInteger(sum) || Math.Abs(sum) > 1e9)
        {
            throw formula.Start.Refuse("An index must be a whole number, such as [j], [j-1] or [2*j].");
        }

        return (long)sum;
    }

    private void Repeat(List<SourceSpan> block, SourceSpan head, Match range)
    {
        if (!range.Success)
        {
            block.ForEach(statement => Write(At(statement, FixedIndex(), range, j: 0)));
            return;
        }

        foreach (int j in Indices(head.PlaceOf(range.Index), range))
        {
            block.ForEach(statement => Write(At(statement, Bracket(), range, j)));
        }
    }

    private void Write(SourceSpan statement)
    {
        characters += statement.Length;
        if (characters > OdeLimits.Characters)
        {
            throw statement.Start.Refuse(
                $"With its arrays written out, the file is longer than the limit of {OdeLimits.Characters} characters."
            );
        }

        written.Add(statement);
    }
}
