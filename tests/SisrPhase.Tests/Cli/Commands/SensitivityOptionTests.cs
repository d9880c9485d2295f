namespace SisrPhase.Tests.Cli;

public class SensitivityOptionTests
{
    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("coupled --pairs 64 --quick", "hybrid", "kinetic")]
    [InlineData("forced --paths 8 --quick", "hybrid", "kinetic")]
    [InlineData("network --size 4 --quick", "kinetic", "hybrid")]
    public void It_chooses_the_phase_model_s_Z_and_each_verb_keeps_its_default(
        string command,
        string usual,
        string other
    )
    {
        string[] words = [.. command.Split(' '), "--model", "averaged", "--eps", "1e-3", "--duration", "20", "--json"];
        string Result(params string[] more) => Tool.Run([.. words, .. more]).Json.ToString();
        Assert.Equal(Result(), Result("--sensitivity", usual));
        Assert.NotEqual(Result(), Result("--sensitivity", other));
    }

    [Fact]
    public void The_kinetic_sensitivity_brings_the_kinetic_rhythm_and_locking_range()
    {
        Tool theory = Tool.Run("kinetic", "--json");
        Tool forced = Tool.Run("forced", "--model", "averaged", "--sensitivity", "kinetic", "--paths", "2", "--json");
        Assert.Equal(theory["omega_e"], forced["omega_e"]);
        Assert.Equal(theory["omega_e"] + (0.05 * theory["delta_c"]), forced["tongue_high"], 1e-12);
    }
}
