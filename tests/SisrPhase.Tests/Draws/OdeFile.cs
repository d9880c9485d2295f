using System.Globalization;
using System.Text.RegularExpressions;

namespace SisrPhase.Tests.Draws;

/// <summary>
/// A problem with its equations shuffled, in random units X = u_x x and T = u_t t, where u_x may be negative.
/// Then dx/dt = f(x, t, ξ) becomes dX/dT = (u_x/u_t) f(X/u_x, T/u_t, √u_t ξ), and ω_e and D_e are divided by u_t.
/// </summary>
internal sealed partial class OdeFile(Problem problem, Sampler random)
{
    private static readonly string[] Noises = ["xi", "xj"];

    private readonly double timeUnit = Unit(random);
    private readonly Equation[] equations = random.Shuffle(problem.Equations);
    private readonly Dictionary<string, double> units = problem.Equations.ToDictionary(
        equation => equation.Variable,
        _ => Unit(random) * (random.Chance(0.5) ? 1 : -1)
    );

    /// <summary>A mirrored angle runs backward. Any other spike counts as one, whichever way it points.</summary>
    public Answer Exact =>
        problem.Exact with
        {
            Omega = (problem.IsAngle ? Math.Sign(units[Spike]) : 1) * problem.Exact.Omega / timeUnit,
            Diffusion = problem.Exact.Diffusion / timeUnit,
        };

    private string Spike => problem.Equations[0].Variable;

    public string Write(double step, double total)
    {
        string[] noises = [.. Noises.Where(n => equations.Any(e => e.Rate.Contains(n, StringComparison.Ordinal)))];
        string[] wiener = noises.Length > 0 ? [$"wiener {string.Join(',', noises)}"] : [];
        string fold = problem.Folds ? $",fold={Spike},tor_per={Number(Math.Tau * Math.Abs(units[Spike]))}" : "";
        string[] lines =
        [
            "par " + List(problem.Parameters),
            "par " + List(equations.Select(e => ("u" + e.Variable, units[e.Variable])).Append(("ut", timeUnit))),
            .. wiener,
            .. equations.Select(e => $"{e.Variable}'=u{e.Variable}/ut*({Rescale(e.Rate)})"),
            .. problem.Resets.Select(Global),
            "init " + List(equations.Select(e => (e.Variable, e.Initial * units[e.Variable]))),
            $"@ meth=euler,dt={Duration(step)},total={Duration(total)}{fold}",
        ];
        return string.Join('\n', lines);
    }

    /// <summary>One unit in five is left alone, as natural units are the common case.</summary>
    private static double Unit(Sampler random) => random.Chance(0.2) ? 1 : random.LogUniform(1e-6, 1e6);

    private string Global(Reset reset)
    {
        int direction = reset.Direction * Math.Sign(units[Spike]);
        var assignments = reset.Assignments.Select(a => $"{a.Variable}=u{a.Variable}*({Rescale(a.Value)})");
        return $"global {Number(direction)} {Spike}-u{Spike}*({reset.Level}) {{{string.Join(';', assignments)}}}";
    }

    private string Rescale(string formula) =>
        Identifier()
            .Replace(formula, match => match.Value switch
                {
                    var name when name == "t" || units.ContainsKey(name) => $"({name}/u{name})",
                    var name when Noises.Contains(name) => $"sqrt(ut)*{name}",
                    var name => name,
                });

    private string Duration(double time) => Number(Sampler.Round(time * timeUnit));

    private static string List(IEnumerable<(string Name, double Value)> values) =>
        string.Join(',', values.Select(pair => $"{pair.Name}={Number(pair.Value)}"));

    private static string Number(double x) => (x + 0.0).ToString("g15", CultureInfo.InvariantCulture);

    [GeneratedRegex(@"\b[a-z]\w*")]
    private static partial Regex Identifier();
}
