using System.Globalization;
using SisrPhase.Model;
using static System.FormattableString;

namespace SisrPhase.Equations;

/// <summary>Tells what each statement of a file declares.</summary>
internal sealed class OdeReader
{
    private readonly Declarations found = new();

    public static Declarations Read(string text, string file)
    {
        var reader = new OdeReader();
        List<SourceSpan> statements = Statements.Of(text, file, reader.found.Warnings);
        Unsupported.RefuseOldFormat(statements);
        foreach (SourceSpan statement in OdeArrays.Expand(statements))
        {
            Unsupported.RefuseIn(statement);
            reader.Read(statement);
        }

        reader.PromoteSetParameters();
        return reader.found;
    }

    // Commas or spaces separate the items, and a name with no value is 0.
    private IEnumerable<Definition> Items(Scanner scanner)
    {
        while (!scanner.AtEnd)
        {
            if (scanner.Take(",") || scanner.Take(";"))
            {
                continue;
            }

            if (char.IsAsciiDigit(scanner.Next) && !scanner.SeesDeclaredName)
            {
                throw scanner.Place.Refuse("Expected a name, but found a number. Write decimals with a point.");
            }

            Word name = scanner.DeclaredName();
            if (scanner.Take("(0)"))
            {
                scanner.Expect("=");
                Value(scanner);
                found.Warnings.Add(
                    name.Place.Warn(
                        WarningCode.OdeSkipped,
                        $"In a list, XPPAUT does not take this as the initial value of {name.Quoted}, nor do we.",
                        $"Put it on a line of its own."
                    )
                );
                continue;
            }

            yield return new Definition(
                name,
                scanner.Take("=") ? Value(scanner) : SourceSpan.Generated("0", name.Place)
            );
        }
    }

    private static SourceSpan Value(Scanner scanner) => scanner.Until(",; ");

    private static Definition Assignment(Scanner scanner, string stops = "")
    {
        Word name = scanner.DeclaredName();
        scanner.Expect("=");
        return new Definition(name, scanner.Until(stops));
    }

    private static Global ReadGlobal(Scanner scanner, SourceSpan statement)
    {
        SourceSpan sign = scanner.Until(" {");
        if (sign.Text is not ("1" or "+1" or "-1" or "0"))
        {
            throw sign.Start.Refuse("global needs a sign of 1, -1 or 0, as in global 1 v-30 {v=-65}.");
        }

        bool isBraced = scanner.Take("{");
        SourceSpan condition = scanner.Until("{}");
        if (isBraced)
        {
            scanner.Expect("}");
        }

        scanner.Expect("{");
        List<Definition> assignments = [];
        while (!scanner.Take("}"))
        {
            if (!scanner.Take(";"))
            {
                assignments.Add(scanner.AtEnd ? throw scanner.Unexpected("'}'") : Assignment(scanner, ";}"));
            }
        }

        return scanner.AtEnd
            ? new Global(int.Parse(sign.Text, CultureInfo.InvariantCulture), condition, [.. assignments], statement)
            : throw scanner.Unexpected("the end of the line");
    }

    private void Read(SourceSpan statement)
    {
        var scanner = new Scanner(statement);
        if (scanner.Take("@"))
        {
            ReadOptions(scanner);
        }
        else if (scanner.Take("!"))
        {
            found.DerivedParameters.Add(Assignment(scanner));
        }
        else if (IsStray(statement))
        {
            Skip(statement);
        }
        else if (scanner.TakeKeyword() is { } keyword)
        {
            ReadKeyword(keyword, scanner, statement);
        }
        else
        {
            ReadEquation(scanner.DeclaredName(), scanner);
        }
    }

    // A heading that lacks its #, or a rule. Only a few keywords need no equals sign.
    private static bool IsStray(SourceSpan statement)
    {
        string? first = new Scanner(statement).TakeName()?.Key;
        bool isList = first is ['p' or 'n' or 'w', ..] or ['o', 'p', ..] && statement.Text.Contains(' ');
        bool isKeyword =
            first is ['b', ..] or ['s', 'e', ..] or ['o', 'n', ..] or ['t', 'a', 'b', ..] or "global"
            || Unsupported.Keyword(first ?? "") is not null;
        return !statement.Text.Contains('=') && !statement.Text.Contains('\'') && !isList && !isKeyword;
    }

    private void Skip(SourceSpan statement) =>
        found.Warnings.Add(
            statement.Start.Warn(
                WarningCode.OdeSkipped,
                $"'{Quote.Brief(statement.Text)}' declares nothing, and is skipped.",
                $"If it is a comment, begin it with #."
            )
        );

    // A parameter that a global sets is a variable that changes only then.
    private void PromoteSetParameters()
    {
        HashSet<string> targets =
        [
            .. found.Globals.SelectMany(global => global.Assignments).Select(one => one.Name.Key),
        ];
        foreach ((Word name, double value) in found.Parameters.Where(parameter => targets.Contains(parameter.Name.Key)))
        {
            found.Rates.Add(new Definition(name, SourceSpan.Generated("0", name.Place)));
            found.Starts.Add(new Definition(name, SourceSpan.Generated(Invariant($"{value:R}"), name.Place)));
        }

        found.HasSetParameters = found.Parameters.RemoveAll(parameter => targets.Contains(parameter.Name.Key)) > 0;
    }

