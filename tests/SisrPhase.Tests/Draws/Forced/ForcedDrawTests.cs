using Xunit.Abstractions;

namespace SisrPhase.Tests.Draws;

/// <summary>Locking, drift and the spikes' timing from <c>forced</c>.</summary>
public sealed class ForcedDrawTests(ITestOutputHelper output) : DrawTests(output)
{
    private static readonly string[] Results = ["drift", "rotation_number", "vector_strength", "locked_phase"];

    private protected override Generator Generator { get; } =
        new(
            [
                new("adler", ForcedFamilies.Adler),
                new("noisy-circle", ForcedFamilies.NoisyCircle),
                new("cycle", ForcedFamilies.Cycle),
                new("leaky", ForcedFamilies.Leaky),
                new("no-tongue", ForcedFamilies.NoTongue),
                new("burster", ForcedFamilies.Burster),
            ],
            new Dictionary<string, string[]>
            {
                ["transient"] = [.. Results, "locked"],
                ["short_run"] = [.. Results, "locked"],
                ["paths_in_step"] = [.. Results, "locked"],
                ["step_bias"] = Results,
                ["step_bias_unknown"] = Results,
                ["unclear_spikes"] = Results,
            }
        );
}
