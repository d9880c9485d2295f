using System.Diagnostics;
using System.Text.Json;
using SisrPhase.Model;

namespace SisrPhase.Tests.Cli;

/// <summary>Makes the tool raise each code that no test of its own subject names.</summary>
public sealed class WarningCodeTests : IDisposable
{
    private const string Network = "network --duration 0.1";
    private const string Hopf = "par m=1; x'=(m-x^2-y^2)*x-y; y'=(m-x^2-y^2)*y+x; init x=1";
    private const string IrregularNeuron = "wiener p; v'=0.9-v+0.4*p; global 1 v-1 {v=0}";
    private const string NoisySlowVariable = "wiener p,q; x'=(x-x^3/3-y)/1e-4+10*p; y'=x+1.01+0.01*q";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("stalled_jump", "dmc --a 1.3")]
    [InlineData("spread_jumps", "dmc --noise 0.3")]
    [InlineData("jumps_back", "dmc --noise 0.3")]
    [InlineData("wide_periods", "fptd --noise 0.1")]
    [InlineData("time_scales", "kinetic --eps 0.01 --noise 0.03")]
    [InlineData("kinetic_frequency", "kinetic --a 1.3 --eps 1e-3")]
    [InlineData("fast_input", "adjoint --input x")]
    [InlineData("step_coarse", "simulate --dt 3e-5 --paths 2 --duration 30")]
    [InlineData("single_precision", "response --kicks 1e-6 --paths 2 --quick --precision single")]
    public void The_neuron_raises(string code, string words) => Raises(code, words);

    [Theory]
    [InlineData("ode_order", "describe", "a=b+1; b=2; x'=a-x")]
    [InlineData("ode_ito", "describe", "wiener p; x'=1-x+x*p")]
    [InlineData("undefined_rate", "describe", "x'=1/x")]
    [InlineData("slow_noise", "dmc", NoisySlowVariable)]
    [InlineData("kinetic_diffusion", "kinetic", NoisySlowVariable)]
    [InlineData("far_from_resonance", "forced --model averaged --frequency 5 --paths 2 --duration 20", Hopf)]
    [InlineData("higher_order_locking", "forced --frequency 18.1 --mu 1 --duration 200", "v'=2-v; global 1 v-1 {v=0}")]
    [InlineData("poor_phase", "forced --mu 0.1 --frequency 2 --duration 100 --paths 8", IrregularNeuron)]
    [InlineData("step_bias_unknown", "network --dt 0.1 --duration 100 --size 4", IrregularNeuron)]
    [InlineData("angle_difference", "network --size 2 --duration 30 --mu 0.1", "th'=1; @ fold=th")]
    [InlineData("backward_angle", "network --size 2 --duration 30 --model phase", "th'=-1-0.3*sin(th); @ fold=th")]
    [InlineData(
        "few_spikes",
        "simulate --paths 4 --duration 500 --threshold 0.85 --rearm 0.6",
        "wiener p; v'=0.7-v+0.1*p"
    )]
    [InlineData(
        "single_precision",
        "simulate --precision single --paths 4 --duration 50",
        "wiener p; v'=1+0.01*p; init v=1e6; global 1 v-1000001 {v=1e6}"
    )]
    public void A_system_raises(string code, string words, string system) => Raises(code, words, Equations(system));

    [Theory]
    [InlineData("graph_count", "--edges", "4 3\n0 1\n1 2\n2 3\n")]
    [InlineData("graph_index", "--edges", "0,5,6\n1,6,7\n2,7,5\n3,8,5\n")]
    [InlineData("graph_title", "--edges", "0,1\na,b\nb,c\n")]
    [InlineData("graph_title_line", "--edges", "Cells\np,q\nq,r\n")]
    [InlineData("graph_above", "--edges", "1,2\nsource,target\n2,3\n")]
    [InlineData("graph_comment", "--edges", "p q\n#3 q\n")]
    [InlineData("graph_alike", "--edges", "7 8\n8 007\n")]
    [InlineData("graph_fraction", "--edges", "source,target\np,0.5\n")]
    [InlineData("graph_missing", "--edges", "from,to\np,q\nq,NA\n")]
    [InlineData("graph_attributes", "--edges", "p q {'w': 3}\n")]
    [InlineData("graph_type", "--edges", "source,target,type\np,q,chemical\n")]
    [InlineData("graph_direction", "--edges", "pre,post\np,q\n")]
    [InlineData("graph_undirected", "--directed --edges", "source,target,type\np,q,undirected\n")]
    [InlineData("graph_corner", "--matrix", "0,1,2,3\n1,0,1,0\n2,1,0,1\n3,0,1,0\n")]
    [InlineData("graph_labels", "--matrix", ",p,q\nr,0,1\ns,1,0\n")]
    [InlineData("graph_sides", "--matrix", ",p,q,r\np,0,2,3\n")]
    [InlineData("graph_sum_row", "--nodes", "node,a\np,1.01\nq,1\nTotal,1\n")]
    public void A_graph_file_raises(string code, string option, string text) =>
        Raises(code, $"{Network} {option}", scratch.Write("graph.csv", text));

    [Theory]
    [InlineData("graph_unlisted_nodes", "node\np\n")]
    [InlineData("graph_lone_nodes", "node\np\nq\nr\n")]
    public void A_node_file_that_does_not_match_the_edges_raises(string code, string nodes) =>
        Raises(code, Network, "--nodes", scratch.Write("n.csv", nodes), "--edges", scratch.Write("e.csv", "p,q\n"));

    [Fact]
    public void A_node_at_rest_borrows_its_levels() =>
        Raises(
            "borrowed_levels",
            "network --duration 50 --mu 0 --nodes",
            [scratch.Write("n.csv", "node,m\na,1\nb,-1\n"), .. Equations(Hopf)]
        );

    [Fact]
    public void A_sweep_with_three_axes_has_no_picture() =>
        Raises(
            "no_picture",
            "sweep dmc --vary a=0.9,1 --vary eps=1e-4,2e-4 --vary noise=0.01,0.02 --out",
            scratch["o"]
        );

    [DrawingFact]
    public void A_folder_notices_a_changed_input_and_an_edited_result()
    {
        string[] system = Equations(Hopf);
        Assert.Equal(0, Tool.Type("trace --dpi 30", [.. system, "--out", scratch["o"]]).Code);
        File.AppendAllText(system[1], "\n@ total=30");
        Raises("input_changed", "trace --config", scratch["o/manifest.json"]);

        File.AppendAllText(Directory.GetFiles(scratch["o"], "*.csv")[0], "my note");
        Raises("file_edited", "trace --dpi 30", [.. system, "--out", scratch["o"]]);
    }

    // A breakdown ends the run, so only the library shows its code.
    [Fact]
    public void A_path_that_explodes_is_a_breakdown()
    {
        NoAnswerException error = Assert.Throws<NoAnswerException>(() =>
            Systems.Of("wiener p; x'=x^2+1+0.01*p").Run(paths: 2, step: 0.01).Frequency
        );
        Assert.Equal("breakdown", error.Refusal.Code);
    }

    [DrawingFact]
    [Trait("Category", "Slow")]
    public void A_limit_cycle_has_no_figure_of_jumps() =>
        Raises("no_figure", "figure all --quick --scale 0.01 --dpi 30 --out", [scratch["o"], .. Equations(Hopf)]);

    [Fact]
    [Trait("Category", "Slow")]
    public void Other_parameters_do_not_judge_the_paper()
    {
        Tool run = Tool.Type(
            "reproduce --quick --scale 0.01 --eps 1e-3 --noise 0.02 --model averaged --dpi 30 --json --out",
            scratch["o"]
        );
        Assert.Contains("not_the_paper", CodesIn(run.Output));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void Weak_noise_in_little_memory_leaves_the_grids_unconverged()
    {
        string[] words = "fokker-planck --eps 0.1 --a 0 --noise 0.003 --threads 1 --json".Split(' ');
        var start = new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "sisr.dll"), .. words])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // 144 MB holds the third grid, and not the fourth.
        start.Environment["DOTNET_GCHeapHardLimit"] = "0x9000000";
        using Process process = Process.Start(start)!;
        Assert.Equal(["short_of_memory", "grid_not_converged"], CodesIn(process.StandardOutput.ReadToEnd()));
    }

    // The intervals vary by 0.4%, and no grid keeps so many harmonics.
    [DrawingFact]
    [Trait("Category", "Slow")]
    public void A_very_regular_rhythm_has_too_narrow_a_density_of_intervals() =>
        Raises(
            "curve_not_converged",
            "fokker-planck --add-noise x=1e-4 --add-noise y=1e-4 --dpi 30 --out",
            [scratch["o"], .. Equations(Hopf)]
        );

    private static string[] CodesIn(string json) =>
        JsonElement.Parse(json).GetProperty("warning_codes").GetString()!.Split(' ');

    private static void Raises(string code, string words, params string[] more) =>
        Assert.Contains(code, CodesIn(Tool.Type(words, [.. more, "--json"]).Json.GetRawText()));

    private string[] Equations(string text) =>
        ["--system", scratch.Write("system.ode", text.Replace("; ", "\n", StringComparison.Ordinal))];
}
