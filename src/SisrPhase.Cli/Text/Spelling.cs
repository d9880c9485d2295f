namespace SisrPhase.Cli.Text;

/// <summary>Suggests the name that was probably meant.</summary>
internal static class Spelling
{
    // A valid name with something added is a likely meaning, however many edits away it is.
    private const int PrefixBonus = 9;

    public static string Unknown(string kind, string name, IEnumerable<string> valid)
    {
        string typed = Quote.Short(name);
        string? nearest = valid.MinBy(known => Distance(typed, known));
        return $"Unknown {kind} '{typed}'. The nearest valid one is '{nearest}'.";
    }

    private static int Distance(string typed, string known)
    {
        int edits = Edits(typed.ToLowerInvariant(), known);
        bool isPrefix = known.Length > 1 && typed.StartsWith(known, StringComparison.OrdinalIgnoreCase);
        return isPrefix ? edits - PrefixBonus : edits;
    }

    // Levenshtein's distance, one row of its table at a time.
    private static int Edits(string from, string to)
    {
        int[] row = [.. Enumerable.Range(0, to.Length + 1)];
        foreach (char letter in from)
        {
            int diagonal = row[0];
            row[0]++;
            for (int j = 1; j <= to.Length; j++)
            {
                int byReplacing = letter == to[j - 1] ? diagonal : diagonal + 1;
                int byInsertingOrDeleting = Math.Min(row[j], row[j - 1]) + 1;
                diagonal = row[j];
                row[j] = Math.Min(byReplacing, byInsertingOrDeleting);
            }
        }

        return row[^1];
    }
}
