using System.Collections.Concurrent;
using SisrPhase.Model;

namespace SisrPhase.Equations;

/// <summary>The equations of a file as terms, at any values of its parameters.</summary>
internal sealed class OdeModel
{
    private readonly ConcurrentDictionary<object, Lazy<object>> derived = [];

    public required string Name { get; init; }

    public required string[] Variables { get; init; }

    /// <summary>The file's own. The intensities of added noise follow them as further parameters.</summary>
    public required Setting[] Parameters { get; init; }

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

    /// <summary>The variables with added noise, in rising order.</summary>
    public int[] WithAddedNoise { get; private init; } = [];

    public int NoiseSources => Wieners.Length + WithAddedNoise.Length;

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

    /// <summary>The same equations with √D dW added to some variables, each from a source of its own.</summary>
    public OdeModel AddingNoiseTo(int[] variables) =>
        variables.Length == 0 ? this : Once($"noise on {string.Join(',', variables)}", () => Noisier(variables));

    private OdeModel Noisier(int[] variables)
    {
        NoisyRate[] rates = [.. Rates];
        foreach ((int added, int variable) in variables.Index())
        {
            Term amplitude = Term.Parameter(Parameters.Length + added).Apply(Operation.Sqrt);
            rates[variable] = rates[variable].Plus(new NoisyRate(0, new() { [Wieners.Length + added] = amplitude }));
        }

        return new OdeModel
        {
            Name = Name,
            Variables = Variables,
            Parameters = Parameters,
            Starts = Starts,
            Rates = rates,
            Wieners = Wieners,
            Resets = Resets,
            ResetTexts = ResetTexts,
            Outputs = Outputs,
            Quantities = Quantities,
            Options = Options,
            Warnings = Warnings,
            WithAddedNoise = variables,
        };
    }
}
