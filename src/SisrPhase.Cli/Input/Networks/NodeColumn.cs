using SisrPhase.Model;

namespace SisrPhase.Cli.Input;

/// <summary>
/// A parameter that a node file may set: the names of its column, its range, and its value otherwise.
/// </summary>
internal sealed record NodeColumn(string[] Names, Limit Limit, double Usual)
{
    public string Name => Limit.Name;

    /// <summary>Every parameter of a user's system, or the two of the neuron that its nodes may differ in.</summary>
    public static NodeColumn[] In(Settings settings)
    {
        if (settings.System is { IsOwn: true, Equations: { } system })
        {
            return
            [
                .. system.Parameters.Select(one => new NodeColumn(
                    [one.Name.ToLowerInvariant()],
                    Limit.OfFile(one.Name),
                    one.Value
                )),
            ];
        }

        return Of(settings.Neuron);
    }

    public static NodeColumn[] Of(Neuron neuron) =>
        [new(["a"], Limit.A, neuron.A), new(["noise", "d"], Limit.Noise, neuron.Noise)];
}
