using SisrPhase.Model;

namespace SisrPhase.Equations;

/// <summary>What a variable's rate gains from one edge, in the leaves of <see cref="PairSymbols"/>.</summary>
internal sealed record CouplingFormula(int Variable, Term Value);

/// <summary>Reads lines of 'NAME: FORMULA', in the grammar and with the names of a system's file.</summary>
internal sealed class CouplingReader
{
    private const string Source = "the coupling";
    private const string OfSender = "_pre";

    private readonly OdeModel model;
    private readonly Declarations file;
    private readonly SymbolTable symbols;
    private readonly PairSymbols pair;

    // The columns that take the place of a parameter, by that parameter.
    private readonly Dictionary<int, Term> overruled = [];

    /// <param name="model">The equations of a node.</param>
    /// <param name="columns">The names under which edges have values of their own.</param>
    public CouplingReader(OdeModel model, IReadOnlyList<string> columns)
    {
        this.model = model;
        file = OdeReader.Read(model.Text, model.Name);
        symbols = new SymbolTable(file);
        pair = new PairSymbols(model);
        IEnumerable<Word> ofNode = file
            .Rates.Concat(file.Quantities)
            .Concat(file.DerivedParameters)
            .Select(definition => definition.Name)
            .Concat(file.Parameters.Select(parameter => parameter.Name));
        foreach (Word name in ofNode)
        {
            symbols.Offer(name.Text + OfSender, () => pair.OfSender(symbols.ValueOf(name).WithLeaves(AtHeldTime)));
        }

        foreach ((int column, string name) in columns.Index())
        {
            symbols.Offer(name, () => pair.Column(column));
            if (model.ParameterNamed(name) is { } parameter)
            {
                overruled[parameter] = pair.Column(column);
            }
        }

        file.Warnings.Clear();
    }

    /// <summary>Where the lines that were read may not mean what they say.</summary>
    public IEnumerable<Warning> Warnings => file.Warnings.DistinctBy(warning => warning.Message);

    /// <exception cref="OdeException">A line has a mistake.</exception>
    public CouplingFormula[] Read(IReadOnlyList<string> lines) =>
        [.. lines.Select((line, index) => Read(SourceSpan.OfLine(line, Source, index + 1)))];

    private CouplingFormula Read(SourceSpan line)
    {
        int colon = line.Text.IndexOf(':');
        if (colon < 0)
        {
            string example = model.Variables[0];
            throw line.Start.Refuse(
                $"It must start with a variable and a colon, as in '{example}: {example}{OfSender}-{example}'."
            );
        }

        SourceSpan name = line.Slice(0, colon).Trim();
        int variable = Array.FindIndex(model.Variables, own =>
            own.Equals(name.Text, StringComparison.OrdinalIgnoreCase)
        );
        if (variable < 0)
        {
            throw name.Start.Refuse(Spelling.Unknown("variable", name.Text, model.Variables));
        }

        SourceSpan formula = line.Slice(colon + 1, line.Length - colon - 1).Trim();
        Term value = symbols.Read(formula).WithLeaves(InPlaceOf);
        return value.Dependence.HasFlag(Dependence.Noise)
            ? throw formula.Start.Refuse("A wiener cannot enter a coupling.")
            : new CouplingFormula(variable, value);
    }

    private Term InPlaceOf(Term leaf) =>
        leaf.Operation == Operation.Parameter ? overruled.GetValueOrDefault(leaf.Index, leaf) : AtHeldTime(leaf);

    private Term AtHeldTime(Term leaf) => leaf.Operation == Operation.Time && model.HeldTime is { } time ? time : leaf;
}
