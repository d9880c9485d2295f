using SisrPhase.Model;

namespace SisrPhase.Equations;

/// <summary>Turns a file's declarations into equations.</summary>
internal sealed class ModelBuilder(Declarations file)
{
    // A file may repeat one slip on every line of an array.
    private const int MostWarningsOfKind = 10;

    private readonly SymbolTable symbols = new(file);
    private readonly Dictionary<string, int> variables = file
        .Rates.Index()
        .ToDictionary(rate => rate.Item.Name.Key, rate => rate.Index);

    public static OdeModel Build(string text, string name)
    {
        Declarations file = OdeReader.Read(text, name);
        RequireAtMost(OdeLimits.Variables, "variables", file.Rates.Select(rate => rate.Name.Place));
        RequireAtMost(OdeLimits.Sources, "Wiener processes", file.Wieners.Select(wiener => wiener.Place));
        RequireAtMost(OdeLimits.Sources, "resets", file.Globals.Select(global => global.Whole.Start));
        var builder = new ModelBuilder(file);
        if (file.Rates.Count == 0)
        {
            throw new Place(name, 1, 1).Refuse("There is no differential equation, such as x'=-x or dx/dt=-x.");
        }

        return builder.Model(text, name);
    }

    private static void RequireAtMost(int most, string things, IEnumerable<Place> places)
    {
        foreach (Place place in places.Skip(most))
        {
            throw place.Refuse($"There are more {things} than the limit of {most}.");
        }
    }

    // Globals with the same sign and condition are merged into one reset.
    private static IEnumerable<Global> Merged(List<Global> globals) =>
        globals
            .GroupBy(global => (global.Sign, global.Condition.Text.Replace(" ", "").ToLowerInvariant()))
            .Select(same => same.First() with { Assignments = [.. same.SelectMany(global => global.Assignments)] });

    private OdeModel Model(string text, string name)
    {
        NoisyRate[] rates = Rates();
        WarnOfMethod(rates);
        IEnumerable<string> ofAngles = file.Options.Angles.Select(angle => $"fold={angle.Text}");
        return new OdeModel
        {
            Name = name,
            Text = text,
            Variables = [.. file.Rates.Select(rate => rate.Name.Text)],
            Parameters = [.. file.Parameters],
            Starts = Starts(),
            Rates = rates,
            Wieners = [.. file.Wieners.Select(wiener => wiener.Text)],
            Resets = [.. Merged(file.Globals).SelectMany(ResetsOf), .. file.Options.Angles.SelectMany(WrapsOf)],
            ResetTexts = [.. file.Globals.Select(global => global.Whole.Text), .. ofAngles],
            Outputs = [.. file.Outputs.Select(output => (output.Name.Text, symbols.Read(output.Formula)))],
            Quantities = [.. file.Quantities.Select(quantity => (quantity.Name.Text, symbols.ValueOf(quantity.Name)))],
            FixedParameters = symbols.FixedParameters,
            Options = file.Options,
            Warnings =
            [
                .. file
                    .Warnings.DistinctBy(one => one.Message)
                    .GroupBy(one => one.Code)
                    .SelectMany(kind => kind.Take(MostWarningsOfKind)),
            ],
        };
    }

    private NoisyRate[] Rates()
    {
        NoisyRate?[] rates = NoisyRate.Split([.. file.Rates.Select(rate => symbols.Read(rate.Formula))]);
        int nonlinear = Array.IndexOf(rates, null);
        if (nonlinear >= 0)
        {
            throw file.Rates[nonlinear]
                .Formula.Start.Refuse(
                    "A wiener enters this rate other than as a factor, so the result would depend on the step. "
                        + "Write drift+amplitude*w."
                );
        }

        return rates!;
    }

