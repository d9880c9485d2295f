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
        foreach (SourceSpan statement in OdeArrays.Expand(Statements.Of(text, file, reader.found.Warnings)))
        {
            Unsupported.RefuseIn(statement);
            reader.Read(statement);
        }

        return reader.found;
    }

    // Commas or spaces separate the items, and a name with no value is 0.
    private static IEnumerable<Definition> Items(Scanner scanner)
    {
        while (!scanner.AtEnd)
        {
            if (scanner.Take(",") || scanner.Take(";"))
            {
                continue;
            }

            if (char.IsAsciiDigit(scanner.Next))
            {
                throw scanner.Place.Refuse("Expected a name, but found a number. Write decimals with a point.");
            }

            Word name = scanner.Name();
            yield return new Definition(
                name,
                scanner.Take("=") ? Value(scanner) : SourceSpan.Generated("0", name.Place)
            );
        }
    }

    private static SourceSpan Value(Scanner scanner) => scanner.Until(",; ");

    private static Definition Assignment(Scanner scanner, string stops = "")
    {
        Word name = scanner.Name();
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
        else
        {
            Word first = scanner.Name();
            bool isKeyword = scanner.IsAtGap && !scanner.AtEnd && !"='(/".Contains(scanner.Next);
            if (isKeyword)
            {
                ReadKeyword(first, scanner, statement);
            }
            else
            {
                ReadEquation(first, scanner);
            }
        }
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
            case ['a', 'u', ..]:
                ReadOutput(scanner);
                break;
            case ['g', ..] when keyword.Key is not "group":
                found.Globals.Add(ReadGlobal(scanner, statement));
                break;
            case ['b', ..] or ['s', 'e', ..] or ['o', 'n', ..]:
                // Boundary conditions, named sets and the choice of output do not change the equations.
                break;
            default:
                string[] known = ["par", "number", "init", "wiener", "aux", "global", "set", "only", "bdry"];
                string cause = Unsupported.Keyword(keyword.Key) ?? Spelling.Unknown("keyword", keyword.Text, known);
                throw keyword.Place.Refuse(cause);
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
