using System.Globalization;
using System.Text.Json;

namespace SisrPhase.Tests.Cli;

public class FokkerPlanckVerbTests
{
    private const string Neuron = " --a 1.05 --eps 0.01 --noise 0.02 --json";

    [Fact]
    [Trait("Category", "Slow")]
    public void It_writes_a_density_of_mass_one_and_lends_its_numbers_to_other_verbs()
    {
        using var folder = new Scratch();
        Tool solved = Tool.Type("fokker-planck" + Neuron, "--out", folder.Location);
        string[][] rows =
        [
            .. File.ReadLines(folder["fokker-planck_intervals.csv"]).Skip(1).Select(line => line.Split(',')),
        ];
        static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);
        Assert.Equal(1, rows.Sum(row => Number(row[1])) * (Number(rows[1][0]) - Number(rows[0][0])), 0.005);

        Assert.Equal(
            solved["omega_e"],
            Tool.Type("simulate --theory --paths 2 --duration 30" + Neuron)["omega_e_fokker_planck"]
        );
        Tool forced = Tool.Type("forced --model averaged --sensitivity fokker-planck --paths 2" + Neuron);
        Assert.Equal(solved["omega_e"] + (0.05 * solved["delta_c"]), forced["tongue_high"], 1e-12);
    }

    [DrawingFact]
    [Trait("Category", "Slow")]
    public void With_no_spikes_to_count_it_gives_the_eigenvalue_and_the_density()
    {
        using var folder = new Scratch();
        string focus = folder.Write("focus.ode", "wiener p,q\nx'=y-2.5*x+p\ny'=1.5*y-5*x+q");
        Tool solved = Tool.Type(
            "fokker-planck --threshold 20 --rearm 0 --json --dpi 30 --system",
            focus,
            "--out",
            folder["o"]
        );
        Assert.Equal(-0.5, solved["eigenvalue_real"], 1e-4);
        Assert.Equal(1, solved["eigenvalue_imag"], 1e-4);
        Assert.Equal(JsonValueKind.Null, solved.Json.GetProperty("omega_e").ValueKind);
        Assert.Equal("no_spikes", solved.Json.GetProperty("warning_codes").GetString());
        Assert.DoesNotContain("NaN", File.ReadAllText(folder["o/fokker-planck_plane.csv"]), StringComparison.Ordinal);
        Assert.Equal(0, Tool.Type("plot --dpi 30", folder["o"]).Code);
    }
}
