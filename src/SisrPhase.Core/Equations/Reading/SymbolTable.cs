using SisrPhase.Model;

namespace SisrPhase.Equations;

/// <summary>The meaning of each name in a file. Quantities are written out once, and functions at each call.</summary>
internal sealed class SymbolTable
{
    private readonly Dictionary<string, Word> declared = [];
    private readonly Dictionary<string, Term> values = new() { ["pi"] = Math.PI };
    private readonly Dictionary<string, Definition> quantities = [];
    private readonly Dictionary<string, Definition> functions = [];

    // The quantities and functions that are being written out.
    private readonly HashSet<string> open = [];

    private readonly Dictionary<string, Lookup> tables = [];
    private readonly Dictionary<string, Func<Term>> offered = [];
    private readonly Declarations file;
    private int depth;
    private int operands;

    public SymbolTable(Declarations file)
    {
        this.file = file;
        values["t"] = Term.Time + file.Options.StartTime;
        Define(file.Rates.Select(rate => rate.Name), Term.Variable);
        Define(file.Parameters.Select(parameter => parameter.Name), Term.Parameter);
        Define(file.Numbers.Select(number => number.Name), index => file.Numbers[index].Value);
        Define(file.Wieners, Term.Noise);
        file.DerivedParameters.ForEach(quantity => quantities[Declare(quantity.Name)] = quantity);
        file.Quantities.ForEach(quantity => quantities[Declare(quantity.Name)] = quantity);
        file.Functions.ForEach(function => functions[Declare(function.Name)] = function);

        file.Tables.ForEach(table => tables[Declare(table.Name)] = table);
        OddNames =
        [
            .. declared
                .Keys.Where(name => char.IsAsciiDigit(name[0]) || name.Contains('/'))
                .OrderByDescending(name => name.Length),
        ];

        file.DerivedParameters.ForEach(RequireConstant);
        ExpandInOrder(file.Quantities, file.Warnings);

        // A function that nothing calls may still hold a mistake.
        file.Functions.ForEach(function => Call(function.Name, [.. function.Arguments.Select(_ => (Term)0)]));
        file.Tables.ForEach(table => Call(table.Name, [0]));
    }

    /// <summary>
    /// Those that start with a digit or hold a slash. As in XPPAUT, a formula takes the longest that fits.
    /// </summary>
    public string[] OddNames { get; }

    /// <summary>The parameters that bound a sum or give a shift, and so are part of the equations' shape.</summary>
    public HashSet<int> FixedParameters { get; } = [];

    /// <summary>Gives the values of ran, which only an initial value may hold.</summary>
    public Random? Draws { get; set; }

    public void Warn(Warning warning) => file.Warnings.Add(warning);

    /// <summary>An index of a sum or shift, cut to a whole number as XPPAUT cuts it.</summary>
    public int WholeNumber(Term index, Word use)
    {
        Term[] parameters = [.. TermWalk.Parts([index]).Where(part => part.Operation == Operation.Parameter)];
        FixedParameters.UnionWith(parameters.Select(parameter => parameter.Index));
        Term[] roots = [index];
        Term value = roots.Fold<Term>(
            (term, operands) =>
                term.Operation == Operation.Parameter ? file.Parameters[term.Index].Value : term.With(operands)
        )[0];
        return !index.Varies && Math.Abs(value.Value) <= 1e6
            ? (int)value.Value
            : throw use.Place.Refuse(
                $"An index of {use.Key} may depend only on numbers, parameters and i', and be at most 1e6."
            );
    }

    /// <summary>The value of what was declared so many places later. Fixed quantities follow the variables.</summary>
    public Term Shifted(Word origin, int places)
    {
        ValueOf(origin);
        Word[][] lists =
        [
            [.. file.Rates.Concat(file.Quantities).Select(one => one.Name)],
            [.. file.Parameters.Select(one => one.Name)],
            [.. file.Wieners],
        ];
        foreach (Word[] list in lists)
        {
            if (
                Array.FindIndex(list, name => name.Key == origin.Key) is >= 0 and var index
                && index + places >= 0
                && index + places < list.Length
            )
            {
                return ValueOf(list[index + places] with { Place = origin.Place });
            }
        }

        throw origin.Place.Refuse($"Nothing of its kind is declared {places} places after {origin.Quoted}.");
    }

    public Term Read(SourceSpan formula) => FormulaParser.Parse(formula, this, []);

    /// <summary>
    /// Reads a formula in which some variables have been given new values. As in XPPAUT, the fixed quantities keep the
    /// values that they had before.
    /// </summary>
    public Term ReadAfter(IReadOnlyDictionary<int, Term> newValues, SourceSpan formula)
    {
        void Set(int variable, Term value) => values[file.Rates[variable].Name.Key] = value;
        foreach ((int variable, Term value) in newValues)
        {
            Set(variable, value);
        }

        Term term = Read(formula);
        foreach (int variable in newValues.Keys)
        {
            Set(variable, Term.Variable(variable));
        }

        return term;
    }

    /// <summary>Gives a name a meaning from outside the file, unless the file has its own.</summary>
    public void Offer(string name, Func<Term> meaning)
    {
        var word = new Word(name, default);
        if (!values.ContainsKey(word.Key) && declared.TryAdd(word.Key, word))
        {
            offered[word.Key] = meaning;
        }
    }

    public bool Declares(Word name) => declared.ContainsKey(name.Key);

