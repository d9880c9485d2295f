using System.Text.Json;

namespace SisrPhase.Tests.Cli;

public class ForcedVerbTests
{
    private const string StiffCircle = """
        x'=10*x*(1-sqrt(x^2+y^2))-2*pi*y
        y'=10*y*(1-sqrt(x^2+y^2))+2*pi*x
        init x=1
        """;

    // Z_x = −sin θ, so a sine's tongue has the half-width μ/2, and the averaged model is Adler's equation.
    private const string Circle = """
        par s=0
        wiener u,w
        x'=x*(1-x^2-y^2)-y+s*u
        y'=y*(1-x^2-y^2)+x+s*w
        init x=1
        """;

    private const string Rotor = """
        par s=0.1
        wiener w
        th'=0.2+s*w
        @ fold=th
        """;

    [Fact]
    [Trait("Category", "Slow")]
    public void A_tiny_force_off_resonance_does_not_lock()
    {
        Tool run = Tool.Type("forced --system wang-buzsaki --mu 1e-6 --frequency 0.375 --json");
        AssertLocked(false, "not_locked", run);
        Expect.Relative(1.155e-4, run["drift"], 0.02);
        Assert.InRange(run["vector_strength"], 0, 0.01);
    }

    [Theory]
    [InlineData("full")]
    [InlineData("phase")]
    [InlineData("averaged")]
    public void A_run_too_short_for_a_tiny_force_cannot_tell(string model) =>
        AssertLocked(null, "short_run", Forced(Circle, $"--mu 1e-6 --detuning 0.2 --duration 300 --model {model}"));

    [Fact]
    public void Nor_can_a_file_that_may_not_be_extended()
    {
        Tool run = Forced(Circle + "\nq'=exp(-t)-q\n@ total=300", "--mu 1e-4 --frequency 1 --spike x");
        Assert.Equal(300, run["duration"]);
        Assert.Equal(JsonValueKind.Null, run.Json.GetProperty("locked").ValueKind);
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("--set s=0.1", false)]
    [InlineData("--set s=0.003 --duration 6500", null)]
    [InlineData("--set s=0 --duration 6500", null)]
    public void Spikes_that_cluster_in_a_tongue_of_no_width_are_not_locked(string options, bool? locked)
    {
        Tool run = Forced(Rotor, "--mu 1 --frequency 0.2 " + options);
        Assert.InRange(run["vector_strength"], 0.8, 1);
        AssertLocked(locked, locked is null ? "short_run" : "not_locked", run);
    }

    // SciPy's solver gives 0.0280 over many slips.
    [Fact]
    [Trait("Category", "Slow")]
    public void One_path_runs_for_whole_slips_and_gives_its_drift_an_error()
    {
        Tool run = Forced(StiffCircle, "--mu 0.2 --detuning 0.52");
        Assert.Equal(0.0280, run["drift"], 0.0003);
        Assert.InRange(run["drift_se"], 1e-7, 0.0003);
        AssertLocked(false, "not_locked", run);
    }

