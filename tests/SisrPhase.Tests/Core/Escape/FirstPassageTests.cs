using MathNet.Numerics;
using SisrPhase.Escape;
using SisrPhase.Model;

namespace SisrPhase.Tests.Core;

public class FirstPassageTests
{
    [Fact]
    public void First_passage_gives_the_reference_values()
    {
        var passage = new FirstPassage(Neuron.Paper);
        Assert.Equal(-0.610290, passage.LeftPeak, 1e-5);
        Assert.Equal(0.634914, passage.RightPeak, 1e-5);
        Assert.Equal(0.97511, passage.CapturedProbability, 1e-4);
        Assert.Equal(2.55297, passage.MeanFrequency, 1e-4);
        Assert.Equal(0.009470, passage.Diffusion, 2e-5);
        Assert.Equal(
            passage.CapturedProbability,
            Integrate.OnRectangle(passage.JointDensity, -0.66, -0.45, 0.45, Nullcline.Fold, 64),
            1e-3
        );

        // The left branch captures everything at its fixed point, and the right one's hazard scales as 1/ε.
        Assert.Equal(
            1 - Math.Pow(1 - 0.97511, 0.01),
            new FirstPassage(new Neuron(1.01, 1e-2, 0.01)).CapturedProbability,
            1e-4
        );
    }

    [Fact]
    public void First_passage_warns_where_short_periods_swamp_its_moments() =>
        Assert.Contains(new FirstPassage(new Neuron(1.01, 1e-4, 0.15)).Warnings, warning =>
            warning.Contains("(A12) and (A13)", StringComparison.Ordinal)
        );
}
