using SisrPhase.Model;
using static System.FormattableString;

namespace SisrPhase.Equations;

/// <summary>
/// A user's equations at given values, from the text of an XPPAUT .ode file. Times and units are the file's own.
/// It never changes: each With… gives another, which shares what was compiled.
/// </summary>
public sealed partial record OdeSystem : ISystem
{
    private static readonly Lazy<OdeSystem> NeuronEquations = new(() =>
        Parse(
            """
            par a=1.01, eps=1e-4, noise=0.01
            wiener w
            x'=(x-x^3/3-y)/eps+sqrt(noise/eps)*w
            y'=x+a
            init x=-1.5, y=-0.375
            @ meth=euler, total=200
            """,
            "the neuron"
        )
    );

    private OdeSystem(OdeValues values)
    {
        Values = values;
        Step = Model.Options.Step;
    }

    /// <summary>What messages call it.</summary>
    public string Name => Model.Name;

    /// <summary>The variables, in the order and spelling of the file.</summary>
    public IReadOnlyList<string> Variables => Model.Variables;

    /// <summary>The parameters with their values.</summary>
    public IReadOnlyList<(string Name, double Value)> Parameters =>
        [.. Model.Parameters.Select(parameter => parameter.Name.Text).Zip(Values.Parameters)];

    /// <summary>The names of its aux quantities.</summary>
    public IReadOnlyList<string> Outputs => [.. Model.Outputs.Select(output => output.Name)];

    /// <summary>Its resets, as the file has them.</summary>
    public IReadOnlyList<string> Resets => Model.ResetTexts;

    /// <summary>The file's dt.</summary>
    public double Step { get; private init; }

    /// <summary>The file's total.</summary>
    public double Duration => Model.Options.Duration;

    /// <summary>The file's t0. Times of results count from it.</summary>
    public double StartTime => Model.Options.StartTime;

    /// <summary>Whether t enters its rates or resets at these values.</summary>
    public bool DependsOnTime => Values.DependsOnTime;

    /// <summary>Whether no noise reaches any variable at these values.</summary>
    public bool IsNoiseless => !Values.NoisyVariables.Contains(true);

    /// <summary>Where the file may not mean what it says, or XPPAUT would differ.</summary>
    public IReadOnlyList<Warning> Diagnostics => Model.Warnings;

    /// <summary>The level that a spike rises through. If null, it is found.</summary>
    public double? Threshold { get; init; }

    /// <summary>The level that it must fall below before the next. If null, it is found.</summary>
    public double? Rearm { get; init; }

    /// <summary>Whether it is stepped in single precision, which has twice the lanes of double.</summary>
    public bool IsSinglePrecision { get; init; }

    /// <summary>Names the stepper that settings made from it start with.</summary>
    [System.ComponentModel.EditorBrowsable(System.ComponentModel.EditorBrowsableState.Never)]
    public StepMethod Method { get; init; }

    /// <summary>
    /// The neuron that these equations spell out, for as long as they and their input are that neuron's.
    /// </summary>
    internal Neuron? Origin { get; private init; }

    internal OdeValues Values { get; private init; }

    internal OdeModel Model => Values.Model;

    int? ISystem.Input => Input;

    /// <summary>The aux or fixed quantity in which spikes are counted, if it is no variable.</summary>
    internal (string Name, Term Value)? SpikeQuantity { get; private init; }

    // A quantity is stood for by the first variable in it. With no choice, a variable that is reset is the one to
    // spike.
    int? ISystem.Spike => Spike ?? Voltage.ByReset(Values);

    int ISystem.Voltage => Voltage.Of(Values);

    string? ISystem.SpikeQuantityName => SpikeQuantity?.Name;

    private int? Input { get; init; }

    private int? Spike { get; init; }

    /// <summary>Reads the text of a file. The name is for messages.</summary>
    /// <exception cref="OdeException">It has a mistake, or something that is not supported.</exception>
    public static OdeSystem Parse(string text, string name = "the system") =>
        new(new OdeValues(ModelBuilder.Build(text, name)));

