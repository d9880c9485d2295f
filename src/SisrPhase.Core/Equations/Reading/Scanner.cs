using System.Globalization;
using System.Text.RegularExpressions;
using SisrPhase.Model;

namespace SisrPhase.Equations;

/// <summary>A name as it was spelt, and where.</summary>
internal readonly record struct Word(string Text, Place Place)
{
    /// <summary>Names are the same in any letter case.</summary>
    public string Key => Text.ToLowerInvariant();

    public string Quoted => $"'{Quote.Brief(Text)}'";
}

/// <summary>
/// Takes names, numbers and signs from the front of a source span, and skips the spaces between them.
/// </summary>
internal sealed partial class Scanner(SourceSpan source)
{
    private int position;

    public bool AtEnd => Ahead.IsEmpty;

    /// <summary>The next character, or a space at the end.</summary>
    public char Next => AtEnd ? ' ' : Ahead[0];

    public Place Place => source.PlaceOf(source.Length - Ahead.Length);

    public bool SeesDeclaredName => LengthOf(DeclaredPattern()) > LengthOf(NumberPattern());

    private ReadOnlySpan<char> Ahead => source.Text.AsSpan(position).TrimStart();

    public bool Sees(string sign) => Ahead.StartsWith(sign, StringComparison.OrdinalIgnoreCase);

    public bool Take(string sign)
    {
        bool isThere = Sees(sign);
        if (isThere)
        {
            Cut(sign.Length);
        }

        return isThere;
    }

    public void Expect(string sign)
    {
        if (!Take(sign))
        {
            throw Unexpected($"'{sign}'");
        }
    }

    public Word? TakeName()
    {
        Place place = Place;
        int length = LengthOf(NamePattern());
        return length > 0 ? new Word(Cut(length).Text, place) : null;
    }

    public Word Name() => TakeName() ?? throw Unexpected("a name");

    /// <summary>A name where it is declared. XPPAUT also lets that start with a digit, or hold a slash.</summary>
    public Word DeclaredName()
    {
        Place place = Place;
        return SeesDeclaredName ? new Word(Cut(LengthOf(DeclaredPattern())).Text, place) : throw Unexpected("a name");
    }

    /// <summary>
    /// A first word that is not the left side of an equation. XPPAUT knows a keyword by its first letters, so any
    /// signs may follow those, as in par1-2.
    /// </summary>
    public Word? TakeKeyword()
    {
        Place place = Place;
        int length = LengthOf(KeywordPattern());
        return length > 0 ? new Word(Cut(length).Text, place) : null;
    }

    /// <summary>The first of these names that comes next and is not only the start of another.</summary>
    public Word? TakeAny(IEnumerable<string> names)
    {
        Place place = Place;
        bool IsWhole(string name) =>
            Sees(name)
            && (
                Ahead.Length == name.Length
                || !(char.IsAsciiLetterOrDigit(Ahead[name.Length]) || Ahead[name.Length] == '_')
            );
        return names.FirstOrDefault(IsWhole) is { } found ? new Word(Cut(found.Length).Text, place) : null;
    }

    /// <summary>A number without a sign.</summary>
    public double? TakeNumber()
    {
        int length = LengthOf(NumberPattern());
        if (length == 0)
        {
            return null;
        }

        SourceSpan digits = Cut(length);
        double value = double.Parse(digits.Text, CultureInfo.InvariantCulture);
        return double.IsFinite(value) ? value : throw digits.Start.Refuse("This number is too large.");
    }

    /// <summary>All up to the first of these characters, or to the end.</summary>
    public SourceSpan Until(string stops)
    {
        int length = Ahead.IndexOfAny(stops);
        return Cut(length < 0 ? Ahead.Length : length);
    }

    /// <summary>A bracket with all that is in it.</summary>
    public SourceSpan Bracketed()
    {
        int depth = 0;
        for (int length = 1; Sees("(") && length <= Ahead.Length; length++)
        {
            depth += Ahead[length - 1] switch
            {
                '(' => 1,
                ')' => -1,
                _ => 0,
            };
            if (depth == 0)
            {
                return Cut(length);
            }
        }

        throw Unexpected("a formula in brackets");
    }

    public SourceSpan Rest() => Cut(Ahead.Length);

    public OdeException Unexpected(string wanted)
    {
        if (AtEnd)
        {
            return Place.Refuse($"Expected {wanted}, but there is nothing more.");
        }

        string hint = char.IsAscii(Next)
            ? ""
            : $" It starts with U+{(int)Next:X4}, which is not plain ASCII: retype it.";
        return Place.Refuse($"Expected {wanted}, but found '{Quote.Brief(Ahead.ToString())}'.{hint}");
    }

    [GeneratedRegex("^[A-Za-z_][A-Za-z0-9_]*")]
    private static partial Regex NamePattern();

    [GeneratedRegex(@"^[A-Za-z0-9_]+(/(?!dt\b)[A-Za-z0-9_]+)*", RegexOptions.IgnoreCase)]
    private static partial Regex DeclaredPattern();

    [GeneratedRegex(@"^[A-Za-z0-9_][!-~-[='(]]*(?=\s+[^\s='(/])")]
    private static partial Regex KeywordPattern();

    [GeneratedRegex(@"^([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")]
    private static partial Regex NumberPattern();

    private int LengthOf(Regex pattern)
    {
        var matches = pattern.EnumerateMatches(Ahead);
        return matches.MoveNext() ? matches.Current.Length : 0;
    }

    private SourceSpan Cut(int length)
    {
        int start = source.Length - Ahead.Length;
        position = start + length;
        return source.Slice(start, length);
    }
}
