using SisrPhase.FokkerPlanck;
using SisrPhase.Model;

namespace SisrPhase.Tests.Core;

public class ConvergenceTests
{
    [Theory]
    [InlineData("holds", new[] { 1.1, 1.01, 1.001, 1.0001 })]
    [InlineData("holds", new[] { 1, 1.000001, 0.999999, 1.000002 })]
    [InlineData("undecided", new[] { 1.02, 1.0, 1.0 })]
    [InlineData("undecided", new[] { 1.03, 1.015, 1.0, 1.0 })]
    [InlineData("undecided", new[] { double.NaN, 1.0, 1.0 })]
    [InlineData("fails", new[] { 1.0, 1.0, 1.1 })]
    public void Grids_pass_only_by_agreeing_throughout(string verdict, double[] frequencies)
    {
        Check check = new Convergence(frequencies, Tolerance.Frequency).Check;
        Assert.Equal((verdict == "holds", verdict == "fails"), (check.Holds, check.Fails));
    }

    [Theory]
    [InlineData(0.67, 5)]
    [InlineData(1, 3)]
    [InlineData(2, 4)]
    [InlineData(6, 4)]
    public void The_error_covers_the_distance_to_the_limit_at_any_order(double order, int grids)
    {
        double[] values = [.. Enumerable.Range(0, grids).Select(grid => 1 + (0.1 * Math.Pow(1.5, -order * grid)))];
        Assert.InRange(values[^1] - 1, 0, new Convergence(values, Tolerance.Frequency).Error);
    }
}
