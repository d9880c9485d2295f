using MathNet.Numerics.Statistics;
using SisrPhase.Simulation;

namespace SisrPhase.Tests.Core;

public class ResampledNoiseTests
{
    private const int Sources = 3;
    private const int Steps = 720;

    [Theory]
    [InlineData(1.5)]
    [InlineData(2.25)]
    [InlineData(1 / 1.5)]
    public void It_is_white_and_follows_the_same_Wiener_paths(double length)
    {
        int steps = (int)Math.Round(Steps / length);
        double[][] original = Series(Generator("own"), Steps);

        double[][] resampled = Series(
            new ResampledNoise(Generator("own"), Generator("bridge"), Sources, length),
            steps
        );

        Assert.All(original.Zip(resampled), pair =>
            Assert.Equal(pair.First.Sum(), Math.Sqrt(length) * pair.Second.Sum(), 1e-3)
        );
        double error = 1 / Math.Sqrt(steps * resampled.Length);
        Assert.Equal(1, resampled.SelectMany(path => path).Variance(), 4 * Math.Sqrt(2) * error);
        Assert.Equal(
            0,
            resampled.Average(path => path.Zip(path.Skip(1), (one, next) => one * next).Average()),
            4 * error
        );
    }

    private static Noise<NativeLanes> Generator(string name) =>
        new([.. Enumerable.Range(0, LaneRows.Width).Select(lane => new Seed(1).Child(name).Child(lane))]);

    // The deviates of each source in each lane.
    private static double[][] Series(IDeviates noise, int steps)
    {
        var rows = new LaneRows(steps * Sources);
        noise.Fill(rows, steps * Sources);
        return
        [
            .. from source in Enumerable.Range(0, Sources)
            from lane in Enumerable.Range(0, LaneRows.Width)
            select Enumerable.Range(0, steps).Select(step => (double)rows[step * Sources + source, lane]).ToArray(),
        ];
    }
}
