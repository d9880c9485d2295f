using System.Globalization;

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
}
