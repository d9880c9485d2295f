using SisrPhase.Model;
using static System.FormattableString;

namespace SisrPhase.Equations;

/// <summary>A number in a list. XPPAUT reads it up to the first character that is no part of a number.</summary>
internal static class ListValue
{
    public static bool StartsWithNumber(SourceSpan text) => Prefix(new Scanner(text)) is not null;

    /// <summary>
    /// Reads the value that XPPAUT would, so that a model gives the same results, and warns if text is left over.
    /// </summary>
    public static double Read(SourceSpan text, List<Warning> warnings)
    {
        var scanner = new Scanner(text);
        if (Prefix(scanner) is not { } value)
        {
            string found = Quote.Brief(text.Text);
            if (new Scanner(text).TakeName() is null)
            {
                throw text.Start.Refuse(
                    $"Expected a number, but found '{found}'. A formula needs a line such as !a=2*b."
                );
            }

            warnings.Add(
                text.Start.Warn(
                    WarningCode.OdePartialNumber,
                    $"'{found}' is read as 0, as XPPAUT reads it.",
                    $"Write a number, or a formula on a line such as !a=2*b or x(0)=b."
                )
            );
            return 0;
        }

        if (!scanner.AtEnd)
        {
            string reading = Invariant($"'{Quote.Brief(text.Text)}' is read as {value}, as XPPAUT reads it.");
            warnings.Add(
                text.Start.Warn(
                    WarningCode.OdePartialNumber,
                    reading,
                    $"Write a plain number, or a formula on a line such as !a=1/2."
                )
            );
        }

        return value;
    }

    private static double? Prefix(Scanner scanner)
    {
        scanner.Take("+");
        return scanner.Take("-") ? -scanner.TakeNumber() : scanner.TakeNumber();
    }
}