    private void ReadTable(Scanner scanner)
    {
        Word name = scanner.DeclaredName();
        if (!scanner.Take("%"))
        {
            throw scanner.Place.Refuse(
                "A table from another file is not supported, as a file opens nothing. Give it by a formula."
            );
        }

        double Number() => ListValue.Read(scanner.Until(" "), found.Warnings);

        (double points, double low, double high) = (Number(), Number(), Number());
        found.Tables.Add(
            points is >= 2 and <= 1e9 && high > low
                ? new Lookup(name, (int)points, low, high, scanner.Rest())
                : throw name.Place.Refuse(
                    "A table needs 2 points or more and a rising range, as in table f % 11 0 1 t^2."
                )
        );
    }

    private void ReadOptions(Scanner scanner)
    {
        while (!scanner.AtEnd)
        {
            Place place = scanner.Place;
            var name = new Word(scanner.Until("=, ").Text, place);
            if (scanner.Take("="))
            {
                found.Options.Set(name, Value(scanner), found.Warnings);
            }

            scanner.Take(",");
        }
    }

    // As in XPPAUT, the first letter or two decide.
    private void ReadKeyword(Word keyword, Scanner scanner, SourceSpan statement)
    {
        Setting Numbered(Definition item) => new(item.Name, ListValue.Read(item.Formula, found.Warnings));

        switch (keyword.Key)
        {
            case ['p', ..]:
                found.Parameters.AddRange(Items(scanner).Select(Numbered));
                break;
            case ['n', ..]:
                found.Numbers.AddRange(Items(scanner).Select(Numbered));
                break;
            case ['i', ..]:
                found.Starts.AddRange(Items(scanner).Select(AsPlainNumber));
                break;
            case ['w', ..]:
                found.Wieners.AddRange(Items(scanner).Select(item => item.Name));
                break;
            case ['t', 'a', 'b', ..]:
                ReadTable(scanner);
                break;
            case ['a', 'u', ..] or "a":
                ReadOutput(scanner);
                break;
            case ['g', ..] when keyword.Key is not "group":
                found.Globals.Add(ReadGlobal(scanner, statement));
                break;
            case ['b', ..] or ['s', 'e', ..] or ['o', 'n', ..]:
                // Boundary conditions, named sets and the choice of output do not change the equations.
                break;
            case ['o', 'p', ..]:
                found.Warnings.Add(
                    keyword.Place.Warn(
                        WarningCode.OdeSkipped,
                        "The file of options that this line names is not read, as a file opens nothing.",
                        $"If it sets dt or total, put those on an @ line."
                    )
                );
                break;
            case var other when Unsupported.Keyword(other) is { } cause:
                throw keyword.Place.Refuse(cause);
            default:
                string[] known = ["par", "number", "init", "wiener", "aux", "global", "table", "set", "only", "bdry"];
                string remark =
                    $"{Spelling.Unknown("keyword", keyword.Text, known)} The line is skipped, as in XPPAUT.";
                found.Warnings.Add(
                    keyword.Place.Warn(WarningCode.OdeSkipped, remark, $"If it is a comment, begin it with #.")
                );
                break;
        }
    }

    // The name of an output is only a label, and may hold any sign.
    private void ReadOutput(Scanner scanner)
    {
        SourceSpan label = scanner.Until("=").Trim();
        scanner.Expect("=");
        found.Outputs.Add(new Definition(new Word(label.Text, label.Start), scanner.Rest()));
    }

    private void ReadEquation(Word name, Scanner scanner)
    {
        if (scanner.Take("'"))
        {
            scanner.Expect("=");
            found.Rates.Add(new Definition(name, scanner.Rest()));
        }
        else if (name.Key is ['d', _, ..] && scanner.Take("/"))
        {
            scanner.Expect("dt");
            scanner.Expect("=");
            found.Rates.Add(new Definition(name with { Text = name.Text[1..] }, scanner.Rest()));
        }
        else if (scanner.Take("("))
        {
            ReadFunctionOrStart(name, scanner);
        }
        else if (scanner.Take("="))
        {
            found.Quantities.Add(new Definition(name, scanner.Rest()));
        }
        else
        {
            throw scanner.Unexpected($"an equation such as {Quote.Brief(name.Text)}'=… or {Quote.Brief(name.Text)}=…");
        }
    }

    private void ReadFunctionOrStart(Word name, Scanner scanner)
    {
        List<Word> arguments = [];
        if (!scanner.Take("0"))
        {
            do
            {
                arguments.Add(scanner.Name());
            } while (scanner.Take(","));
        }

        scanner.Expect(")");
        scanner.Expect("=");
        var definition = new Definition(name, scanner.Rest(), [.. arguments]);
        if (arguments.Count > 0)
        {
            found.Functions.Add(definition);
            return;
        }

        bool isFormula = definition.Formula.IsOfArray || !ListValue.StartsWithNumber(definition.Formula);
        found.Starts.Add(isFormula ? definition : AsPlainNumber(definition));
    }

    private Definition AsPlainNumber(Definition item)
    {
        double value = ListValue.Read(item.Formula, found.Warnings);
        return item with { Formula = SourceSpan.Generated(Invariant($"{value:R}"), item.Formula.Start) };
    }
}
