using System.Text;
using SisrPhase.Cli.Figures;
using SisrPhase.Cli.Tables;

namespace SisrPhase.Tests.Cli;

public sealed class SystemOptionTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Describe_gives_each_variable_s_start_and_rate_in_any_encoding()
    {
        File.WriteAllText(scratch["m.ode"], "# µ\r\npar A=2\r\nV'=a*V\r\ninit v=3\r\n", Encoding.Unicode);
        Tool tool = Tool.Type("describe --json --set a=5 --system", scratch["m.ode"]);
        Assert.Equal((1, 3, 15), (tool["variable_count"], tool["initial_v"], tool["rate_v"]));
        Assert.Matches(
            @"dmc, fptd, kinetic +No\. .*two variables",
            Tool.Type("describe --system", scratch["m.ode"]).Output
        );
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("dmc --system moris-lecar", 2, "'morris-lecar'")]
    [InlineData("dmc --system fhn --set nois=1", 2, "'noise'")]
    [InlineData("dmc --system fhn --set a=1 --set A=2", 2, "twice")]
    [InlineData("dmc --system fhn --a 1", 2, "--set a=")]
    [InlineData("dmc --set a=1", 2, "--system")]
    [InlineData("simulate --system hopf --add-noise x=-1", 2, "--add-noise")]
    [InlineData("simulate --system hopf --threshold 0 --rearm 1", 2, "below the threshold")]
    [InlineData("forced --mu 30", 2, "from -10 to 10")]
    [InlineData("kinetic --system hodgkin-huxley", 3, "two variables")]
    [InlineData("forced --input x --model jump", 3, "only to the slow variable")]
    public void A_mistake_names_its_cause(string words, int code, string cause)
    {
        Tool tool = Tool.Type(words);
        Assert.Contains(cause, tool.Error, StringComparison.Ordinal);
        Assert.Equal(code, tool.Code);
    }

    [Fact]
    public void A_mistake_in_a_file_names_the_file_and_the_place()
    {
        Tool tool = Tool.Type("simulate --system", scratch.Write("m.ode", "x'=-x\ny'=x+z\n"));
        Assert.StartsWith("sisr: m.ode, line 2, column 6: Unknown name 'z'", tool.Error, StringComparison.Ordinal);
        Assert.Equal(2, tool.Code);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_manifest_replays_after_its_file_has_changed_or_gone()
    {
        string file = scratch.Write("m.ode", Systems.LeakyIntegrator + "\naux theta=2*v\n");
        Tool first = Tool.Type(
            "simulate --json --set drive=2 --paths 70 --duration 50 --trajectories 1 --samples 5 --system",
            file,
            "--out",
            scratch["a"]
        );
        Assert.Equal((1, 0), (first["threshold"], first["rearm"]));
        Assert.Equal("path,t,v,theta_,theta", File.ReadLines(scratch["a/simulate_trajectories.csv"]).First());

        Tool Replay(string folder) =>
            Tool.Type("simulate --json --threads 1 --config", scratch["a/manifest.json"], "--out", scratch[folder]);
        scratch.Write("m.ode", "v'=0");
        Assert.Contains("has changed", Replay("b").Error, StringComparison.Ordinal);
        File.Delete(file);
        Assert.Equal(first.Output, Replay("c").Output);
        Assert.Equal(
            File.ReadAllText(scratch["a/simulate_trajectories.csv"]),
            File.ReadAllText(scratch["b/simulate_trajectories.csv"])
        );
    }

    [Fact]
    public void A_flag_overrules_only_its_own_name_among_a_config_s()
    {
        string config = scratch.Write("c.json", """{"system": "hopf", "set": {"b": 1, "x": 2}, "noise": 0.5}""");
        Tool tool = Tool.Type("describe --json --set b=3 --config", config);
        Assert.Equal((3, 2, 0.08), (tool["value_b"], tool["initial_x"], tool["value_noise"]));
    }

    [Fact]
    public void A_sweep_varies_parameters_by_their_names()
    {
        string file = scratch.Write("m.ode", "par i_0=2, a=1\nv'=i_0-v\nglobal 1 v-a {v=0}\n");
        Assert.Equal(
            0,
            Tool.Type("sweep adjoint --vary I_0=2,3 --vary set.a=1,1.5 --system", file, "--out", scratch["s"]).Code
        );
        var table = Table.Read(scratch["s/sweep.csv"]);
        Assert.Equal(4, table.Count);
        Assert.All(table["i_0"].Zip(table["set.a"], table["period"]), row =>
            Assert.Equal(Math.Log(row.First / (row.First - row.Second)), row.Third, 1e-7)
        );
    }

    [Fact]
    public void A_node_file_sets_any_parameter()
    {
        string nodes = scratch.Write("n.csv", "node,IAPP\nslow,8\nusual,\nsilent,0\n");
        Assert.Equal(0, Tool.Type("network --system izhikevich --mu 0 --nodes", nodes, "--out", scratch["n"]).Code);
        var table = Table.Read(scratch["n/network_nodes.csv"]);
        Assert.Equal([8, 10, 0], table["iapp"]);
        Expect.Relative(Math.Tau / 44.812414, table["frequency"][1], 0.0045);
        Assert.InRange(table["frequency"][0], 0.1, table["frequency"][1] - 0.01);
        Assert.Equal(0, table["frequency"][2]);
    }

    // Two unlike neurons lock, and the lag between their spikes falls as 1/μ. Neither depends on how they start.
    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(10)]
    [InlineData(20)]
    public void A_gap_junction_of_the_neuron_is_that_of_a_plain_loop(double mu)
    {
        const double step = 1e-3;
        const double epsilon = 0.01;
        double[] a = [0.9, 0.8];
        double[] x = [-1.5, 1.5];
        double[] y = [0, 0];
        List<double>[] plain =
        [
            [],
            [],
        ];
        for (int count = 0; count < 40 / step; count++)
        {
            double[] old = [.. x];
            for (int i = 0; i < 2; i++)
            {
                x[i] += step * (((old[i] - (Math.Pow(old[i], 3) / 3) - y[i]) / epsilon) + (mu * (old[1 - i] - old[i])));
                y[i] += step * (old[i] + a[i]);
                if (old[i] < 0 && x[i] >= 0)
                {
                    plain[i].Add(step * (count + (old[i] / (old[i] - x[i]))));
                }
            }
        }

        Tool run = Tool.Type(
            $"network --input x --mu {mu} --eps 0.01 --noise 0 --dt 1e-3 --threshold 0 --rearm -1 --duration 40",
            ["--nodes", scratch.Write("n.csv", "node,a\np,0.9\nq,0.8\n"), "--dpi", "30", "--out", scratch["n"]]
        );
        Assert.True(run.Code == 0, run.Error);
        var spikes = Table.Read(scratch["n/network_spikes.csv"]);
        double[] first = spikes.Where("node", "p")["t"];
        double[] second = spikes.Where("node", "q")["t"];

        // Both take the same Euler steps, and each times a spike to within one.
        static double Lag(IList<double> late, IList<double> early) => late[^1] - early.Last(time => time < late[^1]);
        Assert.Equal(plain[0][^1] - plain[0][^2], first[^1] - first[^2], step);
        Assert.Equal(Lag(plain[0], plain[1]), Lag(first, second), step);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_gap_junction_synchronises_pairs()
    {
        const string run = "coupled --json --input x --pairs 16 --duration 40 --dt 1e-3 --a 0.9 --eps 0.01";
        Assert.InRange(Tool.Type($"{run} --noise 0.002 --mu 20")["antiphase_share"], 0, 0.01);
    }

    [DrawingFact]
    [Trait("Category", "Slow")]
    public void All_figures_are_drawn_in_a_system_s_own_units_and_drawn_again()
    {
        Tool tool = Tool.Type(
            "figure all --json --system morris-lecar --model jump --quick --scale 0.25 --dpi 40 --out",
            scratch["f"]
        );
        Assert.Equal(6, tool["figures"]);
        Assert.Equal(0.19324, Numbers.In(Table.Read(scratch["f/figure1_summary.csv"]))("y_l"), 2e-4);

        // The drifting detuning lies outside the locking range, and the locking one inside.
        Func<string, double> forced = Numbers.In(Table.Read(scratch["f/figure3_summary.csv"]));
        Assert.True(double.IsFinite(forced("predicted_phase_plus05")) && double.IsNaN(forced("predicted_phase_plus2")));

        byte[] drawn = File.ReadAllBytes(scratch["f/figure4.png"]);
        File.Delete(scratch["f/figure4.png"]);
        Assert.Equal(6, Tool.Type("plot --json --dpi 40", scratch["f"])["pictures"]);
        Assert.Equal(drawn, File.ReadAllBytes(scratch["f/figure4.png"]));
    }

    [DrawingFact]
    [Trait("Category", "Slow")]
    public void A_system_without_wells_gets_the_figures_that_need_none()
    {
        Tool tool = Tool.Type("figure all --json --system izhikevich --quick --scale 0.1 --dpi 40 --out", scratch["f"]);
        Assert.Equal(3, tool["figures"]);
        Assert.Contains("There is no figure 1 or S1 or S2", tool.Error, StringComparison.Ordinal);
        Assert.Equal(3, Tool.Type("figure 1 --system izhikevich --out", scratch["f"]).Code);
    }
}
