using Xunit.Abstractions;

namespace SisrPhase.Tests.Draws;

/// <summary>The order parameter and the frequencies from <c>network</c>.</summary>
public sealed class NetworkDrawTests(ITestOutputHelper output) : DrawTests(output)
{
    private static readonly string[] All = ["order_parameter", "frequency_mean", "frequency_sd"];

    private protected override Generator Generator { get; } =
        new(
            [
                new("noisy-kuramoto", Kuramoto.Noisy),
                new("quenched-kuramoto", Kuramoto.Quenched),
                new("delayed", AmplitudeNetworks.Delayed),
                new("unlike-pair", AmplitudeNetworks.UnlikePair),
                new("independent", SpikingNetworks.Independent),
                new("bursters", SpikingNetworks.Bursters),
            ],
            new Dictionary<string, string[]>
            {
                ["transient"] = All,
                ["short_run"] = All,
                ["step_bias"] = All,
                ["step_bias_unknown"] = All,
                ["unclear_spikes"] = All,
                ["silent_nodes"] = All,
                ["poor_phase"] = ["order_parameter"],
            }
        );
}