    /// <summary>Eq. (1) in slow time, so that the neuron can be changed as any other system can.</summary>
    public static OdeSystem Of(Neuron neuron) =>
        NeuronEquations.Value.With("a", neuron.A).With("eps", neuron.Epsilon).With("noise", neuron.Noise) with
        {
            Step = neuron.Epsilon / 10,
            Origin = neuron,
        };

    /// <summary>Whether a parameter or a variable has this name, in any letter case.</summary>
    public bool Has(string name) => IndexIn(SettableNames, name) >= 0;

    /// <summary>With another value of a parameter, or another initial value of a variable.</summary>
    /// <exception cref="ParameterException">There is none of this name, or the value is not finite.</exception>
    public OdeSystem With(string name, double value)
    {
        int index = IndexIn(SettableNames, name);
        if (index < 0)
        {
            throw Unknown("set", "parameter or variable", name, SettableNames);
        }

        if (Model.FixedParameters.Contains(index) && value != Model.Parameters[index].Value)
        {
            throw new ParameterException(
                "set",
                $"cannot change {name}, which bounds a sum or gives a shift. Change it in the file."
            );
        }

        return WithValues(Values.With(index, Limit.OfFile("set").Check(value)));
    }

    /// <summary>With √D dW added to a variable, in place of any that was added to it before.</summary>
    /// <exception cref="ParameterException">There is no such variable, or D is negative.</exception>
    public OdeSystem WithNoise(string variable, double intensity) =>
        WithValues(Values.WithNoise(IndexOf("add-noise", variable), Limit.AddedNoise.Check(intensity)));

    /// <summary>
    /// With this variable forced, kicked and coupled. By default it is the slow one, or else the spike's.
    /// </summary>
    /// <exception cref="ParameterException">There is no such variable.</exception>
    public OdeSystem WithInput(string variable)
    {
        int input = IndexOf("input", variable);
        return this with { Input = input, Origin = input == Nondimensionalisation.Identity.Slow ? Origin : null };
    }

    /// <summary>
    /// With spikes counted in this variable, or aux or fixed quantity. By default it is the fast variable, or else one
    /// that is reset, or else the voltage.
    /// </summary>
    /// <exception cref="ParameterException">
    /// There is none of this name, or it does not follow from the state.
    /// </exception>
    public OdeSystem WithSpike(string variable)
    {
        (string Name, Term Value)[] quantities = [.. Model.Outputs, .. Model.Quantities];
        string[] names = [.. Variables, .. quantities.Select(quantity => quantity.Name)];
        int index = IndexIn(names, variable);
        if (index < Variables.Count)
        {
            return index >= 0
                ? this with
                {
                    Spike = index,
                    SpikeQuantity = null,
                }
                : throw Unknown("spike", "variable or quantity", variable, names);
        }

        (string Name, Term Value) chosen = quantities[index - Variables.Count];
        return chosen.Value.Variables() is [int first, ..] && !chosen.Value.Dependence.HasFlag(Dependence.Noise)
            ? this with
            {
                Spike = first,
                SpikeQuantity = chosen,
            }
            : throw new ParameterException(
                "spike",
                $"must depend on a variable and on no wiener, and {chosen.Name} does not."
            );
    }

    /// <summary>
    /// With t held at this value, which makes the equations autonomous. What the resets of earlier times have set, and
    /// nothing else changes, stays set.
    /// </summary>
    /// <exception cref="ParameterException">The time is not finite.</exception>
    public OdeSystem AtTime(double time)
    {
        double sinceStart = Limit.OfFile("at-time").Check(time) - StartTime;
        OdeValues values = TimedResets
            .Settings(Values, sinceStart)
            .Aggregate(Values, (sum, set) => sum.With(Model.Parameters.Length + set.Key, set.Value));
        return this with
        {
            Values = values.Revised(model => model.HeldAt(sinceStart)),
            SpikeQuantity = SpikeQuantity is var (name, term)
                ? (name, TermWalk.At([term], [.. Variables.Select((_, index) => Term.Variable(index))], sinceStart)[0])
                : null,
        };
    }

