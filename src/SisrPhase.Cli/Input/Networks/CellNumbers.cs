using System.Text.RegularExpressions;
using SisrPhase.Cli.Tables;
using SisrPhase.Model;

namespace SisrPhase.Cli.Input;

/// <summary>Reads the numbers of one file, which has a decimal point or a decimal comma throughout.</summary>
internal sealed partial class CellNumbers(InputText file, char separator)
{
    private (char Mark, int Line)? decimalMark;

    /// <summary>Advice that is appended to the error for a cell that is not a number.</summary>
    public string Advice { get; init; } = "";

    /// <summary>The value of a cell with a decimal point or comma, or null if it is not a finite number.</summary>
    public static double? Parse(string cell) =>
        Csv.Number(cell.Replace(',', '.')) is var value && double.IsFinite(value) ? value : null;

    public static bool IsNumber(string cell) => Parse(cell) is not null;

    public static bool IsFraction(string cell) => Parse(cell) is { } value && !double.IsInteger(value);

    /// <summary>The number in a cell of the current line, or null if the cell is empty.</summary>
    public double? Read(string cell, Limit limit)
    {
        if (cell.Length == 0)
        {
            return null;
        }

        if (Parse(cell) is not { } value || !limit.Holds(value))
        {
            throw file.Refuse($"{limit.Name} must be a number {limit.Range}, but is '{Quote.Brief(cell)}'.{Advice}");
        }

        int markAt = cell.AsSpan().IndexOfAny(',', '.');
        if (markAt >= 0)
        {
            CheckDecimalMark(cell, cell[markAt], value, limit);
        }

        return value;
    }

    [GeneratedRegex(@"^[-+]?[1-9]\d{0,2}[.,]\d{3}$")]
    private static partial Regex Grouped();

    private void CheckDecimalMark(string cell, char mark, double value, Limit limit)
    {
        if (decimalMark is { } earlier)
        {
            if (mark != earlier.Mark)
            {
                throw file.Refuse(
                    $"'{Quote.Brief(cell)}' has a '{mark}', but line {earlier.Line} has '{earlier.Mark}' "
                        + "as its decimal mark. Use one throughout, and no thousands separator."
                );
            }

            return;
        }

        // Semicolons go with decimal commas, and other separators with decimal points.
        // The other mark may group thousands.
        char usualMark = separator == ';' ? ',' : '.';
        double ifGrouped = 1000 * value;
        if (mark != usualMark && Grouped().IsMatch(cell) && limit.Holds(ifGrouped))
        {
            string readings = FormattableString.Invariant($"{value} or {ifGrouped:F0}");
            throw file.Refuse(
                $"the {limit.Name} '{cell}' may be {readings}. Write {cell}0 for the first, or leave out the '{mark}'."
            );
        }

        decimalMark = (mark, file.Line);
    }
}
