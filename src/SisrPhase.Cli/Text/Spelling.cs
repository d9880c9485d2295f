using MathNet.Numerics;

namespace SisrPhase.Cli.Text;

/// <summary>Suggests the name that was probably meant.</summary>
internal static class Spelling
{
    public static string Unknown(string kind, string name, IEnumerable<string> valid)
    {
        string typed = Quote.Short(name);
        return $"Unknown {kind} '{typed}'. The nearest valid one is '{valid.MinBy(known => Edits(typed.ToLowerInvariant(), known) - (typed.StartsWith(known, StringComparison.OrdinalIgnoreCase) && known.Length > 1 ? 9 : 0))}'.";
    }

    // Levenshtein's distance.
    private static double Edits(string from, string to)
    {
        double[] row = Generate.LinearRange(0, to.Length);
        foreach (char letter in from)
        {
            double diagonal = row[0]++;
            for (int j = 1; j <= to.Length; j++)
            {
                (diagonal, row[j]) = (row[j], Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (letter == to[j - 1] ? 0 : 1)));
            }
        }

        return row[^1];
    }
}
