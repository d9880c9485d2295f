namespace SisrPhase.Equations;

/// <summary>
/// Reads a formula with XPPAUT's precedence: + − |, then * / &amp;, then a sign, then ^ and the comparisons, each from
/// the left. Where that differs from the usual reading of a comparison, &amp; or |, it asks for brackets.
/// </summary>
internal sealed class FormulaParser(Scanner scanner, SymbolTable names, Dictionary<string, Term> locals)
{
    private static readonly string[] Comparisons = ["<=", ">=", "==", "!=", "<", ">"];

    /// <summary>
    /// The outermost operation of an unbracketed subexpression, from the loosest to the tightest in the usual
    /// precedence.
    /// </summary>
    private enum Binding
    {
        Or,
        And,
        Comparison,
        Arithmetic,
    }

    /// <summary>The locals are the arguments of the function that is being read. They hide the file's names.</summary>
    public static Term Parse(SourceSpan formula, SymbolTable names, Dictionary<string, Term> locals)
    {
        var scanner = new Scanner(formula);
        Term term = new FormulaParser(scanner, names, locals).Sum().Term;
        return scanner.AtEnd ? term : throw scanner.Unexpected("an operator or the end of the formula");
    }

    // An operand that usually binds more loosely than its operation is ambiguous, and is refused.
    private static Part Combine(Binding binding, Place place, Term result, params ReadOnlySpan<Part> operands)
    {
        foreach (Part operand in operands)
        {
            if (operand.Binding < binding)
            {
                throw operand.Place.Refuse(
                    "XPPAUT binds comparisons as tightly as ^, & as * and | as +, which is not the usual reading here. "
                        + "Add brackets, as in (a-b)>c or a*(b>c)."
                );
            }
        }

        return new Part(result, binding, place);
    }

    private static Term Compare(string sign, Term left, Term right) =>
        sign switch
        {
            "<" => Term.Less(left, right),
            ">" => Term.Less(right, left),
            "<=" => Term.AtMost(left, right),
            ">=" => Term.AtMost(right, left),
            "==" => Term.Same(left, right),
            _ => 1 - Term.Same(left, right),
        };

    private Part Sum()
    {
        Part left = Product();
        while (Operator("+", "-", "|") is ({ } sign, var place))
        {
            Part right = Product();
            left = sign switch
            {
                "+" => Combine(Binding.Arithmetic, place, left.Term + right.Term, left, right),
                "-" => Combine(Binding.Arithmetic, place, left.Term - right.Term, left, right),
                _ => Combine(Binding.Or, place, 1 - (Term.Not(left.Term) * Term.Not(right.Term))),
            };
        }

        return left;
    }

    private Part Product()
    {
        Part left = Signed(Power);
        while (Operator("*", "/", "&") is ({ } sign, var place))
        {
            Part right = Signed(Power);
            left = sign switch
            {
                "*" => Combine(Binding.Arithmetic, place, left.Term * right.Term, left, right),
                "/" => Combine(Binding.Arithmetic, place, left.Term / right.Term, left, right),
                _ => Combine(Binding.And, place, (1 - Term.Not(left.Term)) * (1 - Term.Not(right.Term))),
            };
        }

        return left;
    }

    private Part Signed(Func<Part> unsigned)
    {
        if (Operator("-", "+") is not ({ } sign, var place))
        {
            return unsigned();
        }

        Part operand = names.WithinLimits(place, () => Signed(unsigned));
        return sign == "+" ? operand : Combine(Binding.Arithmetic, place, -operand.Term, operand);
    }

    private Part Power()
    {
        Part left = Operand();
        while (Operator(["^", "**", .. Comparisons]) is ({ } sign, var place))
        {
            Part right = Signed(Operand);
            left = sign is "^" or "**"
                ? Combine(Binding.Arithmetic, place, Term.Power(left.Term, right.Term), left)
                : Combine(Binding.Comparison, place, Compare(sign, left.Term, right.Term));
        }

        return left;
    }

    private Part Operand()
    {
        Place place = scanner.Place;
        return new Part(names.WithinLimits(place, Value), Binding.Arithmetic, place);
    }

    private Term Value()
    {
        if (scanner.Sees("("))
        {
            return Bracketed();
        }

        if (scanner.TakeNumber() is { } number)
        {
            return number;
        }

        Word name = scanner.TakeName() ?? throw scanner.Unexpected("a number, a name or '('");
        if (!scanner.Sees("("))
        {
            return locals.GetValueOrDefault(name.Key) ?? names.ValueOf(name);
        }

        if (Unsupported.Function(name.Key) is { } cause)
        {
            throw name.Place.Refuse(cause);
        }

        return name.Key == "if" ? Choice() : names.Call(name, Arguments());
    }

    private Term Bracketed()
    {
        scanner.Expect("(");
        Term inside = Sum().Term;
        scanner.Expect(")");
        return inside;
    }

    private Term Choice()
    {
        Term condition = Bracketed();
        scanner.Expect("then");
        Term ifTrue = Bracketed();
        scanner.Expect("else");
        return Term.Choose(condition, ifTrue, Bracketed());
    }

    private Term[] Arguments()
    {
        scanner.Expect("(");
        List<Term> arguments = [];
        do
        {
            arguments.Add(Sum().Term);
        } while (scanner.Take(","));

        scanner.Expect(")");
        return [.. arguments];
    }

    private (string? Sign, Place Place) Operator(params string[] signs)
    {
        Place place = scanner.Place;
        return (signs.FirstOrDefault(scanner.Take), place);
    }

    private readonly record struct Part(Term Term, Binding Binding, Place Place);
}
