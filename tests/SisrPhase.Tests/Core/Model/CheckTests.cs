using SisrPhase.Model;

namespace SisrPhase.Tests.Core;

public class CheckTests
{
    [Theory]
    [InlineData(0.5, 0.1, "holds")]
    [InlineData(-0.5, 0.1, "holds")]
    [InlineData(-1.5, 0.1, "fails")]
    [InlineData(0.9, 0.1, "undecided")]
    [InlineData(1.1, 0.1, "undecided")]
    [InlineData(0, 1.0, "undecided")]
    [InlineData(0, null, "undecided")]
    [InlineData(9, null, "undecided")]
    [InlineData(double.NaN, 0.1, "undecided")]
    public void A_check_holds_or_fails_only_with_its_whole_interval(double value, double? error, string outcome) =>
        Assert.Equal(outcome, OutcomeOf(new Check(new Estimate(value, error), Allowed: 1)));

    [Theory]
    [InlineData(1000, "holds")]
    [InlineData(2, "undecided")]
    [InlineData(0, "undecided")]
    public void An_error_from_few_samples_decides_less(double freedom, string outcome) =>
        Assert.Equal(outcome, OutcomeOf(new Check(new Estimate(0, 0.3), Allowed: 1, freedom)));

    private static string OutcomeOf(Check check) =>
        (check.Holds, check.Fails, check.IsUndecided) switch
        {
            (true, false, false) => "holds",
            (false, true, false) => "fails",
            (false, false, true) => "undecided",
            _ => "contradicts itself",
        };
}
