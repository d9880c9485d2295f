using System.Runtime.CompilerServices;

namespace SisrPhase.Equations;

/// <summary>
/// The parts of a system's formulas that are known ahead: those of t, and of clocks, which are variables of constant
/// rate. Their bounds over a stretch of time show any pulse in it, however short, so no step need pass one.
/// </summary>
internal sealed class Stimulus
{
    // In one step an input may cover this share of the range that it has had so far. Less than the others is rounding.
    private const double MostChange = 0.5;
    private const double RelativeRounding = 1e-12;
    private const double Negligible = 1e-30;

    // A switch at the time t is located to within SwitchPrecision · t. No step is cut below ShortestShare of the file's
    // dt.
    private const double SwitchPrecision = 1e-15;
    private const double ShortestShare = 1e-9;

    // The operations for the bounds of one part.
    private const int PartWork = 15;

    private readonly (Term Term, int A, int B, int C)[] parts;
    private readonly Enclosure[] bounds;
    private readonly double[] clockRates;
    private readonly int[] switches;
    private readonly int[] inputs;
    private readonly Enclosure?[] seen;
    private readonly double fileStep;

    private double[] clocks = [];
    private double clocksTime;
    private (double Before, double After)? nextSwitch;

    // Bounds that are always too wide would hold a path up for ever, so these grow while nothing else does.
    private double hop;
    private double shortest;
    private double lastLength = double.PositiveInfinity;

    private Stimulus(Term[] known, IEnumerable<Term> used, double[] clockRates, double fileStep)
    {
        Dictionary<Term, int> places = known.Index().ToDictionary(part => part.Item, part => part.Index);
        int Operand(Term term, int place) => place < term.Operands.Length ? places[term.Operands[place]] : known.Length;

        parts = [.. known.Select(term => (term, Operand(term, 0), Operand(term, 1), Operand(term, 2)))];
        bounds = new Enclosure[known.Length + 1];
        switches =
        [
            .. known
                .Where(term => term.Operation is Operation.Less or Operation.AtMost or Operation.Floor)
                .Select(term => places[term]),
        ];
        inputs = [.. used.Where(term => term.Operands.Length > 0).Distinct().Select(term => places[term])];
        seen = new Enclosure?[inputs.Length];
        (this.clockRates, this.fileStep, shortest) = (clockRates, fileStep, ShortestShare * fileStep);
    }

    /// <summary>About the operations that it has taken.</summary>
    public double Work { get; private set; }

    /// <summary>Null if nothing is known ahead that changes.</summary>
    public static Stimulus? Of(OdeSystem system)
    {
        Term[] rates = system.Values.WithNumbers(system.Model.Drifts);
        bool IsClock(int variable) => !rates[variable].Varies && !system.Values.NoisyVariables[variable];

        Term[] formulas = system.Values.WithNumbers(system.Model.Formulas);
        List<Term> all = formulas.Parts();
        HashSet<Term> known = [];
        foreach (
            Term part in all.Where(part =>
                part.Operation == Operation.Variable ? IsClock(part.Index) : part.Operands.All(known.Contains)
            )
        )
        {
            known.Add(part);
        }

        double[] clockRates = [.. rates.Select((rate, variable) => IsClock(variable) ? rate.Value : 0)];
        bool moves = known.Any(part =>
            part == Term.Time || (part.Operation == Operation.Variable && clockRates[part.Index] != 0)
        );
        Term[] used =
        [
            .. all.Except(known)
                .SelectMany(part => part.Operands)
                .Concat(formulas)
                .Where(part => part.Varies && known.Contains(part)),
        ];
        return moves ? new Stimulus([.. used.Parts()], used, clockRates, system.Step) : null;
    }

    /// <summary>Reads the clocks, at the start and after each reset.</summary>
    public void Restart(double time, double[] state) => (clocks, clocksTime, nextSwitch) = ([.. state], time, null);

