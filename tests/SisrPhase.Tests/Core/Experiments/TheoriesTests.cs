using CsCheck;
using SisrPhase.Experiments;
using SisrPhase.Model;

namespace SisrPhase.Tests.Core;

public class TheoriesTests
{
    [Theory]
    [InlineData(1.01, 1e-4, 0.01)]
    [InlineData(1.3, 1e-4, 0.01)]
    [InlineData(1.6, 0.01, 0.1)]
    public void A_negative_a_is_the_mirror_image(double a, double epsilon, double noise)
    {
        Theories own = Expect.Shared.TheoriesOf(new Neuron(a, epsilon, noise));
        Theories mirrored = Expect.Shared.TheoriesOf(new Neuron(-a, epsilon, noise));
        Assert.Equal(own.Matching.Value.Cycle.LeftJump, -mirrored.Matching.Value.Cycle.RightJump, 1e-10);
        Expect.Relative(own.Passage.Value.Diffusion, mirrored.Passage.Value.Diffusion, 1e-8);
        Expect.Relative(own.Kinetic.Value.Diffusion, mirrored.Kinetic.Value.Diffusion, 1e-8);
        Assert.Equal(own.Passage.Value.Warnings, mirrored.Passage.Value.Warnings);
        Assert.Equal(own.Kinetic.Value.Warnings, mirrored.Kinetic.Value.Warnings);

        static double LockingRange(Theories theories) =>
            theories.Profile(Sensitivity.Kinetic).Value.Forcing().Maximum().Value;
        Expect.Relative(LockingRange(own), LockingRange(mirrored), 1e-3);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void Every_theory_gives_finite_numbers_or_says_why_not()
    {
        // CsCheck's own seed fixes only a sample's first case, so all cases are drawn from one seeded stream.
        var random = new PCG(1, 1);
        Gen<Neuron> neurons =
            from hundredths in Gen.Int[-220, 220]
            from epsilonDecibels in Gen.Int[-80, 0]
            from noiseDecibels in Gen.Int[-35, 5]
            select new Neuron(
                hundredths / 100.0,
                Math.Pow(10, epsilonDecibels / 10.0),
                Math.Pow(10, noiseDecibels / 10.0)
            );
        Neuron[] drawn = [.. Enumerable.Range(0, 60).Select(_ => neurons.Generate(random, null, out Size _))];
        Assert.All(drawn, AssertFinite);

        // Each theory must both answer and decline among them.
        Theories[] all = [.. drawn.Select(neuron => Expect.Shared.TheoriesOf(neuron))];
        Assert.InRange(all.Count(theories => theories.Passage.OrNull is not null), 10, 59);
        Assert.InRange(all.Count(theories => theories.Kinetic.OrNull is not null), 10, 59);
    }

    private static void AssertFinite(Neuron neuron)
    {
        Theories theories = Expect.Shared.TheoriesOf(neuron);
        Assert.Equal(theories.Passage.OrNull is null, theories.Passage.Reason is { Length: > 0 });
        Assert.Equal(theories.Kinetic.OrNull is null, theories.Kinetic.Reason is { Length: > 0 });
        if (theories.Passage.OrNull is { } passage)
        {
            double[] values = [passage.MeanFrequency, passage.Diffusion, passage.LeftPeak, passage.RightPeak];
            Assert.True(values.All(double.IsFinite), $"{neuron}");
        }

        if (theories.Kinetic.OrNull is { } theory)
        {
            Assert.True(theory.Frequency > 0, $"{neuron}");
            Assert.True(double.IsFinite(theory.Diffusion + theory.Sensitivity(Branch.Left, 0)), $"{neuron}");
            Assert.DoesNotContain(theory.Warnings, warning => warning.Contains("NaN", StringComparison.Ordinal));
        }
    }
}
