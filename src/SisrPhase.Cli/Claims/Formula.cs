using System.Globalization;
using System.Text.RegularExpressions;
using SisrPhase.Cli.Text;
using SisrPhase.Model;
using Term = System.Func<System.Func<string, double>, double>;

namespace SisrPhase.Cli.Claims;

/// <summary>Arithmetic on measured quantities, such as abs(figure1.y_l - figure1.peak_l).</summary>
internal sealed partial class Formula
{
    // This also bounds the depth of the parser's recursion.
    private const int MostCharacters = 500;

    private readonly Term term;

    private Formula(string text, string[] names, Term term) => (Text, Names, this.term) = (text, names, term);

    public string Text { get; }

    /// <summary>The quantities that it reads.</summary>
    public IReadOnlyList<string> Names { get; }

    public static Formula Parse(string text)
    {
        string[] tokens = text.Length <= MostCharacters
            ? [.. Token().Matches(text).Select(match => match.Value)]
            : throw new UsageException($"a formula may have at most {MostCharacters} characters.");
        return new Formula(text, [.. tokens.Where(IsName).Distinct()], new Parser(text, new Queue<string>(tokens)).Whole());
    }

    /// <summary>The difference as one formula, so that the error of a quantity on both sides is counted once.</summary>
    public Formula Minus(Formula other) => new($"{Text} - ({other.Text})", [.. Names.Union(other.Names)], read => term(read) - other.term(read));

    /// <summary>
    /// Null if a quantity has no value or the result is not finite. Quantities count as independent. Each is moved across
    /// the whole statistical allowance, not differentiated, so that a corner of abs() cannot hide its error.
    /// </summary>
    public Estimate? Evaluate(Quantities quantities)
    {
        Dictionary<string, Estimate> inputs = Names.ToDictionary(name => name, name => quantities[name] ?? new Estimate(double.NaN, null));
        double value = term(name => inputs[name].Value);
        double Change(string moved, double errors) =>
            Math.Abs((term(name => inputs[name].Value + (name == moved ? errors * inputs[name].StandardError!.Value : 0)) - value) / errors);

        double[] changes = [.. Names.Where(name => inputs[name].StandardError > 0).Select(name => Math.Max(Change(name, Claim.Errors), Change(name, -Claim.Errors)))];
        double error = changes.Aggregate(0.0, double.Hypot);
        return double.IsFinite(value + error) ? new Estimate(value, changes.Length > 0 ? error : null) : null;
    }

    private static bool IsName(string token) => char.IsAsciiLetter(token[0]) && token != "abs";

    [GeneratedRegex(@"[A-Za-z][A-Za-z0-9_.]*|[0-9.]+([eE][-+]?[0-9]+)?|\S")]
    private static partial Regex Token();

    private sealed class Parser(string text, Queue<string> tokens)
    {
        public Term Whole() => Sum() is var whole && tokens.Count == 0 ? whole : throw Unexpected();

        private Term Sum() => Chain(Product, "+", (a, b) => a + b, "-", (a, b) => a - b);

        private Term Product() => Chain(Factor, "*", (a, b) => a * b, "/", (a, b) => a / b);

        private Term Chain(Func<Term> operand, string sign, Func<double, double, double> operation, string inverseSign, Func<double, double, double> inverse)
        {
            Term result = operand();
            while ((Take(sign) ? operation : Take(inverseSign) ? inverse : null) is { } apply)
            {
                (Term left, Term right) = (result, operand());
                result = read => apply(left(read), right(read));
            }

            return result;
        }

        private Term Factor()
        {
            if (Take("-"))
            {
                Term negated = Factor();
                return read => -negated(read);
            }

            bool absolute = Take("abs");
            if (Take("("))
            {
                Term inner = Sum();
                return !Take(")") ? throw Unexpected() : absolute ? read => Math.Abs(inner(read)) : inner;
            }

            double number = 0;
            if (absolute || !tokens.TryPeek(out string? token) || !(IsName(token) || double.TryParse(token, NumberStyles.Float, CultureInfo.InvariantCulture, out number)))
            {
                throw Unexpected();
            }

            tokens.Dequeue();
            return IsName(token) ? read => read(token) : _ => number;
        }

        private bool Take(string token) => tokens.TryPeek(out string? next) && next == token && tokens.TryDequeue(out _);

        private UsageException Unexpected() => new(
            $"the formula '{Quote.Short(text)}' {(tokens.TryPeek(out string? token) ? $"has an unexpected '{Quote.Short(token)}'" : "ends too early")}. Use quantities, numbers, + - * / ( ) and abs().");
    }
}
