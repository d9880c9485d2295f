using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using SisrPhase.Model;

namespace SisrPhase.Equations;

/// <summary>The equations of a file as terms, at any values of its parameters.</summary>
internal sealed class OdeModel
{
    private readonly ConcurrentDictionary<object, Lazy<object>> derived = [];

    public OdeModel() { }

    [SetsRequiredMembers]
    private OdeModel(OdeModel other)
    {
        (Name, Variables, Parameters, FixedParameters) = (
            other.Name,
            other.Variables,
            other.Parameters,
            other.FixedParameters
        );
        (Text, HeldTime) = (other.Text, other.HeldTime);
        (Starts, Rates, Wieners, WithAddedNoise) = (other.Starts, other.Rates, other.Wieners, other.WithAddedNoise);
        (Resets, ResetTexts, Walls) = (other.Resets, other.ResetTexts, other.Walls);
        (Outputs, Quantities, Options, Warnings) = (other.Outputs, other.Quantities, other.Options, other.Warnings);
    }

    public required string Name { get; init; }

    /// <summary>The file itself, whose names a coupling may use.</summary>
    public required string Text { get; init; }

    /// <summary>The time since the start that stands for t, if t is held.</summary>
    public double? HeldTime { get; private init; }

    public required string[] Variables { get; init; }

    /// <summary>The file's own. The intensities of added noise follow them as further parameters.</summary>
    public required Setting[] Parameters { get; init; }

    /// <summary>Those that bound a sum or give a shift, and so cannot be changed.</summary>
    public required IReadOnlySet<int> FixedParameters { get; init; }

    public required Term[] Starts { get; init; }

    public required NoisyRate[] Rates { get; init; }

    public required string[] Wieners { get; init; }

    public required Reset[] Resets { get; init; }

    /// <summary>The lines that declare them.</summary>
    public required string[] ResetTexts { get; init; }

    public required (string Name, Term Value)[] Outputs { get; init; }

    /// <summary>The fixed quantities.</summary>
    public required (string Name, Term Value)[] Quantities { get; init; }

    public required OdeOptions Options { get; init; }

    public required Warning[] Warnings { get; init; }

    /// <summary>
    /// The variables with added noise, in rising order. For a noise that coupled nodes share, the number of variables
    /// is added to the index.
    /// </summary>
    public int[] WithAddedNoise { get; private init; } = [];

    public Wall[] Walls { get; private init; } = [];

    /// <summary>Each variable, put back between its walls.</summary>
    public Term[] Confined =>
        [
            .. Rates.Select(
                (rate, index) =>
                    Walls
                        .Where(wall => wall.Variable == index)
                        .Aggregate(Term.Variable(index), (value, wall) =>
                            wall.Confine(value, isNoisy: rate.Factors.Count > 0)
                        )
            ),
        ];

    public int NoiseSources => Wieners.Length + WithAddedNoise.Length;

    /// <summary>So many of the last sources are shared by coupled nodes.</summary>
    public int CommonSources => WithAddedNoise.Count(index => index >= Variables.Length);

    public Term[] Drifts => [.. Rates.Select(rate => rate.Drift)];

    /// <summary>Every formula of the rates and resets.</summary>
    public Term[] Formulas =>
        [
            .. Rates.SelectMany(rate => rate.Factors.Values.Append(rate.Drift)),
            .. Resets.SelectMany(reset => reset.NewValues.Values.Append(reset.Condition)),
        ];

    /// <summary>
    /// Something that follows from the equations alone, such as a kernel. It is made once for each key.
    /// </summary>
    public T Once<T>(object key, Func<T> make)
        where T : class => (T)derived.GetOrAdd(key, _ => new Lazy<object>(make)).Value;

    /// <summary>Whether the file's fold wraps this variable.</summary>
    public bool IsFolded(int variable) => Resets.Any(reset => reset.IsWrap && reset.NewValues.ContainsKey(variable));

    public int? ParameterNamed(string name) =>
        Array.FindIndex(Parameters, own => own.Name.Text.Equals(name, StringComparison.OrdinalIgnoreCase))
            is >= 0
                and var index
            ? index
            : null;

    /// <summary>The same equations with √D dW added to some variables, each from a source of its own.</summary>
    public OdeModel AddingNoiseTo(int[] variables) =>
        variables.Length == 0 ? this : Once($"noise on {string.Join(',', variables)}", () => Noisier(variables));

    /// <summary>With a time in place of t. A reset that only the time sets off is gone.</summary>
    public OdeModel HeldAt(double sinceStart) => Once(("held", sinceStart), () => Held(sinceStart));

    /// <summary>With a wall. The stages of a step may pass it, and see the rates that it has.</summary>
    public OdeModel Within(Wall wall) => Once(wall, () =>
        {
            Term[] inside =
            [
                .. Variables.Select(
                    (_, index) => index == wall.Variable ? wall.Clamp(Term.Variable(index)) : Term.Variable(index)
                ),
            ];
            return new OdeModel(this) { Rates = RatesAt(inside, Term.Time), Walls = [.. Walls, wall] };
        });

    private OdeModel Held(double time)
    {
        Term[] state = [.. Variables.Select((_, index) => Term.Variable(index))];
        Term Then(Term term) => TermWalk.At([term], state, time)[0];

        Reset[] kept = [.. Resets.Where(reset => reset.Condition.Dependence.HasFlag(Dependence.State))];
        return new OdeModel(this)
        {
            HeldTime = time,
            Rates = RatesAt(state, time),
            Resets =
            [
                .. kept.Select(reset =>
                    reset with
                    {
                        Condition = Then(reset.Condition),
                        NewValues = new(reset.NewValues.ToDictionary(one => one.Key, one => Then(one.Value))),
                    }
                ),
            ],
            ResetTexts = kept.Length > 0 ? ResetTexts : [],
            Outputs = [.. Outputs.Select(one => (one.Name, Then(one.Value)))],
            Quantities = [.. Quantities.Select(one => (one.Name, Then(one.Value)))],
        };
    }

    // In one pass, so that the rates go on sharing their parts.
    private NoisyRate[] RatesAt(Term[] state, Term time)
    {
        var changed = new Queue<Term>(
            TermWalk.At([.. Rates.SelectMany(rate => rate.Factors.Values.Prepend(rate.Drift))], state, time)
        );
        return
        [
            .. Rates.Select(rate => new NoisyRate(
                changed.Dequeue(),
                new(rate.Factors.Keys.ToDictionary(source => source, _ => changed.Dequeue()))
            )),
        ];
    }

    private OdeModel Noisier(int[] variables)
    {
        NoisyRate[] rates = [.. Rates];
        foreach ((int added, int index) in variables.Index())
        {
            int variable = index % rates.Length;
            Term amplitude = Term.Parameter(Parameters.Length + added).Apply(Operation.Sqrt);
            rates[variable] = rates[variable].Plus(new NoisyRate(0, new() { [Wieners.Length + added] = amplitude }));
        }

        return new OdeModel(this) { Rates = rates, WithAddedNoise = variables };
    }
}
