namespace SisrPhase.Equations;

/// <summary>What depends on what in a system's formulas, once the values of its parameters are put in.</summary>
internal sealed class Dependencies
{
    // For each variable, all the formulas that change it.
    private readonly Term[][] changes;
    private readonly Term[] watched;

    public Dependencies(OdeValues values, Term spike)
    {
        OdeModel model = values.Model;
        IEnumerable<Term> Changing(NoisyRate rate, int variable) =>
            model
                .Resets.Where(reset => reset.NewValues.ContainsKey(variable))
                .SelectMany(reset => new[] { reset.Condition, reset.NewValues[variable] })
                .Concat(rate.Factors.Values)
                .Append(rate.Drift);

        changes = [.. model.Rates.Select((rate, variable) => values.WithNumbers([.. Changing(rate, variable)]))];
        Paces = [.. model.Rates.Select((_, variable) => PaceOf(variable, values))];
        watched = values.WithNumbers([spike]);
        List<int> drivers = [.. spike.Variables()];
        for (int found = 0; found < drivers.Count; found++)
        {
            drivers.AddRange([.. changes[drivers[found]].SelectMany(term => term.Variables()).Except(drivers)]);
        }

        Drivers = [.. drivers.Order()];
        Term[] acting = [.. watched, .. Drivers.SelectMany(driver => changes[driver])];
        List<Term> leaves = SecularLeaves(acting);
        Secular = [.. Drivers.Where(driver => leaves.Exists(leaf => IsVariable(leaf, driver)))];
        AngleFunctions = Secular.Length == Drivers.Length ? [] : FunctionsOfAngles(acting);
        IsExperiment = leaves.Contains(Term.Time);

        List<Term> parts = changes.SelectMany(terms => terms).ToArray().Parts();
        SwitchesInTime = parts.Exists(part => IsSwitch(part) && part.Dependence.HasFlag(Dependence.Time));
        Term[] angles =
        [
            .. parts
                .Where(part => part is { Operation: Operation.Sin or Operation.Cos, Dependence: Dependence.Time })
                .Select(wave => wave.Operands[0]),
        ];
        Formulas anglesAt = new Tape(angles).Bind([]);
        FastestDrive = anglesAt([], 1)
            .Zip(anglesAt([], 0), (later, first) => Math.Abs(later - first))
            .Where(double.IsFinite)
            .DefaultIfEmpty()
            .Max();

        HasKinks = values
            .WithNumbers(model.Drifts)
            .Parts()
            .Exists(part =>
                part.Dependence.HasFlag(Dependence.State)
                && (IsSwitch(part) || part.Operation is Operation.Abs or Operation.Min or Operation.Max)
            );

        List<Term> ofNoise = values.WithNumbers([.. model.Rates.SelectMany(rate => rate.Factors.Values)]).Parts();
        HasNoiseOfState = ofNoise.Exists(part => part.Operation == Operation.Variable);
        HasSwitchingNoise = ofNoise.Exists(part => IsSwitch(part) && part.Dependence.HasFlag(Dependence.State));
    }

    /// <summary>The variables that act on the spike, directly or through others.</summary>
    public int[] Drivers { get; }

    /// <summary>Those of them that do not act only through periodic functions, and so must stay bounded.</summary>
    public int[] Secular { get; }

    /// <summary>The others are angles that grow for ever. These functions of them return when the orbit does.</summary>
    public Term[] AngleFunctions { get; }

    /// <summary>For a variable that a reset sets to the time, the factor of t. For any other, 0.</summary>
    public double[] Paces { get; }

    /// <summary>Whether t acts other than through periodic functions, as in a step or a ramp.</summary>
    public bool IsExperiment { get; }

    /// <summary>Whether a formula jumps at some times.</summary>
    public bool SwitchesInTime { get; }

    /// <summary>The highest angular frequency of a sine or cosine of t, or 0.</summary>
    public double FastestDrive { get; }

    /// <summary>Whether the drift has a corner or a jump at some states.</summary>
    public bool HasKinks { get; }

    /// <summary>Whether the strength of a noise depends on the state.</summary>
    public bool HasNoiseOfState { get; }

    /// <summary>Whether it jumps at some states.</summary>
    public bool HasSwitchingNoise { get; }

    /// <summary>
    /// Whether a variable acts on the rates, but only through periodic functions, and is never reset.
    /// </summary>
    public bool IsUnwrappedAngle(int variable)
    {
        Term[] all = [.. changes.SelectMany(terms => terms)];
        return all.Parts().Exists(part => IsVariable(part, variable))
            && !SecularLeaves(all).Exists(leaf => IsVariable(leaf, variable));
    }

    // A sine alone does not tell its angle, so the cosine goes with it.
    private Term[] FunctionsOfAngles(Term[] formulas) =>
        [
            .. from part in formulas.Parts()
            where IsPeriodic(part) && part.Variables().Except(Secular).Any()
            let angle = part.Operands[0]
            from function in IsRemainder(part)
                ? [part]
                : new[] { angle.Apply(Operation.Sin), angle.Apply(Operation.Cos) }
            select function,
        ];

    private static double PaceOf(int variable, OdeValues values)
    {
        Term[] stamps = values.WithNumbers([
            .. values.Model.Resets.Select(reset => reset.NewValues.GetValueOrDefault(variable)).OfType<Term>(),
        ]);
        Term? stamp = Array.Find(stamps, value =>
            value.Dependence == Dependence.Time && SecularLeaves([value]).Count > 0
        );
        if (stamp is null)
        {
            return 0;
        }

        Formulas stampAt = new Tape([stamp]).Bind([]);
        double pace = stampAt([], 1)[0] - stampAt([], 0)[0];
        return double.IsFinite(pace) ? pace : 0;
    }

    private static bool IsSwitch(Term term) =>
        term.Operation is Operation.Less or Operation.AtMost or Operation.Same or Operation.Floor;

    private static bool IsVariable(Term term, int index) => term.Operation == Operation.Variable && term.Index == index;

    // The variables and the time, as far as they are reached without passing a sine, a cosine or a remainder.
    private static List<Term> SecularLeaves(IEnumerable<Term> roots)
    {
        HashSet<Term> seen = [];
        var waiting = new Stack<Term>(roots);
        while (waiting.TryPop(out Term? term))
        {
            if (term.Varies && !IsPeriodic(term) && seen.Add(term))
            {
                Array.ForEach(term.Operands, waiting.Push);
            }
        }

        return [.. seen.Where(term => term.Operands.Length == 0)];
    }

    private static bool IsPeriodic(Term term) => term.Operation is Operation.Sin or Operation.Cos || IsRemainder(term);

    // mod(a, b) is built on a − whole(a/b)·b, in which a b of 1 drops out.
    private static bool IsRemainder(Term term)
    {
        static Term? Rounded(Term whole) =>
            whole
                is {
                    Operation: Operation.Multiply,
                    Operands: [_, { Operation: Operation.Floor, Operands: [{ Operation: Operation.Abs } size] }]
                }
                ? size.Operands[0]
                : null;

        if (
            term
            is not {
                Operation: Operation.Subtract,
                Operands: [var dividend, { Operation: Operation.Multiply } multiple]
            }
        )
        {
            return false;
        }

        Term? quotient = Rounded(multiple) ?? Rounded(multiple.Operands[0]);
        return quotient == dividend || (quotient?.Operation == Operation.Divide && quotient.Operands[0] == dividend);
    }
}
