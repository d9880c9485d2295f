using SisrPhase.Model;

namespace SisrPhase.Tests.Cli;

/// <summary>The built-in neuron is its own file, with a faster kernel.</summary>
public class OrdinaryNeuronTests
{
    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("dmc")]
    [InlineData("adjoint")]
    [InlineData("trace --duration 5")]
    [InlineData("simulate --paths 16 --duration 40")]
    [InlineData("response --paths 2 --phases 2 --kicks 0.1")]
    [InlineData("forced --paths 8 --duration 10 --omega-e 2.5 --diffusion 0.03")]
    [InlineData("coupled --pairs 8 --duration 10 --omega-e 2.5 --diffusion 0.03")]
    [InlineData("network --size 4 --duration 10")]
    public void It_gives_the_keys_of_its_file(string command)
    {
        static IEnumerable<string> KeysOf(string words) =>
            Tool.Type($"{words} --json").Json.EnumerateObject().Select(key => key.Name).Order();
        Assert.Equal(
            KeysOf($"{command} --system fhn --set eps=3e-3 --set noise=0.03"),
            KeysOf($"{command} --eps 3e-3 --noise 0.03")
        );
    }

    // Under strong noise a path often turns back between the levels, so the count tells the two spike finders apart.
    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(0.5, 0, 1)]
    [InlineData(1.05, 1, 256)]
    public void Its_kernel_finds_the_spikes_that_the_general_one_does(double a, double noise, int paths)
    {
        string run = FormattableString.Invariant(
            $"simulate --json --method euler --dt 2e-4 --duration 60 --paths {paths}"
        );
        Tool tuned = Tool.Type(FormattableString.Invariant($"{run} --a {a} --eps 0.01 --noise {noise}"));
        Tool general = Tool.Type(
            FormattableString.Invariant($"{run} --system fhn --set a={a} --set eps=0.01 --set noise={noise}")
        );

        // Without noise the stated error is the step's, which both share. Single precision rounds the rest.
        Estimate FrequencyOf(Tool tool) => new(tool["omega_e"], noise > 0 ? tool["omega_e_se"] : 0);
        Expect.Agrees(0, FrequencyOf(tuned).Minus(FrequencyOf(general)), 1e-4);
    }

    [Fact]
    public void Without_noise_it_is_said_to_rest()
    {
        Assert.Equal(
            "at_rest",
            Tool.Type("simulate --json --noise 0 --eps 0.01").Json.GetProperty("warning_codes").GetString()
        );
    }
}
