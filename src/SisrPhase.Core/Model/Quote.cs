namespace SisrPhase.Model;

/// <summary>Users' text as a message may repeat it.</summary>
public static class Quote
{
    private const int MostCharacters = 60;

    /// <summary>Its start, with no control character to garble a terminal.</summary>
    public static string Brief(string text)
    {
        string start = string.Concat(text.Take(MostCharacters).Select(letter => char.IsControl(letter) ? '?' : letter));
        return text.Length > MostCharacters ? start + "..." : start;
    }
}
