namespace SisrPhase.Equations;

/// <summary>A model with numbers for its parameters, which makes its formulas functions of the state.</summary>
internal sealed class OdeValues : IEquatable<OdeValues>
{
    private readonly OdeModel ofFile;

    // The file's parameters, and then for each variable an initial value, or NaN for the file's own.
    private readonly double[] settings;

    // By variable.
    private readonly SortedDictionary<int, double> addedNoise;

    private bool? dependsOnTime;

    public OdeValues(OdeModel model)
        : this(model, [.. model.Parameters.Select(one => one.Value), .. model.Variables.Select(_ => double.NaN)], [])
    { }

    private OdeValues(OdeModel ofFile, double[] settings, SortedDictionary<int, double> addedNoise)
    {
        this.ofFile = ofFile;
        this.settings = settings;
        this.addedNoise = addedNoise;
        Model = ofFile.AddingNoiseTo([.. addedNoise.Keys]);
        Parameters = [.. settings[..ofFile.Parameters.Length], .. addedNoise.Values];
    }

    public OdeModel Model { get; }

    public double[] Parameters { get; }

    public Formulas Drift => field ??= Bind("drift", () => Model.Drifts);

    public Formulas Intensities => field ??= Bind("intensities", () => [.. Model.Rates.Select(rate => rate.Intensity)]);

    public Formulas Outputs => field ??= Bind("outputs", () => [.. Model.Outputs.Select(output => output.Value)]);

    /// <summary>For each variable, whether any of its noise is left once the parameters are put in.</summary>
    public bool[] NoisyVariables =>
        field ??= [.. WithNumbers([.. Model.Rates.Select(rate => rate.Intensity)]).Select(left => !left.IsZero)];

    /// <summary>A pulse whose amplitude is 0 does not count.</summary>
    public bool DependsOnTime =>
        dependsOnTime ??= WithNumbers(Model.Formulas).Any(left => left.Dependence.HasFlag(Dependence.Time));

    private Formulas Slopes => field ??= BindSlopes("jacobian", () => Model.Drifts);

    public OdeValues With(int setting, double value)
    {
        double[] changed = [.. settings];
        changed[setting] = value;
        return new OdeValues(ofFile, changed, addedNoise);
    }

    public OdeValues Revised(Func<OdeModel, OdeModel> change) => new(change(ofFile), settings, addedNoise);

    public OdeValues WithNoise(int variable, double intensity) =>
        new(ofFile, settings, new(addedNoise) { [variable] = intensity });

    /// <summary>Some terms at these values. They are built only once for each key.</summary>
    public Formulas Bind(object key, Func<Term[]> terms) => Model.Once(key, () => new Tape(terms())).Bind(Parameters);

    /// <summary>
    /// The derivatives of some terms at these values: all by the first variable, then all by the second, and so on.
    /// </summary>
    public Formulas BindSlopes(object key, Func<Term[]> terms) =>
        Bind((key, "slopes"), () => [.. Enumerable.Range(0, Model.Variables.Length).SelectMany(terms().By)]);

    /// <summary>Each reset's condition, which rises through 0 where the reset is met.</summary>
    public Formulas ResetConditions() => Bind("conditions", () => [.. Model.Resets.Select(reset => reset.Condition)]);

    public double[] InitialState()
    {
        double[] own = Bind("starts", () => Model.Starts)([]);
        return [.. own.Zip(settings[ofFile.Parameters.Length..], (file, given) => double.IsNaN(given) ? file : given)];
    }

    /// <summary>The initial state, after the resets that are taken at the start because it lies on them.</summary>
    public double[] OpeningState()
    {
        double[] state = InitialState();
        foreach ((int index, Reset reset) in Model.Resets.Index())
        {
            if (reset.MayOpenRun && ResetConditions()(state)[index] == 0)
            {
                state = Bind((reset, "map"), () => reset.Map(Model.Variables.Length))(state);
            }
        }

        return state;
    }

    public double[,] Jacobian(double[] state) => AsJacobian(Slopes(state), state.Length);

    public static double[,] AsJacobian(double[] slopes, int size)
    {
        double[,] jacobian = new double[size, size];
        for (int entry = 0; entry < slopes.Length; entry++)
        {
            jacobian[entry % size, entry / size] = slopes[entry];
        }

        return jacobian;
    }

    public bool Equals(OdeValues? other) =>
        other?.Model == Model && other.settings.SequenceEqual(settings) && other.Parameters.SequenceEqual(Parameters);

    public override bool Equals(object? obj) => Equals(obj as OdeValues);

    public override int GetHashCode() => settings.Concat(Parameters).Aggregate(0, HashCode.Combine);

    /// <summary>
    /// Some terms with the values in place of the parameters, so that what is multiplied by 0 drops out.
    /// </summary>
    public Term[] WithNumbers(Term[] terms) =>
        terms.Fold<Term>(
            (term, operands) => term.Operation == Operation.Parameter ? Parameters[term.Index] : term.With(operands)
        );
}
