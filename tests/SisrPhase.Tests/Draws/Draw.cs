namespace SisrPhase.Tests.Draws;

/// <summary>A command as a user might type it, and the exact values of the keys that it reports.</summary>
internal sealed record Draw(string[] Arguments, Exact[] Keys)
{
    /// <summary>Codes that are themselves the right answer, as <c>not_locked</c> is outside the tongue.</summary>
    public string[] DueWarnings { get; init; } = [];

    /// <summary>For a shell, with each line of a file ended by a semicolon.</summary>
    public string Command => string.Join(' ', Arguments.Select(word => $"\"{word.ReplaceLineEndings("; ")}\""));

    public Tool Run() => Tool.Run([.. Arguments, "--json"]);
}

/// <summary>The exact value of a key. True is 1, and false is 0.</summary>
/// <param name="Key">Its standard error, if it has one, is the key with <c>_se</c>.</param>
/// <param name="Value">The truth.</param>
/// <param name="Tolerance">What the manual allows beyond the stated errors, in the key's own units.</param>
internal sealed record Exact(string Key, double Value, double Tolerance = 0)
{
    /// <summary>Whether whole turns make no difference.</summary>
    public bool IsAngle { get; init; }

    /// <summary>Whether the method cannot resolve it, so that a wide error is the right answer.</summary>
    public bool IsWideErrorDue { get; init; }

    public static Exact Within(double share, string key, double value) => new(key, value, share * Math.Abs(value));

    public static Exact Flag(string key, bool value) => new(key, value ? 1 : 0);
}

/// <summary>One kind of problem. It returns null to discard its parameters, and is then asked again.</summary>
internal sealed record Family(string Name, Func<Sampler, Draw?> Sample);

/// <summary>The problems that a verb is tried on.</summary>
/// <param name="Families">They take turns.</param>
/// <param name="Excuses">For each warning's code, the keys that its message puts in doubt.</param>
internal sealed record Generator(IReadOnlyList<Family> Families, IReadOnlyDictionary<string, string[]> Excuses)
{
    public Family FamilyOf(int index) => Families[index % Families.Count];

    /// <summary>Mild draws have short memories, and a dt and total near the usual.</summary>
    public Draw Generate(int seed, int index, bool mild = false)
    {
        var random = new Sampler(seed, index, round: index / Families.Count, mild);
        Draw? draw = null;
        while (draw is null)
        {
            draw = FamilyOf(index).Sample(random);
        }

        return draw;
    }
}
