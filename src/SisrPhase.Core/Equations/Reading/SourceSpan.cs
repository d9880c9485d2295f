namespace SisrPhase.Equations;

/// <summary>A piece of a file, in which each character still knows where it stood.</summary>
internal sealed class SourceSpan
{
    // The position of each character, and then the position where the span ends.
    private readonly Place[] places;

    private SourceSpan(string text, Place[] places)
    {
        Text = text;
        this.places = places;
    }

    public string Text { get; }

    public int Length => Text.Length;

    public Place Start => places[0];

    /// <summary>Whether it is one of the lines that an array stands for.</summary>
    public bool IsOfArray { get; private init; }

    public static SourceSpan OfLine(string text, string file, int line) =>
        new(text, [.. Enumerable.Range(1, text.Length + 1).Select(column => new Place(file, line, column))]);

    /// <summary>Generated text, such as an array's index, whose characters all have one position in the file.</summary>
    public static SourceSpan Generated(string text, Place place) =>
        new(text, [.. Enumerable.Repeat(place, text.Length + 1)]) { IsOfArray = true };

    public static SourceSpan Join(IReadOnlyList<SourceSpan> parts)
    {
        Place[] places = [.. parts.SelectMany(part => part.places[..^1]), parts[^1].places[^1]];
        return new SourceSpan(string.Concat(parts.Select(part => part.Text)), places)
        {
            IsOfArray = parts.Any(part => part.IsOfArray),
        };
    }

    public Place PlaceOf(int index) => places[index];

    public SourceSpan Slice(int start, int length) =>
        new(Text.Substring(start, length), places[start..(start + length + 1)]) { IsOfArray = IsOfArray };

    public SourceSpan Trim() => Slice(Length - Text.TrimStart().Length, Text.Trim().Length);
}
