using System.Globalization;
using System.Text.RegularExpressions;

namespace SisrPhase.Tests.Draws;

/// <summary>An <see cref="OdeFile"/> with the units that it drew, so that inputs and answers can follow them.</summary>
internal sealed class Disguise(Problem problem, Sampler random)
{
    private readonly string text = new OdeFile(problem, random).Write(problem.Step, 20 * problem.Exact.MeanInterval);

    public double Time => UnitOf("t");

    /// <summary>The options that pose it, with spikes in its first variable.</summary>
    public string[] Options =>
        problem.Equations.Length > 1
            ? ["--system-text", text, "--spike", problem.Equations[0].Variable]
            : ["--system-text", text];

    public static string[] Option(string name, double value) =>
        ["--" + name, value.ToString("g15", CultureInfo.InvariantCulture)];

    public double UnitOf(string variable) =>
        double.Parse(Regex.Match(text, $@"\bu{variable}=([^,\n]+)").Groups[1].Value, CultureInfo.InvariantCulture);
}
