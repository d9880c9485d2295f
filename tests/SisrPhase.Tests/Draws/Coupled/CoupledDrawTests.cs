using Xunit.Abstractions;

namespace SisrPhase.Tests.Draws;

/// <summary>The share in antiphase from <c>coupled</c>, and its prediction.</summary>
public sealed class CoupledDrawTests(ITestOutputHelper output) : DrawTests(output)
{
    private static readonly string[] Measured = ["antiphase_share"];
    private static readonly string[] Predicted = ["predicted_antiphase_share"];

    private protected override Generator Generator { get; } =
        new(
            [
                new("rotors", CoupledFamilies.Rotors),
                new("circles", CoupledFamilies.Circles),
                new("shrunken", CoupledFamilies.Shrunken),
                new("leaky", CoupledFamilies.Leaky),
                new("bursters", CoupledFamilies.Bursters),
            ],
            new Dictionary<string, string[]>
            {
                // The prediction is of the same stretch of time as the run.
                ["transient"] = [.. Measured, .. Predicted],
                ["short_run"] = [.. Measured, .. Predicted],
                ["step_bias"] = Measured,
                ["step_bias_unknown"] = Measured,
                ["unclear_spikes"] = Measured,
                ["prediction_fails"] = Predicted,
                ["strong_noise"] = Predicted,
            }
        );
}