    /// <summary>With reflecting walls for a variable. An end that is null is open.</summary>
    /// <exception cref="ParameterException">
    /// There is no such variable, or it does not start between the walls.
    /// </exception>
    public OdeSystem WithWalls(string variable, double? low, double? high)
    {
        var wall = new Wall(IndexOf("wall", variable), low ?? double.NegativeInfinity, high ?? double.PositiveInfinity);
        double start = InitialState()[wall.Variable];
        if (!(wall.Low < wall.High) || Array.Exists(Model.Walls, other => other.Variable == wall.Variable))
        {
            throw new ParameterException(
                "wall",
                $"must be given once for {variable}, with the low end below the high one."
            );
        }

        return start >= wall.Low && start <= wall.High
            ? WithValues(Values.Revised(model => model.Within(wall)))
            : throw new ParameterException(
                "wall",
                Invariant($"must hold the initial value of {variable}, which is {start}.")
            );
    }

    /// <summary>The state at the start.</summary>
    public double[] InitialState() => Values.InitialState();

    /// <summary>The rate of each variable without its noise, at the start time.</summary>
    public double[] Drift(double[] state) => Values.Drift(state);

    /// <summary>The rate at which noise adds variance to each variable, at the start time.</summary>
    public double[] NoiseIntensities(double[] state) => Values.Intensities(state);

    /// <summary>The aux quantities, at a time after the start. Noise in them counts as 0.</summary>
    public double[] OutputsAt(double[] state, double time) => Values.Outputs(state, time);

    /// <summary>"none", "additive" or "state-dependent", for a variable's noise.</summary>
    public string NoiseOn(int variable)
    {
        if (!Values.NoisyVariables[variable])
        {
            return "none";
        }

        return Model.Rates[variable].Intensity.Dependence.HasFlag(Dependence.State) ? "state-dependent" : "additive";
    }

    /// <summary>Its name, and the parameters that differ from the file's.</summary>
    public override string ToString()
    {
        IEnumerable<string> changes =
            from pair in Parameters.Zip(Model.Parameters)
            where pair.First.Value != pair.Second.Value
            select Invariant($"{pair.First.Name} = {pair.First.Value}");
        return string.Join(", ", changes.Prepend(Name));
    }

    double[,] ISystem.Jacobian(double[] state) => Values.Jacobian(state);

    private string[] SettableNames => [.. Model.Parameters.Select(parameter => parameter.Name.Text), .. Variables];

    private static int IndexIn(string[] names, string name) =>
        Array.FindIndex(names, known => known.Equals(name, StringComparison.OrdinalIgnoreCase));

    private static ParameterException Unknown(string option, string kind, string name, IEnumerable<string> valid) =>
        new(option, $"cannot be used. {Spelling.Unknown(kind, name, valid)}");

    /// <summary>
    /// With √D dW added to a variable, where coupled nodes share the W. Alone it is as any other noise.
    /// </summary>
    internal OdeSystem WithCommonNoise(int variable, double intensity) =>
        WithValues(Values.WithNoise(Variables.Count + variable, intensity));

    /// <summary>The same equations, for which the neuron's closed forms are not used.</summary>
    internal OdeSystem WithoutOrigin() => WithValues(Values);

    /// <summary>What spikes are counted in, given the variable that is or stands for it.</summary>
    internal (string Name, Term Value) Spiking(int variable) =>
        SpikeQuantity ?? (Variables[variable], Term.Variable(variable));

    /// <summary>The row of a path that holds it: a variable's own, or one after the conditions of the resets.</summary>
    internal int SpikeRow(int variable) => SpikeQuantity is null ? variable : Variables.Count + Model.Resets.Length;

    internal string NameOfRow(int row) => row < Variables.Count ? Variables[row] : SpikeQuantity!.Value.Name;

    private OdeSystem WithValues(OdeValues values) => this with { Values = values, Origin = null };

    internal int IndexOf(string option, string variable) =>
        IndexIn(Model.Variables, variable) is >= 0 and var index
            ? index
            : throw Unknown(option, "variable", variable, Variables);
}
