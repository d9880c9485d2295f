using System.Runtime.InteropServices;
using CsCheck;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using SisrPhase.Simulation;

namespace SisrPhase.Tests.Core;

public class NoiseTests
{
    [Fact]
    [Trait("Category", "Slow")]
    public void Moments_and_tails_are_Gaussian_out_to_five_sigma()
    {
        const int rounds = 100_000;
        const double n = rounds * 64.0 * LaneRows.Width;
        var noise = new Noise<NativeLanes>(EulerTwin.Seeds(LaneRows.Width));
        var rows = new LaneRows(64);
        long[] bins = new long[32];
        double[] powers = new double[5];
        for (int round = 0; round < rounds; round++)
        {
            noise.Fill(rows, 64);
            foreach (double z in MemoryMarshal.CreateSpan(ref rows[0], 64 * LaneRows.Width))
            {
                powers[1] += z;
                powers[2] += z * z;
                powers[3] += z * z * z;
                powers[4] += z * z * z * z;
                bins[(int)((2 * z) + 16)]++;
            }
        }

        void AssertMoment(int power, double mean, double variance) =>
            Assert.Equal(mean, powers[power] / n, 4 * Math.Sqrt(variance / n));
        AssertMoment(1, mean: 0, variance: 1);
        AssertMoment(2, mean: 1, variance: 2);
        AssertMoment(3, mean: 0, variance: 15);
        AssertMoment(4, mean: 3, variance: 96);
        for (int halves = 1; halves <= 10; halves++)
        {
            double expected = n * SpecialFunctions.Erfc(halves / 2.0 / Math.Sqrt(2)) / 2;
            Assert.Equal(expected, bins[(16 + halves)..].Sum(), 4 * Math.Sqrt(expected));
            Assert.Equal(expected, bins[..(16 - halves)].Sum(), 4 * Math.Sqrt(expected));
        }
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(16, 0)]
    [InlineData(0, 1)]
    [InlineData(0, 2)]
    [InlineData(0, 4)]
    public void Deviates_and_their_squares_are_uncorrelated_across_paths_and_steps(int lanes, int steps)
    {
        float[][] z = [.. EulerTwin.Deviates(EulerTwin.Seeds(17), 100_000)];
        foreach (int power in (int[])[1, 2])
        {
            IEnumerable<double> here = z.SkipLast(steps).Select(row => Math.Pow(row[0], power));
            IEnumerable<double> there = z.Skip(steps).Select(row => Math.Pow(row[lanes], power));
            Assert.Equal(0, Correlation.Pearson(here, there), 4 / Math.Sqrt(z.Length));
        }
    }

    [Fact]
    public void The_logarithm_is_accurate_and_never_negative_and_the_exponential_is_accurate()
    {
        var row = new LaneRows(1);
        for (
            int bits = BitConverter.SingleToInt32Bits(1 << 30);
            bits <= BitConverter.SingleToInt32Bits(1L << 31);
            bits++
        )
        {
            float value = BitConverter.Int32BitsToSingle(bits);
            LaneMath.MinusLog(NativeLanes.All(value)).Store(ref row[0]);
            Assert.True(row[0] >= 0 && Math.Abs((row[0] * LaneMath.LogUnit) + Math.Log(value / (1L << 31))) < 2e-5);
        }

        for (float power = -50; power < 50; power += 0.37f)
        {
            LaneMath.Exp2(NativeLanes.All(power)).Store(ref row[0]);
            Expect.Relative(Math.Pow(2, power), row[0], 4e-6);
        }
    }
}
