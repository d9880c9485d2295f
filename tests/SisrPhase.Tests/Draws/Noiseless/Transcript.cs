using System.Globalization;
using System.Text.RegularExpressions;

namespace SisrPhase.Tests.Draws;

/// <summary>
/// A system as one user wrote it down: in the units X = o + u x and T = u_t t, with its lines in some order.
/// Then dx/dt = f(x) becomes dX/dT = (u/u_t) f((X − o)/u).
/// </summary>
internal sealed partial class Transcript
{
    private readonly Dictionary<string, (double Unit, double Offset)> scales;

    private Transcript(KnownSystem system, double total, Sampler? random)
    {
        scales = system.Equations.ToDictionary(one => one.Variable, _ => random is null ? (1, 0) : Scale(random));
        TimeUnit = random?.LogUniform(1e-4, 1e4) ?? 1;
        SpikeUnit = scales[system.SpikeVariable].Unit;
        IEnumerable<(string, double)> start = system.Equations.Select(one =>
            (one.Variable, Converted(one.Variable, one.Initial))
        );
        string[] lines =
        [
            .. system.Parameters.Length > 0 ? [$"par {List(system.Parameters)}"] : Array.Empty<string>(),
            .. (random?.Shuffle(system.Equations) ?? system.Equations).Select(Rate),
            .. (random?.Shuffle(system.Resets) ?? system.Resets).Select(Global),
            $"init {List(start)}",
            $"@ {List([("dt", system.Step * TimeUnit), ("total", total * TimeUnit)])}",
        ];
        Text = string.Join('\n', lines);
    }

    public string Text { get; }

    public double TimeUnit { get; }

    /// <summary>The unit of the spike variable, which is negative if it is mirrored.</summary>
    public double SpikeUnit { get; }

    public static Transcript Natural(KnownSystem system, double total) => new(system, total, null);

    public static Transcript Disguised(KnownSystem system, double total, Sampler random) => new(system, total, random);

    // An offset of 300 is that of a temperature in kelvins that varies by one degree.
    private static (double Unit, double Offset) Scale(Sampler random)
    {
        double Sign() => random.Chance(0.5) ? 1 : -1;
        double unit = Sign() * random.LogUniform(1e-6, 1e6);
        return (unit, random.Chance(0.3) ? 0 : Sampler.Round(Sign() * unit * random.LogUniform(0.1, 300)));
    }

    private static string List(IEnumerable<(string Name, double Value)> values) =>
        string.Join(',', values.Select(pair => $"{pair.Name}={Number(pair.Value)}"));

    private static string Number(double x) => (x + 0.0).ToString("g15", CultureInfo.InvariantCulture);

    [GeneratedRegex(@"\b[a-z]\w*")]
    private static partial Regex Identifier();

    private string Rate(Equation equation)
    {
        double factor = scales[equation.Variable].Unit / TimeUnit;
        string rate = InNewVariables(equation.Rate);
        return $"{equation.Variable}'={(factor == 1 ? rate : $"({Number(factor)})*({rate})")}";
    }

    private string Global(GlobalLine reset)
    {
        int direction = reset.Direction * Math.Sign(scales[reset.Variable].Unit);
        IEnumerable<string> assignments = reset.Assignments.Select(one =>
            $"{one.Item1}={Converted(one.Item1, one.Item2)}"
        );
        string condition = $"{reset.Variable}-({Converted(reset.Variable, reset.Level)})";
        return $"global {Number(direction)} {condition} {{{string.Join(';', assignments)}}}";
    }

    private double Converted(string variable, double value) =>
        scales[variable].Offset + (scales[variable].Unit * value);

    private string Converted(string variable, string formula) =>
        scales[variable] is var (unit, offset) && (unit, offset) != (1, 0)
            ? $"({Number(offset)})+({Number(unit)})*({InNewVariables(formula)})"
            : InNewVariables(formula);

    private string InNewVariables(string formula) => Identifier().Replace(formula, name => InNewUnits(name.Value));

    private string InNewUnits(string name) =>
        scales.TryGetValue(name, out var scale) && scale != (1, 0)
            ? $"(({name}-({Number(scale.Offset)}))/({Number(scale.Unit)}))"
            : name;
}
