namespace SisrPhase.Tests.Cli;

public class CoupledVerbTests
{
    private const string Rotor = """
        par s=0
        wiener w
        th'=1+s*w
        @ fold=th
        """;

    private const string Sheared = """
        par g=0.02,c=3,s=0.005
        wiener u,w
        h=g*(1-x^2-y^2)
        x'=h*x-(2+c*h)*y+s*u
        y'=h*y+(2+c*h)*x+s*w
        init x=1
        """;

    [Theory]
    [InlineData("--mu 1e-6 --duration 300", "short_run")]
    [InlineData("--mu 1e-5 --duration 300 --set s=0.003", "short_run")]
    [InlineData("--mu 0.003 --duration 300", "transient")]
    public void Pairs_that_relax_more_slowly_than_the_run_lasts_do_not_pass_for_settled(string options, string code) =>
        Assert.Equal(code, CodesOf(Rotors("sin(th_pre-th)", options)));

    // The density is von Mises' with κ = 2μ/s² = 2.
    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("full")]
    [InlineData("averaged")]
    public void They_run_on_until_they_have(string model)
    {
        Tool run = Rotors("sin(th_pre-th)", "--mu 9e-4 --set s=0.03 --pairs 128 --model " + model);
        Assert.Equal(0.0751, run["antiphase_share"], 3 * run["antiphase_share_se"]);
        Assert.Equal("", CodesOf(run));
    }

    [Fact]
    public void Pairs_that_stay_in_two_basins_have_settled()
    {
        Tool run = Rotors("sin(2*(th_pre-th))", "--mu 0.02 --duration 500");
        Assert.Equal(0.5, run["antiphase_share"], 0.01);
        Assert.Equal("", CodesOf(run));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_slow_amplitude_that_overturns_the_prediction_is_named()
    {
        string[] posed = ["--system-text", Sheared, "--coupling", "x: x_pre-x", "--coupling", "y: y_pre-y"];
        Tool run = Tool.Type("coupled --json --mu 0.02 --delay 0.25 --pairs 64", posed);
        Assert.Equal(1, run["predicted_antiphase_share"] - run["antiphase_share"], 0.05);
        Assert.Contains("prediction_fails", CodesOf(run), StringComparison.Ordinal);
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("0.05", "")]
    [InlineData("0.1", "prediction_fails")]
    public void So_is_a_coupling_too_strong_for_the_papers_prediction(string mu, string codes) =>
        Assert.Equal(codes, CodesOf(Tool.Type("coupled --json --model jump --mu " + mu)));

    private static Tool Rotors(string formula, string options) =>
        Tool.Type("coupled --json " + options, "--system-text", Rotor, "--coupling", "th: " + formula);

    private static string CodesOf(Tool run) => run.Json.GetProperty("warning_codes").GetString()!;
}
