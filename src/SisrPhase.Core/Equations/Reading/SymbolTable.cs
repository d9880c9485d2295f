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

    private int depth;
    private int operands;

    public SymbolTable(Declarations file)
    {
        values["t"] = Term.Time + file.Options.StartTime;
        Define(file.Rates.Select(rate => rate.Name), Term.Variable);
        Define(file.Parameters.Select(parameter => parameter.Name), Term.Parameter);
        Define(file.Numbers.Select(number => number.Name), index => file.Numbers[index].Value);
        Define(file.Wieners, Term.Noise);
        file.DerivedParameters.ForEach(quantity => quantities[Declare(quantity.Name)] = quantity);
        file.Quantities.ForEach(quantity => quantities[Declare(quantity.Name)] = quantity);
        file.Functions.ForEach(function => functions[Declare(function.Name)] = function);

        file.DerivedParameters.ForEach(RequireConstant);
        ExpandInOrder(file.Quantities, file.Warnings);

        // A function that nothing calls may still hold a mistake.
        file.Functions.ForEach(function => Call(function.Name, [.. function.Arguments.Select(_ => Term.Time)]));
    }

    public Term Read(SourceSpan formula) => FormulaParser.Parse(formula, this, []);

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
        if (ValueOf(derived.Name).Varies)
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
                warnings.Add(name.Place.Warn("ode_order", $"{name.Quoted} {remark}", $"Define it before its use."));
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

        string cause = Declares(name)
            ? $"{name.Quoted} is no function. A product needs a '*' before the bracket."
            : Spelling.Unknown("function", name.Text, functions.Keys.Concat(BuiltIns.Functions.Keys));
        throw name.Place.Refuse(cause);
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
