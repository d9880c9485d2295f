using SisrPhase.Experiments;
using SisrPhase.Model;

namespace SisrPhase.Tests.Core;

public class EntrainmentTests
{
    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(200, true)]
    [InlineData(2000, false)]
    public void Paths_that_still_slip_in_step_are_named_and_others_give_the_right_drift(double duration, bool isNamed)
    {
        var settings = new RunSettings(Neuron.Paper)
        {
            Model = ModelKind.Averaged,
            Sensitivity = Sensitivity.Kinetic,
            Duration = duration,
            Paths = 2048,
        };
        var prediction = ForcingPrediction.AtDetuning(settings, mu: 0.05, detuning: 2, Expect.Shared);
        var run = new ForcedRun(settings, mu: 0.05, prediction.ForcingFrequency, Expect.Shared);

        double errorsOff = Math.Abs(run.Drift.Value - prediction.Drift!.Value) / run.Drift.StandardError!.Value;
        Assert.True(isNamed || errorsOff < 4);
        Assert.Equal(isNamed, run.Diagnostics.Any(warning => warning.Code == "paths_in_step"));
    }
}
