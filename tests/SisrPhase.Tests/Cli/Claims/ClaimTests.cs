using SisrPhase.Cli.Claims;
using SisrPhase.Cli.Tables;
using SisrPhase.Cli.Text;
using SisrPhase.Model;

namespace SisrPhase.Tests.Cli;

public class ClaimTests
{
    private const string Valid =
        """{"id": "one", "statement": "s", "ours": "f.x", "relation": "near", """
        + """ "paper": 1, "tolerance": 0.5, "reason": "r"}""";
    private const string Known = """, "known": {"up_to": 2, "evidence": "e"}""";

    [Theory]
    [InlineData("near", 1.5, null, "", "pass")]
    [InlineData("near", 1.51, null, "", "FAIL")]
    [InlineData("near", 0.49, null, "", "FAIL")]
    [InlineData("near", 1.89, 0.1, "", "pass")]
    [InlineData("near", 1.91, 0.1, "", "FAIL")]
    [InlineData("near", 1.0, 0.3, ", \"resolution\": 1", "unresolved")]
    [InlineData("near", 1.0, 0.2, ", \"resolution\": 1", "pass")]
    [InlineData("near", 3.0, 0.3, ", \"resolution\": 1", "FAIL")]
    [InlineData("near", 1.5, 0.1, ", \"wrong\": 1", "pass")]
    [InlineData("near", 1.7, 0.1, ", \"wrong\": 1", "unresolved")]
    [InlineData("below", 1.09, 0.1, "", "pass")]
    [InlineData("below", 1.11, 0.1, "", "unresolved")]
    [InlineData("below", 1.89, 0.1, "", "unresolved")]
    [InlineData("below", 1.91, 0.1, "", "FAIL")]
    [InlineData("below", 1.5, null, "", "unresolved")]
    [InlineData("above", 0.91, 0.1, "", "pass")]
    [InlineData("above", 0.89, 0.1, "", "unresolved")]
    [InlineData("above", 0.09, 0.1, "", "FAIL")]
    [InlineData("near", 1.05, 0.1, Known, "pass")]
    [InlineData("near", 1.6, 0.1, Known, "unresolved")]
    [InlineData("near", 3.3, 0.1, Known, "known discrepancy")]
    [InlineData("near", 3.5, 0.1, Known, "FAIL")]
    [InlineData("near", null, null, Known, "FAIL")]
    public void A_verdict_follows_from_the_tolerance_and_four_standard_errors(
        string relation,
        double? value,
        double? error,
        string more,
        string verdict
    )
    {
        Claim claim = ClaimFile.Parse($"[{Valid.Replace("near", relation)[..^1]}{more}}}]", "mine.json").Single();
        Assert.Equal(verdict, claim.Check(Measured(value, error)).VerdictText);
    }

    [Theory]
    [InlineData("1 - 2 - 3 * -2 / 4e-1", 14, null)]
    [InlineData("f.x - f.y", -3, 0.5)]
    [InlineData("2 * (f.x + 1) - f.x", 4, 0.3)]
    [InlineData("abs(f.x - 2)", 0, 0.3)]
    public void A_formula_carries_errors(string text, double value, double? error)
    {
        Estimate result = Formula.Parse(text).Evaluate(Measured(2, 0.3))!.Value;
        Assert.Equal(value, result.Value, 1e-12);
        Assert.Equal(error ?? -1, result.StandardError ?? -1, 1e-12);
    }

    [Fact]
    public void A_division_by_zero_gives_no_value() =>
        Assert.Null(Formula.Parse("1 / (f.x - 2)").Evaluate(Measured(2, null)));

    [Theory]
    [InlineData("\"tolerance\"", "\"tolerence\"", "nearest valid one is 'tolerance'")]
    [InlineData("\"reason\": \"r\"", "\"ID\": \"r\"", "'id' is repeated")]
    [InlineData(", \"reason\": \"r\"", "", "'reason' is missing")]
    [InlineData("\"r\"", "\" \"", "'reason' must be text")]
    [InlineData("0.5", "-1", "'tolerance' must be a number from 0")]
    [InlineData("0.5", "\"0,5\"", "'tolerance' must be a number from 0")]
    [InlineData("0.5", "0.5, \"wrong\": 0.4", "larger than 'tolerance'")]
    [InlineData("near", "about", "near, below or above")]
    [InlineData("one", "a b", "the id must be")]
    [InlineData("f.x", "(f.x", "ends too early")]
    [InlineData("f.x", "f.x ^ 2", "unexpected '^'")]
    [InlineData("f.x", "abs f.x", "unexpected 'f.x'")]
    [InlineData("f.x", "f.xx", "Claim 'one': Unknown quantity 'f.xx'. The nearest valid one is 'f.x'")]
    [InlineData("}", "}, " + Valid, "mine.json, claim 2: the id 'one' is repeated")]
    [InlineData("}", "}, 3", "claim 2: expected an object")]
    [InlineData("}", "}\n]", "mine.json, line 2")]
    [InlineData(Valid, "", "at least one claim")]
    public void A_mistake_in_a_file_is_named(string right, string wrong, string message) =>
        Assert.Contains(
            message,
            Assert
                .Throws<UsageException>(() =>
                    ClaimFile.Parse($"[{Valid.Replace(right, wrong)}]", "mine.json")[0].Check(Measured(1, null))
                )
                .Message
        );

    [Fact]
    public void A_file_may_have_comments_other_letter_case_and_quoted_numbers()
    {
        Claim claim = ClaimFile
            .Parse(
                $"// mine\r\n[{Valid.Replace("tolerance\": 0.5", "Tolerance\": \"0.5\"").Replace("near", "BELOW")},]",
                "mine.json"
            )
            .Single();
        Assert.Equal((Relation.Below, 0.5), (claim.Relation, claim.Tolerance));
    }

    private static Quantities Measured(double? value, double? error) =>
        new([new Table("f_summary", "quantity", "value", "standard_error").Add("x", value, error).Add("y", 5.0, 0.4)]);
}
