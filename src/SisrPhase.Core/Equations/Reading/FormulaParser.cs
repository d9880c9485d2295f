using SisrPhase.Model;

namespace SisrPhase.Equations;

/// <summary>
/// Reads a formula with XPPAUT's precedence: + − |, then * / &amp;, then a sign, then ^ and the comparisons, each from
/// the left. Where that differs from the usual reading of a comparison, &amp; or |, it warns.
/// </summary>
internal sealed class FormulaParser(Scanner scanner, SymbolTable names, Dictionary<string, Term> locals)
{
    private const string SumIndex = "i'";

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

    // An operand that usually binds more loosely than its operation may not mean what it says.
    private Part Combine(Binding binding, Place place, Term result, params ReadOnlySpan<Part> operands)
    {
        foreach (Part operand in operands)
        {
            if (operand.Binding < binding)
            {
                names.Warn(
                    operand.Place.Warn(
                        WarningCode.OdePrecedence,
                        "As in XPPAUT, comparisons bind as tightly as ^, & as * and | as +, "
                            + "which is not the usual reading here.",
                        $"Add brackets, as in (a-b)>c or a*(b>c)."
                    )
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

        if (scanner.TakeAny(names.OddNames) is { } odd)
        {
            return names.ValueOf(odd);
        }

        if (locals.TryGetValue(SumIndex, out Term? index) && scanner.Take(SumIndex))
        {
            return index;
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

        if (name.Key == "ran" && names.Draws is { } draws && Arguments() is [var most])
        {
            names.Warn(
                name.Place.Warn(
                    WarningCode.OdeRandomStart,
                    "Initial values with ran are drawn once, by a fixed seed, "
                        + "and are not those that XPPAUT draws.",
                    $"Write numbers if they matter."
                )
            );
            return draws.NextDouble() * most;
        }

        if (Unsupported.Function(name.Key) is { } cause)
        {
            throw name.Place.Refuse(cause);
        }

        return name.Key switch
        {
            "if" => Choice(),
            "sum" when !names.Declares(name) => Series(name),
            "shift" or "ishift" when !names.Declares(name) => Shifted(name),
            _ => names.Call(name, Arguments()),
        };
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

    // sum(first,last)of(formula), which is read again for each value of i'.
    private Term Series(Word sum)
    {
        int[] ends = [.. Arguments().Select(end => names.WholeNumber(end, sum))];
        if (ends is not [int first, int last])
        {
            throw sum.Place.Refuse("sum needs its first and last index, as in sum(0,2)of(shift(x0,i')).");
        }

        scanner.Expect("of");
        SourceSpan body = scanner.Bracketed();
        Term total = 0;
        for (int index = first; index <= last; index++)
        {
            total += Parse(body, names, new(locals) { [SumIndex] = index });
        }

        return total;
    }

    private Term Shifted(Word shift)
    {
        scanner.Expect("(");
        Word origin = scanner.DeclaredName();
        scanner.Expect(",");
        int places = names.WholeNumber(Sum().Term, shift);
        scanner.Expect(")");
        return names.Shifted(origin, places);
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
