using SisrPhase.Model;

namespace SisrPhase.Equations;

/// <summary>
/// A formula in the phase, as points that straight lines join. Its bounds over each stretch show any pulse in it, and
/// the points crowd there.
/// </summary>
internal sealed class PeriodicFormula
{
    private const string Source = "the waveform";
    private const int Cells = 2048;

    // As shares of the formula's size. A stretch is halved while its middle lies more than Tolerance off a straight
    // line, or its bounds leave room for a pulse as high as LowestPulse. The bounds are always somewhat too wide.
    private const double Tolerance = 1e-4;
    private const double LowestPulse = 0.01;

    private const double Shortest = 1e-11;
    private const int MostPoints = 200_000;

    private readonly List<Term> parts;
    private readonly Formulas value;
    private readonly List<(double Phase, double Value)> points = [];
    private double size;

    /// <exception cref="OdeException">It has a mistake.</exception>
    /// <exception cref="ParameterException">It has no finite value somewhere.</exception>
    public PeriodicFormula(string text)
    {
        var file = new Declarations();
        var symbols = new SymbolTable(file);
        symbols.Offer("phase", () => Term.Variable(0));
        var line = SourceSpan.OfLine(text, Source, line: 1);
        Term formula = symbols.Read(line);
        if (formula.Dependence.HasFlag(Dependence.Time))
        {
            throw line.Start.Refuse("It may not depend on t. Write it in phase, which runs from 0 to 2*pi.");
        }

        Warnings = [.. file.Warnings];
        parts = TermWalk.Parts([formula]);
        value = new Tape([formula]).Bind([]);
        (double, double)[] even = [.. Enumerable.Range(0, Cells + 1).Select(cell => PointAt(Math.Tau * cell / Cells))];
        points.Add(even[0]);
        for (int cell = 0; cell < Cells; cell++)
        {
            Fill(even[cell], even[cell + 1]);
        }
    }

    /// <summary>From 0 to 2π.</summary>
    public IReadOnlyList<(double Phase, double Value)> Points => points;

    public Warning[] Warnings { get; }

    private (double Phase, double Value) PointAt(double phase)
    {
        double found = value([phase])[0];
        size = Math.Max(size, Math.Abs(found));
        return Limit.OfFile("waveform").Holds(found)
            ? (phase, found)
            : throw new ParameterException(
                "waveform",
                FormattableString.Invariant($"has no finite value at phase = {phase:G4}.")
            );
    }

    // Adds the points after the first, up to the last.
    private void Fill((double Phase, double Value) first, (double Phase, double Value) last)
    {
        if (points.Count > MostPoints)
        {
            throw new ParameterException(
                "waveform",
                $"changes too often: it would need more than {MostPoints} points."
            );
        }

        if (
            last.Phase - first.Phase > Shortest
            && PointAt((first.Phase + last.Phase) / 2) is var middle
            && !IsStraight(first, middle, last)
        )
        {
            Fill(first, middle);
            Fill(middle, last);
            return;
        }

        points.Add(last);
    }

    private bool IsStraight(
        (double Phase, double Value) first,
        (double Phase, double Value) middle,
        (double Phase, double Value) last
    )
    {
        double bend = Math.Abs(middle.Value - ((first.Value + last.Value) / 2));
        double unseen = Bounds(first.Phase, last.Phase).Width - Math.Abs(last.Value - first.Value);

        return bend <= Tolerance * size && unseen <= LowestPulse * size;
    }

    private Enclosure Bounds(double from, double to)
    {
        Dictionary<Term, Enclosure> bounds = [];
        foreach (Term part in parts)
        {
            Enclosure Operand(int place) => place < part.Operands.Length ? bounds[part.Operands[place]] : default;
            bounds[part] = part.Operation switch
            {
                Operation.Constant => new(part.Value, part.Value),
                Operation.Variable => new(from, to),
                _ => Enclosure.Of(part, Operand(0), Operand(1), Operand(2)),
            };
        }

        return bounds[parts[^1]];
    }
}