    /// <summary>Where a step from a time must end, if it would have this length and may not pass a limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double EndOfStep(double time, double length, double limit)
    {
        if (nextSwitch is not { } next || time >= next.After)
        {
            next = (nextSwitch = SwitchAfter(time, limit)).Value;
        }

        if (time >= next.Before)
        {
            return Math.Min(next.After, limit);
        }

        limit = Math.Min(next.Before, limit);
        length = Math.Min(length, limit - time);
        double resolved = Resolved(time, length);
        return resolved < length ? time + resolved : limit;
    }

    /// <summary>
    /// The shortest time between two switches, from the start to a limit. It is infinite if there are no two.
    /// </summary>
    public double ShortestPulse(double limit, int mostSwitches)
    {
        double found = double.PositiveInfinity;
        double time = SwitchAfter(0, limit).After;
        for (int count = 0; count < mostSwitches && time < limit; count++)
        {
            (double before, double after) = SwitchAfter(time, limit);

            // Switches that are meant to coincide differ by rounding.
            found =
                before < limit && before - time > 1e3 * SwitchPrecision * Math.Max(time, fileStep)
                    ? Math.Min(found, before - time)
                    : found;
            time = after;
        }

        return found;
    }

    // Two times with the next switch between them and none before. Both are the limit if there is none.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Before, double After) SwitchAfter(double time, double limit)
    {
        double reached = time;
        double length = limit - time;
        while (reached < limit)
        {
            double end = Math.Min(reached + length, limit);
            double least = Math.Max(SwitchPrecision * Math.Max(reached, fileStep), hop);
            Enclose(reached, end);
            if (Array.TrueForAll(switches, part => bounds[part].Width == 0))
            {
                (reached, length) = (end, 2 * length);
            }
            else if (length > least)
            {
                length /= 2;
            }
            else
            {
                hop = reached - time < 2 * least ? Math.Min(2 * least, fileStep) : 0;
                return (reached, end);
            }
        }

        return (limit, limit);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Resolved(double time, double length)
    {
        Enclose(time, time);
        bool hasGrown = false;
        for (int input = 0; input < inputs.Length; input++)
        {
            Enclosure range = bounds[inputs[input]].Hull(seen[input] ?? bounds[inputs[input]]);
            hasGrown |= range != seen[input];
            seen[input] = range;
        }

        double wanted = length;
        length = Math.Min(length, 2 * lastLength);
        while (length > shortest && !IsResolved(time, length))
        {
            length /= 2;
        }

        bool isStuck = length <= shortest && length < wanted;
        shortest =
            isStuck && !hasGrown ? Math.Min(2 * shortest, fileStep)
            : isStuck ? shortest
            : ShortestShare * fileStep;
        length = Math.Min(Math.Max(length, Math.Max(shortest, 8 * SwitchPrecision * time)), wanted);
        lastLength = length < wanted ? length : double.PositiveInfinity;
        return length;
    }

    private bool IsResolved(double time, double length)
    {
        Enclose(time, time + length);
        for (int input = 0; input < inputs.Length; input++)
        {
            Enclosure range = seen[input]!.Value;
            if (
                bounds[inputs[input]].Width
                > (MostChange * range.Width) + (RelativeRounding * Math.Abs(range.High)) + Negligible
            )
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Enclose(double from, double to)
    {
        Work += PartWork * parts.Length;
        for (int place = 0; place < parts.Length; place++)
        {
            (Term term, int a, int b, int c) = parts[place];
            bounds[place] = term.Operation switch
            {
                Operation.Constant => new(term.Value, term.Value),
                Operation.Time => new(from, to),
                Operation.Variable => Enclosure.Between(ClockAt(term.Index, from), ClockAt(term.Index, to)),
                _ => Enclosure.Of(term, bounds[a], bounds[b], bounds[c]),
            };
        }
    }

    private double ClockAt(int variable, double time) =>
        clocks[variable] + (clockRates[variable] * (time - clocksTime));
}