    private void Define(IEnumerable<Word> names, Func<int, Term> meaning)
    {
        foreach ((int index, Word name) in names.Index())
        {
            values[Declare(name)] = meaning(index);
        }
    }

    private string Declare(Word name)
    {
        if (name.Key is "t" or "pi" || BuiltIns.Functions.ContainsKey(name.Key))
        {
            throw name.Place.Refuse($"{name.Quoted} is built in, and cannot be declared. Choose another name.");
        }

        if (!declared.TryAdd(name.Key, name))
        {
            Word[] both = [.. new[] { declared[name.Key], name }.OrderBy(word => word.Place.Line)];
            throw both[1].Place.Refuse($"{name.Quoted} is already declared on line {both[0].Place.Line}. Keep one.");
        }

        return name.Key;
    }

    private void RequireConstant(Definition derived)
    {
        if (ValueOf(derived.Name).Varies && !file.HasSetParameters)
        {
            throw derived.Name.Place.Refuse(
                $"The derived parameter {derived.Name.Quoted} depends on more than parameters. Leave out the '!'."
            );
        }
    }

    private void ExpandInOrder(List<Definition> inOrder, List<Warning> warnings)
    {
        HashSet<string> early = [.. values.Keys];
        foreach (Word name in inOrder.Select(quantity => quantity.Name))
        {
            if (values.ContainsKey(name.Key) && !early.Contains(name.Key))
            {
                string remark = "is used by an earlier quantity. They are sorted, but XPPAUT would use a stale value.";
                warnings.Add(
                    name.Place.Warn(WarningCode.OdeOrder, $"{name.Quoted} {remark}", $"Define it before its use.")
                );
            }

            ValueOf(name);
        }
    }

    public Term ValueOf(Word name)
    {
        if (values.TryGetValue(name.Key, out Term? value))
        {
            return value;
        }

        if (quantities.TryGetValue(name.Key, out Definition? quantity))
        {
            return values[name.Key] = Expand(name, quantity, []);
        }

        if (offered.TryGetValue(name.Key, out Func<Term>? meaning))
        {
            return values[name.Key] = meaning();
        }

        if (functions.ContainsKey(name.Key) || BuiltIns.Functions.ContainsKey(name.Key))
        {
            throw name.Place.Refuse($"{name.Quoted} is a function, and needs its arguments in brackets.");
        }

        throw name.Place.Refuse(
            Spelling.Unknown("name", name.Text, [.. declared.Values.Select(one => one.Text), "t", "pi"])
        );
    }

    public Term Call(Word name, Term[] arguments)
    {
        void RequireArity(int arity)
        {
            if (arguments.Length != arity)
            {
                string plural = arity == 1 ? "" : "s";
                throw name.Place.Refuse($"{name.Quoted} takes {arity} argument{plural}, but has {arguments.Length}.");
            }
        }

        if (BuiltIns.Functions.TryGetValue(name.Key, out BuiltIn? builtIn))
        {
            RequireArity(builtIn.Arity);
            return builtIn.Apply(arguments);
        }

        if (functions.TryGetValue(name.Key, out Definition? function))
        {
            RequireArity(function.Arguments.Length);
            return Expand(name, function, arguments);
        }

        if (tables.TryGetValue(name.Key, out Lookup? table))
        {
            RequireArity(1);
            return Interpolated(name, table, arguments[0]);
        }

        string cause = Declares(name)
            ? $"{name.Quoted} is no function. A product needs a '*' before the bracket."
            : Spelling.Unknown("function", name.Text, functions.Keys.Concat(BuiltIns.Functions.Keys));
        throw name.Place.Refuse(cause);
    }

    // Beyond either end, the last line goes on.
    private Term Interpolated(Word use, Lookup table, Term argument)
    {
        double spacing = (table.High - table.Low) / (table.Points - 1);
        Term place = (argument - table.Low) / spacing;
        Term cell = Term.Of(Operation.Min, Term.Of(Operation.Max, place.Apply(Operation.Floor), 0), table.Points - 2);
        Term At(Term point) =>
            Expand(
                use,
                new Definition(table.Name, table.Formula, new Word("t", table.Name.Place)),
                [table.Low + (spacing * point)]
            );

        Term below = At(cell);
        return below + ((At(cell + 1) - below) * (place - cell));
    }

    private Term Expand(Word use, Definition definition, Term[] arguments)
    {
        if (!open.Add(use.Key))
        {
            throw use.Place.Refuse($"{use.Quoted} is defined through itself.");
        }

        Dictionary<string, Term> bound = [];
        foreach ((Word name, Term argument) in definition.Arguments.Zip(arguments))
        {
            if (!bound.TryAdd(name.Key, argument))
            {
                throw name.Place.Refuse($"The argument {name.Quoted} is repeated.");
            }
        }

        Term term = FormulaParser.Parse(definition.Formula, this, bound);
        open.Remove(use.Key);
        return term;
    }

    /// <summary>Reads one operand, within the limits on nesting and size.</summary>
    public T WithinLimits<T>(Place place, Func<T> read)
    {
        depth++;
        operands++;
        if (depth > OdeLimits.Nesting)
        {
            throw place.Refuse($"Brackets and definitions are nested deeper than the limit of {OdeLimits.Nesting}.");
        }

        if (operands > OdeLimits.Operands)
        {
            throw place.Refuse(
                $"With their functions written out, the formulas pass the limit of {OdeLimits.Operands} operands."
            );
        }

        T operand = read();
        depth--;
        return operand;
    }
}
