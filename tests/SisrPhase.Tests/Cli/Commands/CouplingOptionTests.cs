using SisrPhase.Cli.Tables;

namespace SisrPhase.Tests.Cli;

public sealed class CouplingOptionTests : IDisposable
{
    // Its nodes are phase oscillators, for which any coupling has a closed form.
    private const string Rotor = "par w=1, k=0.1\nx'=w\n@ fold=x, total=200";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    [Trait("Category", "Slow")]
    public void A_delayed_synapse_puts_interneurons_in_antiphase_as_predicted_and_is_replayed()
    {
        Tool run = Tool.Type(
            "coupled --system wang-buzsaki --add-noise v=0.01 --delay 8 "
                + "--pairs 32 --duration 1500 --quick --json --coupling",
            "v: s_pre*(esyn-v)",
            "--out",
            scratch["first"]
        );
        Assert.InRange(run["predicted_antiphase_share"], 0.85, 1);
        Assert.Equal(run["predicted_antiphase_share"], run["antiphase_share"], 4 * Math.Sqrt(0.1 * 0.9 / 32));
        Assert.Equal(1, Table.Read(scratch["first/coupled_prediction.csv"])["density"].Average() * Math.Tau, 1e-6);

        Tool.Type("coupled --threads 1 --config", scratch["first/manifest.json"], "--out", scratch["again"]);
        Assert.Equal(
            File.ReadAllBytes(scratch["first/coupled_series.csv"]),
            File.ReadAllBytes(scratch["again/coupled_series.csv"])
        );
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void The_built_in_neuron_s_pair_has_its_prediction()
    {
        Tool run = Tool.Type("coupled --method heun --pairs 64 --json --out", scratch["pair"]);
        Assert.Equal(run["antiphase_share"], run["predicted_antiphase_share"], 4 * Math.Sqrt(0.1 * 0.9 / 64));
        Assert.Equal(1, Table.Read(scratch["pair/coupled_prediction.csv"])["density"].Average() * Math.Tau, 1e-6);
    }

    // Node p feels only itself, so Ω = w − Σ k sin Ωτ. Node q adds the constant c to that, and is too fast to lock.
    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("source,target,k,delay,c\np,p,0.2,1,0\np,p,,2,0\np,q,0,,5")]
    [InlineData("C;Delay;K;From;To\r\n0;1;0,2;p;p\r\n0;;0,1;p;p\r\n5;0;0;p;q")]
    public void Edges_have_columns_for_the_delay_and_the_formula(string edges)
    {
        Tool run = Tool.Type(
            "network --directed --mu 1 --delay 2 --duration 2000 --json --system",
            scratch.Write("rotor.ode", Rotor),
            "--coupling",
            "x: k*sin(x_pre-x)+c",
            "--edges",
            scratch.Write("edges.csv", edges),
            "--out",
            scratch["out"]
        );
        double exact = MathNet.Numerics.FindRoots.OfFunction(
            rate => 1 - (0.2 * Math.Sin(rate)) - (0.1 * Math.Sin(2 * rate)) - rate,
            0.5,
            1
        );
        Assert.Equal([exact, 6], Table.Read(scratch["out/network_nodes.csv"])["frequency"], (one, other) =>
            Math.Abs(one - other) < 2e-3
        );
        Assert.Equal(3, run["edge_count"]);
    }

    [Theory]
    [InlineData("source,target,g\na,b,1\nb,c,", "must give g for every edge")]
    [InlineData("source,target,g,delay\na,b,1,-2", "line 2: delay must be")]
    [InlineData("source,target,g\na,b,1\nb,a,2", "repeats line 2")]
    [InlineData("source,target,g\na,a,1\na,a,1", "repeats line 2")]
    [InlineData("source,target,gap\na,b,1", "column 4: Unknown name 'g'")]
    public void A_faulty_edge_is_named(string edges, string cause)
    {
        Tool run = Tool.Type(
            "network --duration 1 --coupling",
            "y: g*y_pre",
            "--edges",
            scratch.Write("edges.csv", edges)
        );
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
    }

    // The intervals are 2π and π, and the second come twice as often.
    [Fact]
    [Trait("Category", "Slow")]
    public void A_network_s_CV_pools_all_intervals()
    {
        Tool run = Tool.Type(
            "network --mu 0 --duration 3000 --json --system",
            scratch.Write("rotor.ode", Rotor),
            "--nodes",
            scratch.Write("nodes.csv", "w\n1\n2")
        );
        Assert.Equal(Math.Sqrt(2) / 4, run["period_cv"], 1e-3);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_sweep_varies_the_delay_and_the_common_noise()
    {
        Tool.Type(
            "sweep adjoint --system wang-buzsaki --vary delay=0,8 --coupling",
            "v: s_pre*(esyn-v)",
            "--out",
            scratch["theory"]
        );
        Assert.Equal([-1, 1], Table.Read(scratch["theory/sweep.csv"])["slope_inphase"].Select(Math.Sign));

        Tool.Type(
            "sweep network --model jump --size 20 --mu 0 --duration 300 --vary common-noise.y=0,0.003 --out",
            scratch["runs"]
        );
        double[] order = Table.Read(scratch["runs/sweep.csv"])["order_parameter"];
        Assert.InRange(order[1] - order[0], 0.3, 1);
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("{1}\n", "", 64)]
    [InlineData("{1} ", "", 64)]
    [InlineData("{0},{1}\n", "phase,value\n", 64)]
    [InlineData("{0}\t{1}\r\n", "# one period\r\n", 65)]
    [InlineData("{2},{2}e-3,{1}\n", ",t,w\n", 64)]
    [InlineData("{2}e-3,{1}\n", "", 65)]
    public void A_waveform_s_file_is_read_as_people_save_it_and_is_not_needed_again(
        string row,
        string header,
        int points
    )
    {
        IEnumerable<string> rows = Enumerable
            .Range(0, points)
            .Select(i =>
                string.Format(
                    System.Globalization.CultureInfo.InvariantCulture,
                    row,
                    Math.Round(Math.Tau * i / 64, 4),
                    Math.Round(Math.Sin(Math.Tau * i / 64), 6),
                    i
                )
            );
        string file = scratch.Write("sine.csv", header + string.Concat(rows));
        Tool.Type("adjoint --waveform", file, "--out", scratch["first"]);
        File.Delete(file);

        // Straight lines between 64 points lose this share of a sine.
        double kept = Math.Pow(Math.Sin(Math.PI / 64) / (Math.PI / 64), 2);
        Tool again = Tool.Type("adjoint --json --config", scratch["first/manifest.json"]);
        Expect.Relative(kept * Tool.Type("adjoint --json")["delta_c"], again["delta_c"], 1e-4);
    }

    [Fact]
    public void A_waveform_s_header_may_put_the_phase_last()
    {
        string Result(string text) =>
            Tool.Type("adjoint --json --waveform", scratch.Write("w.csv", text)).Json.ToString();
        Assert.Equal(Result("phase,value\n0,0\n5,1\n6,4\n"), Result("value,phase\n0,0\n1,5\n4,6\n"));
    }

    [Theory]
    [InlineData("squar", "must be sine, square")]
    [InlineData("sin(phse)", "column 5")]
    [InlineData("sin(t)", "Write it in phase")]
    [InlineData("ln(phase-1)", "no finite value")]
    public void A_faulty_waveform_is_named(string waveform, string cause) =>
        Assert.Contains(cause, Tool.Type("adjoint --waveform", waveform).Error, StringComparison.Ordinal);
}
