using MathNet.Numerics.Distributions;
using SisrPhase.Experiments;
using SisrPhase.Experiments.Trials;
using SisrPhase.Model;
using SisrPhase.Phase;

namespace SisrPhase.Tests.Core;

public class CoupledRunTests
{
    [Theory]
    [InlineData(0.05, 0.09, 0.02, 0.03)]
    [InlineData(0.1, 0.11, 0.03, 0.12)]
    [Trait("Category", "Slow")]
    public void Pairs_give_the_reference_distribution(double mu, double share, double tolerance, double distance)
    {
        RunSettings settings = Expect.Paper with { Paths = 256, Duration = 500 };
        var run = new CoupledRun(settings, mu, Expect.Shared);
        Expect.Agrees(share, run.AntiphaseShare, tolerance);
        Expect.Agrees(distance, run.DistanceTo(new PairPrediction(settings, mu, Expect.Shared)), tolerance);

        var jumping = new CoupledRun(settings with { Model = ModelKind.Jump, Paths = 4096 }, mu, Expect.Shared);
        Assert.Equal(share, jumping.AntiphaseShare.Value, 0.04);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void Repelling_pairs_gather_where_the_averaged_equation_says()
    {
        RunSettings settings = Expect.Paper with
        {
            Model = ModelKind.Averaged,
            Paths = 256,
            Duration = 500,
            Rhythm = new Rhythm(2.5, 0.01),
        };
        double predicted = new PairPrediction(settings, -0.05, Expect.Shared).AntiphaseShare;
        Assert.InRange(predicted, 0.8, 1);
        Expect.Agrees(predicted, new CoupledRun(settings, -0.05, Expect.Shared).AntiphaseShare);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void Unaveraged_pairs_match_a_plain_loop()
    {
        const int pairs = 300;
        const double step = 0.005;
        const double mu = 0.1;
        var rhythm = new Rhythm(2.5, 0.01);
        PhaseProfile profile = Expect.Shared.TheoriesOf(Neuron.Paper).Profile(Sensitivity.Hybrid).Value;
        var normal = new Normal(0, Math.Sqrt(0.01 * step), new Random(1));
        double Step(double own, double other)
        {
            double pull = profile.Waveform[profile.Cell(other)] - profile.Waveform[profile.Cell(own)];
            double speed = 2.5 + (mu * profile.Sensitivity[profile.Cell(own)] * pull);
            return own + (step * speed) + normal.Sample();
        }

        bool EndsInAntiphase(int pair)
        {
            double first = Trial.SpreadPhase(pair);
            double second = first + (Math.Tau * pair / pairs);
            for (int count = 0; count < 90 / step; count++)
            {
                (first, second) = (Step(first, second), Step(second, first));
            }

            return Math.Abs(Angle.Signed(first - second)) > Math.PI / 2;
        }

        double share = (double)Enumerable.Range(0, pairs).Count(EndsInAntiphase) / pairs;
        var plain = new Estimate(share, Math.Sqrt(share * (1 - share) / pairs));
        RunSettings settings = Expect.Paper with
        {
            Model = ModelKind.Phase,
            Rhythm = rhythm,
            Paths = 1024,
            Duration = 100,
        };
        Expect.Agrees(0, new CoupledRun(settings, mu, Expect.Shared).AntiphaseShare.Minus(plain));
    }
}
