namespace SisrPhase.Model;

/// <summary>Suggests the name that was probably meant.</summary>
public static class Spelling
{
    // A valid name with something added is a likely meaning, however many edits away it is.
    private const int PrefixBonus = 9;

    /// <summary>Says that a name of this kind is unknown, and which valid one is nearest.</summary>
    public static string Unknown(string kind, string name, IEnumerable<string> valid)
    {
        string typed = Quote.Brief(name);
        string? nearest = valid.MinBy(known => Distance(typed, known));
        string hint = nearest is null ? "There is none." : $"The nearest valid one is '{nearest}'.";
        return $"Unknown {kind} '{typed}'. {hint}";
    }

    private static int Distance(string typed, string known)
    {
        int edits = Edits(typed.ToLowerInvariant(), known.ToLowerInvariant());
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
