using SisrPhase.Model;

namespace SisrPhase.Cli.Input;

/// <summary>
/// A parameter that a node file may set: the names of its column, its range, and its value otherwise.
/// </summary>
internal sealed record NodeColumn(string[] Names, Limit Limit, double Usual)
{
    public string Name => Limit.Name;

    /// <summary>The paper calls the neuron's noise D.</summary>
    public static NodeColumn Of((Limit Range, double Value) parameter) =>
        new(
            parameter.Range == Limit.Noise ? ["noise", "d"] : [parameter.Range.Name.ToLowerInvariant()],
            parameter.Range,
            parameter.Value
        );
}
