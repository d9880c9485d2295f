namespace SisrPhase.Tests.Draws;

public class JudgementTests
{
    private static readonly Draw Noisy = new([], [Exact.Within(0.01, "omega_e", 1), Exact.Within(0.1, "D_e", 1)]);

    private static readonly Dictionary<string, string[]> Excuses = new() { ["long_memory"] = ["D_e"] };

    [Theory]
    [InlineData("Right", """ "omega_e":1.009,"D_e":1.09 """)]
    [InlineData("Wrong", """ "omega_e":1.011,"D_e":1 """)]
    [InlineData("Wrong", """ "omega_e":-1,"D_e":1 """)]
    [InlineData("Right", """ "omega_e":1.059,"omega_e_se":0.01,"omega_e_step_error":0.01,"D_e":1 """)]
    [InlineData("Wrong", """ "omega_e":1.059,"omega_e_se":0.01,"omega_e_step_error":null,"D_e":1 """)]
    [InlineData("Right", """ "omega_e":1,"D_e":0.87,"D_e_se":0.01 """)]
    [InlineData("Wrong", """ "omega_e":1,"D_e":0.85,"D_e_se":0.01 """)]
    [InlineData("Wrong", """ "omega_e":1,"D_e":null """)]
    [InlineData("Warned", """ "omega_e":1,"D_e":1,"D_e_se":0.3 """)]
    [InlineData("Warned", """ "omega_e":1,"omega_e_step_error":0.2,"D_e":1 """)]
    public void A_draw_is_held_to_its_bounds(string verdict, string fields) =>
        Assert.Equal(verdict, Judge(Noisy, codes: "", fields));

    [Theory]
    [InlineData("Warned", "long_memory", """ "omega_e":1,"D_e":9 """)]
    [InlineData("Wrong", "long_memory", """ "omega_e":9,"D_e":1 """)]
    [InlineData("Wrong", "poor_phase", """ "omega_e":1,"D_e":9 """)]
    [InlineData("Warned", "poor_phase", """ "omega_e":1,"D_e":1 """)]
    public void A_warning_excuses_only_what_it_names(string verdict, string codes, string fields) =>
        Assert.Equal(verdict, Judge(Noisy, codes, fields));

    [Theory]
    [InlineData("Right", """ "locked":false,"phase":-3.1 """)]
    [InlineData("Wrong", """ "locked":true,"phase":3.1 """)]
    [InlineData("Wrong", """ "locked":null,"phase":3.1 """)]
    [InlineData("Wrong", """ "locked":false,"phase":0 """)]
    public void Flags_angles_and_due_warnings_are_judged_as_such(string verdict, string fields)
    {
        Exact[] keys = [Exact.Flag("locked", false), new("phase", 3.1, 0.1) { IsAngle = true }];

        Assert.Equal(verdict, Judge(new([], keys) { DueWarnings = ["not_locked"] }, "not_locked", fields));
    }

    [Fact]
    public void A_refusal_is_wrong() =>
        Assert.Equal(Verdict.Wrong, Judgement.Of(Noisy, Excuses, new Tool(3, "", "Refused")).Verdict);

    private static string Judge(Draw draw, string codes, string fields) =>
        Judgement.Of(draw, Excuses, new(0, $$"""{"warning_codes":"{{codes}}",{{fields}} }""", "")).Verdict.ToString();
}
