namespace SisrPhase.Tests.Cli;

/// <summary>Rotors, whose answers are known, where a result needs a warning or a longer run.</summary>
public class RotorVerdictTests
{
    private const string Rotor = "par w0=1,s=0.1; wiener w; th'=w0+s*w; @ fold=th,dt=0.01,total=100";

    // The mean of θ' is 0.2 − 0.5, and the prediction has that sign.
    [Fact]
    public void A_force_that_turns_an_angle_backward_is_named_and_no_prediction_is_blamed()
    {
        string[] codes = CodesOf(Run("forced --set w0=0.2 --mu -1 --frequency 0.7 --waveform (phase<3.14159265)"));

        Assert.Contains("backward_angle", codes);
        Assert.DoesNotContain("prediction_fails", codes);
    }

    // The density tends to exp(5 cos 2φ + 2.5 cos φ), with a share of 0.0077 in antiphase, in a time of 38,000.
    [Fact]
    [Trait("Category", "Slow")]
    public void Pairs_that_hop_too_rarely_to_be_seen_have_not_settled() =>
        Assert.Equal(
            ["transient"],
            CodesOf(Run("coupled --mu 0.05 --coupling th:sin(2*(th_pre-th))+0.25*sin(th_pre-th)"))
        );

    [Fact]
    public void One_pair_is_not_run_on_for_evidence_that_it_cannot_give()
    {
        Tool run = Run("coupled --mu 0.005 --pairs 1 --coupling th:sin(th_pre-th)");

        Assert.Contains("short_run", CodesOf(run));
        Assert.Contains("So few pairs", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void The_CV_of_a_network_leaves_out_its_way_to_synchrony()
    {
        Tool run = Run("network --set s=0 --mu 0.5 --size 100 --coupling th:sin(th_pre-th-1.4)");

        Assert.Empty(CodesOf(run));
        Assert.InRange(run["period_cv"], 0, 0.005);
    }

    private static Tool Run(string words) =>
        Tool.Type(words, "--json", "--system-text", Rotor.Replace("; ", "\n", StringComparison.Ordinal));

    private static string[] CodesOf(Tool run) =>
        run.Json.GetProperty("warning_codes").GetString()!.Split(' ', StringSplitOptions.RemoveEmptyEntries);
}