    // The two calculi differ where a noise's factor depends on a variable which that same noise moves.
    private void WarnOfMethod(NoisyRate[] rates)
    {
        bool FeedsBack(KeyValuePair<int, Term> factor) =>
            factor.Value.Variables().Any(variable => rates[variable].Factors.ContainsKey(factor.Key));

        var factors = rates.SelectMany(rate => rate.Factors).ToList();
        if (factors.Count == 0 || file.Options.Method == 'e')
        {
            return;
        }

        string? inXppaut = null;
        if (file.Options.IsMethodAdaptive)
        {
            inXppaut = "the file's adaptive method gives noise the wrong variance";
        }
        else if (factors.Any(FeedsBack))
        {
            inXppaut = "the file's method reads state-dependent noise as Stratonovich's";
        }

        if (inXppaut is not null)
        {
            string remark =
                $"Noise is read as Itô's, as with meth=euler. In XPPAUT {inXppaut}, so results will differ.";
            file.Warnings.Add(
                file.Wieners[0].Place.Warn(WarningCode.OdeIto, remark, $"Write @ meth=euler to make them agree.")
            );
        }
    }

    private Term[] Starts()
    {
        symbols.Draws = new MathNet.Numerics.Random.Xoshiro256StarStar(seed: 1);
        Term[] starts = [.. file.Rates.Select(_ => (Term)0)];
        foreach ((Word name, SourceSpan formula, _) in file.Starts)
        {
            Term value = symbols.Read(formula);
            if (value.Varies)
            {
                throw formula.Start.Refuse("An initial value may depend only on numbers and parameters.");
            }

            starts[IndexOf(name)] = value;
        }

        symbols.Draws = null;
        return starts;
    }

    private int IndexOf(Word name)
    {
        if (variables.TryGetValue(name.Key, out int index))
        {
            return index;
        }

        string cause = symbols.Declares(name)
            ? $"{name.Quoted} is not a variable. To make it one, declare it as {Quote.Brief(name.Text)}'=0."
            : Spelling.Unknown("variable", name.Text, file.Rates.Select(rate => rate.Name.Text));
        throw name.Place.Refuse(cause);
    }

    private IEnumerable<Reset> ResetsOf(Global global)
    {
        // Each assignment sees those before it.
        SortedDictionary<int, Term> values = [];
        Term condition = WithoutNoise(global.Condition, values);
        var reset = new Reset(condition, values) { MayOpenRun = global.Sign == 0 };
        foreach ((Word name, SourceSpan formula, _) in global.Assignments)
        {
            if (name.Key == "arret")
            {
                throw name.Place.Refuse($"{name.Quoted} stops XPPAUT's own run, and is not supported. Leave it out.");
            }

            if (name.Key == "out_put")
            {
                string remark = $"{name.Quoted} only makes XPPAUT write a row, and is skipped.";
                file.Warnings.Add(name.Place.Warn(WarningCode.OdeOutput, remark, $"Leave it out."));
                continue;
            }

            values[IndexOf(name)] = WithoutNoise(formula, values);
        }

        if (global.Sign != 0 && condition == Term.Time)
        {
            string remark = "This global never acts, here or in XPPAUT, as t starts at 0 and does not cross it.";
            file.Warnings.Add(global.Condition.Start.Warn(WarningCode.OdeGlobalAtStart, remark, $"Write global 0 t."));
        }

        Reset downward = reset with { Condition = -condition, MayOpenRun = false };
        return global.Sign switch
        {
            1 => [reset],
            -1 => [downward],
            _ => [reset, downward],
        };
    }

    // A falling angle wraps a whole turn below 0, because wrapping at 0 would let noise count one spike many times.
    private Reset[] WrapsOf(Word name)
    {
        int index = IndexOf(name);
        Term angle = Term.Variable(index);
        double turn = file.Options.Turn;
        return
        [
            new(angle - turn, new() { [index] = angle - turn }) { IsWrap = true },
            new(-angle - turn, new() { [index] = angle + turn }) { IsWrap = true },
        ];
    }

    private Term WithoutNoise(SourceSpan formula, IReadOnlyDictionary<int, Term> newValues)
    {
        Term term = symbols.ReadAfter(newValues, formula);
        return term.Dependence.HasFlag(Dependence.Noise)
            ? throw formula.Start.Refuse("A wiener in a global is not supported, as its size depends on the step.")
            : term;
    }
}
