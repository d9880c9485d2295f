namespace SisrPhase.Tests.Draws;

public class JudgementTests
{
    [Theory]
    [InlineData("Right", """ "omega_e":1.009,"D_e":1.09 """)]
    [InlineData("Wrong", """ "omega_e":1.011,"D_e":1 """)]
    [InlineData("Wrong", """ "omega_e":-1,"D_e":1 """)]
    [InlineData("Right", """ "omega_e":1.059,"omega_e_se":0.01,"omega_e_step_error":0.01,"D_e":1 """)]
    [InlineData("Wrong", """ "omega_e":1.059,"omega_e_se":0.01,"omega_e_step_error":null,"D_e":1 """)]
    [InlineData("Right", """ "omega_e":1,"D_e":0.87,"D_e_se":0.01 """)]
    [InlineData("Wrong", """ "omega_e":1,"D_e":0.85,"D_e_se":0.01 """)]
    [InlineData("Wrong", """ "omega_e":1,"D_e":null """)]
    public void A_noisy_draw_is_held_to_its_bounds(string verdict, string fields) =>
        Assert.Equal(verdict, Judge(new Answer(1, 1), fields));

    [Theory]
    [InlineData("Right", """ "omega_e":1.000009,"D_e":1e-20,"spikes_per_burst":2,"burst_period":12.56637 """)]
    [InlineData("Wrong", """ "omega_e":1.00002,"D_e":0,"spikes_per_burst":2,"burst_period":12.56637 """)]
    [InlineData("Wrong", """ "omega_e":1,"D_e":0.001,"spikes_per_burst":2,"burst_period":12.56637 """)]
    [InlineData("Wrong", """ "omega_e":1,"D_e":0,"spikes_per_burst":3,"burst_period":12.56637 """)]
    [InlineData("Wrong", """ "omega_e":1,"D_e":0,"spikes_per_burst":2,"burst_period":12.567 """)]
    public void A_burster_is_held_to_its_bounds(string verdict, string fields) =>
        Assert.Equal(verdict, Judge(new Answer(1, 0) { SpikesPerBurst = 2 }, fields));

    [Fact]
    public void A_warning_or_a_refusal_excuses_a_miss()
    {
        Tool[] runs = [new(0, """{"omega_e":9,"warning_codes":"any"}""", ""), new(1, "", "Refused")];
        Assert.All(runs, run => Assert.Equal(Verdict.Warned, Judgement.Of(new Answer(1, 1), run).Verdict));
    }

    private static string Judge(Answer exact, string fields) =>
        Judgement.Of(exact, new Tool(0, $$"""{"warning_codes":"",{{fields}} }""", "")).Verdict.ToString();
}
