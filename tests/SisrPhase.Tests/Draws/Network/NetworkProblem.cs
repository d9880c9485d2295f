using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace SisrPhase.Tests.Draws;

/// <summary>An all-to-all network in its natural units, with its exact answer.</summary>
/// <param name="Node">The equations of a node. Its ω_e stands for the network's mean frequency.</param>
/// <param name="Size">The number of nodes.</param>
/// <param name="Order">The mean of R.</param>
internal sealed partial record NetworkProblem(Problem Node, int Size, double Order)
{
    public double Mu { get; init; }

    public double Delay { get; init; }

    /// <summary>What each variable's rate gains from a neighbour.</summary>
    public (string Variable, string Formula)[] Coupling { get; init; } = [];

    /// <summary>Each node's value of the parameter w, if they differ.</summary>
    public double[]? Frequencies { get; init; }

    /// <summary>The standard deviation of the frequencies that the nodes end up with, if it is known.</summary>
    public double? Spread { get; init; }

    /// <summary>The mean of R for independent uniform phases, which is Rayleigh's.</summary>
    public static double Chance(int size) => Math.Sqrt(Math.PI / 4 / size);

    /// <summary>In the random units of an <see cref="OdeFile"/>.</summary>
    public Draw Disguised(Sampler random)
    {
        var file = new OdeFile(Node, random);
        double frequency = file.Exact.Omega;
        double timeUnit = Math.Abs(Node.Exact.Omega / frequency);
        double step = Node.Step * (random.Mild ? random.LogUniform(0.5, 2) : random.LogUniform(0.1, 5));
        double total = random.LogUniform(10, random.Mild ? 50 : 200) * Node.Exact.MeanInterval;
        bool spikeIsOpen = Node.Resets.Length == 0 && Node.Equations.Length > 1;
        string[] arguments =
        [
            "network",
            "--system-text",
            file.Write(step, total),
            .. spikeIsOpen ? new[] { "--spike", Node.Equations[0].Variable } : [],
            .. Frequencies is null ? new[] { "--size", $"{Size}" } : ["--nodes", NodeFile(Frequencies)],
            .. Coupling.SelectMany(one => new[] { "--coupling", InUnits(one.Variable, one.Formula) }),
            .. Delay > 0 ? new[] { "--delay", Number(Delay * timeUnit) } : [],
            "--mu",
            Number(Mu),
            "--seed",
            $"{(int)random.Uniform(1, 9999)}",
        ];
        Exact mean = Exact.Within(0.01, "frequency_mean", frequency);
        Exact[] spread = Spread is { } own ? [new("frequency_sd", own / timeUnit, mean.Tolerance)] : [];
        return new(arguments, [new("order_parameter", Order, 0.05), mean, .. spread]);
    }

    private static string Number(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    // Beside the tests' binaries, so that the command in a log can be run again.
    private static string NodeFile(double[] frequencies)
    {
        string text = string.Join('\n', frequencies.Select(Number).Prepend("w"));
        string name = Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(text)))[..16];
        string folder = Directory.CreateDirectory(Path.Combine(AppContext.BaseDirectory, "drawn-nodes")).FullName;
        string path = Path.Combine(folder, name + ".csv");
        File.WriteAllText(path, text);
        return path;
    }

    [GeneratedRegex(@"\b([a-z]+)(_pre)?\b")]
    private static partial Regex Identifier();

    // The file has the unit of each variable x as the parameter ux, and that of time as ut.
    private string InUnits(string variable, string formula)
    {
        string Natural(Match match) =>
            Node.Equations.Any(equation => equation.Variable == match.Groups[1].Value)
                ? $"({match.Value}/u{match.Groups[1].Value})"
                : match.Value;

        return $"{variable}: u{variable}/ut*({Identifier().Replace(formula, Natural)})";
    }
}
