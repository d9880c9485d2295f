using System.Text.RegularExpressions;

namespace SisrPhase.Equations;

/// <summary>What XPPAUT has and we do not. Each is refused by its name.</summary>
internal static partial class Unsupported
{
    private static readonly Dictionary<string, string> Functions = new()
    {
        ["delay"] = "delay makes this a delay equation, and delays are not supported.",
        ["del_shft"] = "del_shft makes this a delay equation, and delays are not supported.",
        ["ran"] = "ran is not supported, except in an initial value. Declare noise with wiener.",
        ["normal"] = "normal is not supported. Declare noise with wiener.",
        ["poisson"] = "poisson is not supported. Declare noise with wiener.",
        ["set"] = "set(…) is not supported. Assign to variables in a global.",
    };

    /// <summary>Why a function cannot be called, or null.</summary>
    public static string? Function(string name) => Functions.GetValueOrDefault(name);

    /// <summary>Why a line that starts with this keyword cannot be read, or null.</summary>
    public static string? Keyword(string keyword) =>
        keyword switch
        {
            ['m', 'a', 'r', ..] => "markov is not supported: there are no Markov variables.",
            ['v', 'o', 'l', 't', 'e', ..] or "v" or "vol" or "volt" =>
                "volterra is not supported: there are no integral equations.",
            ['s', 'p', 'e', ..] => "special is not supported. Write the sums out, or add them up in an array.",
            ['s', 'o', 'l', ..] => "solve is not supported: there are no algebraic equations.",
            ['e', 'x', 'p', ..] => "export is not supported: it calls a DLL, and a file runs nothing.",
            _ => null,
        };

    /// <summary>
    /// Refuses XPPAUT's old format. Such a file begins with its number of equations, and has none of the form x'=….
    /// </summary>
    public static void RefuseOldFormat(IReadOnlyList<SourceSpan> statements)
    {
        if (
            statements is [var first, ..]
            && Count().IsMatch(first.Text)
            && !statements.Any(statement => Rate().IsMatch(statement.Text))
        )
        {
            throw first.Start.Refuse(
                "A file that begins with its number of equations is in XPPAUT's old format, which is not supported. "
                    + "Write each equation as x'=…, the parameters after par, and the initial values after init."
            );
        }
    }

    /// <summary>Refuses the kinds of equation that have no keyword.</summary>
    public static void RefuseIn(SourceSpan statement)
    {
        void Refuse(Regex pattern, string cause)
        {
            if (pattern.Match(statement.Text) is { Success: true } found)
            {
                throw statement.PlaceOf(found.Index).Refuse(cause);
            }
        }

        Refuse(Algebraic(), "0=… is not supported: there are no algebraic equations.");
        Refuse(Map(), "x(t+1)=… makes this a map, and maps are not supported.");
        Refuse(Integral(), "int{…} makes this a Volterra equation, and integral equations are not supported.");
    }

    [GeneratedRegex("^[1-9][0-9]*( [^=]*)?$")]
    private static partial Regex Count();

    [GeneratedRegex("('|/ *dt) *=", RegexOptions.IgnoreCase)]
    private static partial Regex Rate();

    [GeneratedRegex("^0 *=")]
    private static partial Regex Algebraic();

    [GeneratedRegex(@"^\w+ *\( *t *\+ *1 *\) *=", RegexOptions.IgnoreCase)]
    private static partial Regex Map();

    [GeneratedRegex(@"\bint *[{\[]", RegexOptions.IgnoreCase)]
    private static partial Regex Integral();
}