    [Theory]
    [InlineData(0.499, 0)]
    [InlineData(0.501, 0.031639)]
    [Trait("Category", "Slow")]
    public void A_reduced_model_runs_until_it_can_tell_the_sides_of_the_tongues_edge(double detuning, double drift)
    {
        Tool run = Forced(Circle, FormattableString.Invariant($"--mu 0.05 --detuning {detuning} --model averaged"));
        Assert.Equal(drift == 0, run.Json.GetProperty("locked").GetBoolean());
        Assert.Equal(drift, run["drift"] / 0.05, 0.0005);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_force_with_two_stable_phases_locks()
    {
        string leaky = "v'=1.5-v\nglobal 1 v-1 {v=0}";
        Tool run = Forced(leaky, "--mu 0.1 --detuning 0.1 --waveform sin(2*phase)");
        AssertLocked(true, "", run);
        Assert.InRange(run["duration"], 0, 4000);
    }

    [Fact]
    public void An_angle_that_turns_backward_locks_at_its_mirror_images_phase()
    {
        Tool Turning(int sign) => Forced($"th'={sign}*(1-0.5*cos(th))\n@ fold=th", $"--mu {sign}e-1 --frequency 0.866");
        (Tool forward, Tool backward) = (Turning(1), Turning(-1));
        Assert.Equal(1, backward["coherence"], 0.01);
        Assert.Equal(forward["locked_phase"], backward["locked_phase"], 0.05);
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("--detuning 0.5", "")]
    [InlineData("--detuning -0.5", "prediction_fails")]
    public void A_locked_phase_far_from_the_papers_prediction_is_named(string options, string codes) =>
        AssertLocked(true, codes, Tool.Type("forced --model jump --json " + options));

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("")]
    [InlineData(" --threshold 0.9 --rearm 0")]
    [InlineData(" --sensitivity measured")]
    public void The_predicted_spikes_come_where_the_run_counts_them(string options)
    {
        using var scratch = new Scratch();
        string words = "forced --json --dpi 30 --set s=0.03 --mu 0.02 --detuning 0.2 --paths 64" + options;
        Tool run = Tool.Type(words, "--system-text", Circle, "--out", scratch.Location);
        double MeanPhase(string name)
        {
            double[][] rows =
            [
                .. File.ReadLines(scratch[name + ".csv"])
                    .Skip(1)
                    .Select(line => line.Split(',').Select(double.Parse).ToArray()),
            ];
            return Math.Atan2(rows.Sum(row => row[1] * Math.Sin(row[0])), rows.Sum(row => row[1] * Math.Cos(row[0])));
        }

        AssertLocked(true, "", run);
        Assert.Equal(MeanPhase("forced_spike_phases"), MeanPhase("forced_prediction"), 0.15);
        Assert.Equal(run["locked_phase"], run["predicted_phase"], 0.15);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_bursters_prediction_counts_spikes()
    {
        const string threeSpikes = "\nv'=20*(cos(3*atan2(0.75*y,1.25*x-1))-v)";
        Tool run = Forced(Circle + threeSpikes, "--spike v --input x --mu 0.02 --frequency 0.95");
        Assert.Equal((3 * (0.95 + Math.Sqrt(25e-4 - 1e-4))) - 0.95, run["predicted_drift"], 1e-4);
        Assert.Equal(run["drift"], run["predicted_drift"], 0.001);
        Assert.Equal(run["vector_strength"], run["predicted_vector_strength"], 0.02);
        Assert.Equal(0.99, run["tongue_low"], 1e-4);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_burst_that_fills_most_of_the_period_locks()
    {
        const string fourSpikes = "\nv'=8*(cos(4*atan2(0.88*y,1.12*x-0.68))-v)";
        Tool run = Forced(Circle + fourSpikes, "--spike v --input x --mu 0.05 --frequency 1");
        Assert.InRange(run["vector_strength"], 0, 0.5);
        AssertLocked(true, "higher_order_locking", run);
        Assert.Contains("locked 1:4", run.Error, StringComparison.Ordinal);
    }

    // Ω follows from a measured ω_e, whose error is here the larger part.
    [Fact]
    [Trait("Category", "Slow")]
    public void Errors_cover_the_scatter_over_seeds()
    {
        Tool[] runs =
        [
            .. Enumerable
                .Range(1, 12)
                .Select(seed =>
                    Forced(
                        Circle,
                        $"--set s=0.1 --mu 0.03 --detuning 0.4 --dt 0.1 --duration 1500 --paths 128 --seed {seed}"
                    )
                ),
        ];
        foreach (string key in (string[])["drift", "rotation_number", "vector_strength", "locked_phase", "coherence"])
        {
            double scatter = MathNet.Numerics.Statistics.Statistics.StandardDeviation(runs.Select(run => run[key]));
            Assert.InRange(scatter / runs.Average(run => run[key + "_se"]), 0.5, 1.5);
        }
    }

    private static Tool Forced(string system, string options) =>
        Tool.Type("forced --json " + options, "--system-text", system);

    private static void AssertLocked(bool? locked, string code, Tool run)
    {
        Assert.Equal(locked, run.Json.GetProperty("locked").Deserialize<bool?>());
        Assert.Contains(code, run.Json.GetProperty("warning_codes").GetString()!.Split(' '));
    }
}
