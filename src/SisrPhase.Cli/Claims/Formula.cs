using System.Text.RegularExpressions;
using SisrPhase.Cli.Tables;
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

    private Formula(string text, string[] names, Term term)
    {
        Text = text;
        Names = names;
        this.term = term;
    }

    public string Text { get; }

    /// <summary>The names of the quantities in the formula.</summary>
    public IReadOnlyList<string> Names { get; }

    public static Formula Parse(string text)
    {
        if (text.Length > MostCharacters)
        {
            throw new UsageException($"a formula may have at most {MostCharacters} characters.");
        }

        string[] tokens = [.. Token().Matches(text).Select(match => match.Value)];
        string[] names = [.. tokens.Where(IsName).Distinct()];
        var parser = new Parser(text, new Queue<string>(tokens));
        return new Formula(text, names, parser.Whole());
    }

    /// <summary>The difference as one formula, so that the error of a quantity on both sides is counted once.</summary>
    public Formula Minus(Formula other) =>
        new($"{Text} - ({other.Text})", [.. Names.Union(other.Names)], read => term(read) - other.term(read));

    /// <summary>
    /// Null if a quantity has no value or the result is not finite. Quantities count as independent. Each is moved
    /// across the whole statistical allowance, not differentiated, so that a corner of abs() cannot hide its error.
    /// </summary>
    public Estimate? Evaluate(Quantities quantities)
    {
        Dictionary<string, Estimate> inputs = Names.ToDictionary(
            name => name,
            name => quantities[name] ?? new Estimate(double.NaN, null)
        );
        double value = term(name => inputs[name].Value);

        double ChangePerError(string moved, double errors)
        {
            double shift = errors * inputs[moved].StandardError!.Value;
            double shifted = term(name => name == moved ? inputs[name].Value + shift : inputs[name].Value);
            return Math.Abs((shifted - value) / errors);
        }

        string[] uncertain = [.. Names.Where(name => inputs[name].StandardError > 0)];
        double error = 0;
        foreach (string name in uncertain)
        {
            double change = Math.Max(ChangePerError(name, Claim.Errors), ChangePerError(name, -Claim.Errors));
            error = double.Hypot(error, change);
        }

        if (!double.IsFinite(value + error))
        {
            return null;
        }

        return new Estimate(value, uncertain.Length > 0 ? error : null);
    }

    private static bool IsName(string token) => char.IsAsciiLetter(token[0]) && token != "abs";

    [GeneratedRegex(@"[A-Za-z][A-Za-z0-9_.]*|[0-9.]+([eE][-+]?[0-9]+)?|\S")]
    private static partial Regex Token();

    private sealed class Parser(string text, Queue<string> tokens)
    {
        private string? Next => tokens.TryPeek(out string? token) ? token : null;

        public Term Whole()
        {
            Term whole = Sum();
            return tokens.Count == 0 ? whole : throw Unexpected();
        }

        private Term Sum()
        {
            Term sum = Product();
            while (Next is "+" or "-")
            {
                sum = Combine(sum, tokens.Dequeue(), Product());
            }

            return sum;
        }

        private Term Product()
        {
            Term product = Factor();
            while (Next is "*" or "/")
            {
                product = Combine(product, tokens.Dequeue(), Factor());
            }

            return product;
        }

        private Term Factor()
        {
            if (Take("-"))
            {
                Term negated = Factor();
                return read => -negated(read);
            }

            if (Take("abs"))
            {
                Term inner = Bracketed();
                return read => Math.Abs(inner(read));
            }

            return Next == "(" ? Bracketed() : NameOrNumber();
        }

        private Term Bracketed()
        {
            Expect("(");
            Term inner = Sum();
            Expect(")");
            return inner;
        }

        private Term NameOrNumber()
        {
            string token = Next ?? throw Unexpected();
            double number = Csv.Number(token);
            if (!IsName(token) && double.IsNaN(number))
            {
                throw Unexpected();
            }

            tokens.Dequeue();
            return IsName(token) ? read => read(token) : _ => number;
        }

        private static Term Combine(Term left, string sign, Term right) =>
            sign switch
            {
                "+" => read => left(read) + right(read),
                "-" => read => left(read) - right(read),
                "*" => read => left(read) * right(read),
                _ => read => left(read) / right(read),
            };

        private bool Take(string token) => Next == token && tokens.TryDequeue(out _);

        private void Expect(string token)
        {
            if (!Take(token))
            {
                throw Unexpected();
            }
        }

        private UsageException Unexpected()
        {
            string problem = Next is null ? "ends too early" : $"has an unexpected '{Quote.Brief(Next)}'";
            return new UsageException(
                $"the formula '{Quote.Brief(text)}' {problem}. Use quantities, numbers, + - * / ( ) and abs()."
            );
        }
    }
}
