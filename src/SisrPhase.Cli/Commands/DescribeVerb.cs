using SisrPhase.Cli.Input;
using SisrPhase.Cli.Tables;
using SisrPhase.Cli.Text;
using SisrPhase.Equations;
using SisrPhase.Experiments;
using SisrPhase.Model;
using static System.FormattableString;

namespace SisrPhase.Cli.Commands;

internal sealed class DescribeVerb : Verb
{
    private static readonly string[] EscapeVerbs = ["dmc", "fptd", "kinetic"];
    private static readonly string[] SimulatingVerbs =
    [
        "trace",
        "simulate",
        "response",
        "forced",
        "coupled",
        "network",
    ];

    public override string Name => "describe";

    public override string Description =>
        "What was understood of an .ode file: variables, parameters, noise and resets.";

    public override string Example => "sisr describe --system morris-lecar";

    public override IReadOnlyList<Option> Accepts => [.. Options.OfSystem, Options.Config, Options.Json];

    public override ExitCode Execute(Settings settings, Invocation invocation)
    {
        OdeSystem system = settings.System.Problem.Equations;
        Theories theories = invocation.NewRunner(settings).TheoriesOf(settings.System.Problem);
        invocation.Terminal.Warn([
            .. settings.System.SettingWarnings,
            .. settings.System.Warnings,
            .. UndefinedRates(system),
        ]);
        if (settings.Get(Options.Json))
        {
            invocation.Print(settings, SummaryOf(system, theories));
            return ExitCode.Done;
        }

        foreach (TextTable table in TablesOf(system, theories).Where(table => table.Rows.Count > 0))
        {
            invocation.Terminal.Print(table);
            invocation.Terminal.Print("\n");
        }

        return ExitCode.Done;
    }

    private static IEnumerable<Warning> UndefinedRates(OdeSystem system) =>
        system
            .Variables.Zip(system.Drift(system.InitialState()))
            .Where(rate => !double.IsFinite(rate.Second))
            .Select(rate => new Warning(
                ToolCodes.UndefinedRate,
                $"The rate of {rate.First} has no finite value at the start.",
                $"Check the initial values."
            ))
            .Take(1);

    private static string? WhyNoEscape(OdeSystem system, Theories theories) =>
        theories.Plane.Refusal?.Message
        ?? (system.IsNoiseless ? "There is no noise" : theories.Matching.Refusal?.Message);

    private static Summary SummaryOf(OdeSystem system, Theories theories)
    {
        string[] verbs =
        [
            .. WhyNoEscape(system, theories) is null ? EscapeVerbs : [],
            .. system.DependsOnTime ? [] : new[] { "adjoint" },
            .. theories.WhyNoFokkerPlanck is null ? new[] { "fokker-planck" } : [],
            .. SimulatingVerbs,
        ];
        var summary = new Summary
        {
            { "system", system.Name },
            { "variable_count", system.Variables.Count },
            { "parameter_count", system.Parameters.Count },
            { "reset_count", system.Resets.Count },
            { "noisy", !system.IsNoiseless },
            { "dt", system.Step },
            { "total", system.Duration },
            { "fast_variable", theories.Plane.OrNull?.Fast },
            { "slow_variable", theories.Plane.OrNull?.Slow },
            { "spike_variable", system.Variables[theories.Spike] },
            { "input_variable", system.Variables[theories.Input] },
            { "verbs", string.Join(' ', verbs) },
        };

        double[] start = system.InitialState();
        double[] rates = system.Drift(start);
        foreach ((int index, string name) in system.Variables.Select(name => name.ToLowerInvariant()).Index())
        {
            summary.Add($"initial_{name}", start[index]);
            summary.Add($"rate_{name}", rates[index]);
            summary.Add($"noise_{name}", system.NoiseOn(index));
        }

        foreach ((string name, double value) in system.Parameters)
        {
            summary.Add($"value_{name.ToLowerInvariant()}", value);
        }

        return summary;
    }

    private static TextTable[] TablesOf(OdeSystem system, Theories theories)
    {
        static string Applies(string? whyNot) => whyNot is null ? "Yes." : $"No. {whyNot.TrimEnd('.')}.";
        static string Shown(double value) => double.IsFinite(value) ? Rounding.ToDigits(value, 7) : "none";

        double[] start = system.InitialState();
        double[] rates = system.Drift(start);
        string[] Row(string name, int index) =>
            [name, Shown(start[index]), Shown(rates[index]), system.NoiseOn(index), RolesOf(index, theories)];

        string ofAdjoint = system.DependsOnTime
            ? "With --at-time, as the equations depend on t."
            : "If it settles on a stable cycle.";
        string[][] verbs =
        [
            [
                string.Join(", ", SimulatingVerbs),
                Invariant($"Yes, from dt = {system.Step} and total = {system.Duration}."),
            ],
            ["adjoint", ofAdjoint],
            ["fokker-planck", Applies(theories.WhyNoFokkerPlanck?.Message)],
            [string.Join(", ", EscapeVerbs), Applies(WhyNoEscape(system, theories))],
        ];
        return
        [
            new(["Variable", "Initial", "Rate", "Noise", "Role"], [.. system.Variables.Select(Row)]),
            new(["Parameter", "Value"], [.. system.Parameters.Select(one => new[] { one.Name, Shown(one.Value) })]),
            new(["Reset"], [.. system.Resets.Select(reset => new[] { Quote.Brief(reset) })]),
            new(["Output"], [.. system.Outputs.Select(output => new[] { Quote.Brief(output) })]),
            new(["Verbs", "Apply"], verbs),
        ];
    }

    private static string RolesOf(int index, Theories theories)
    {
        string name = theories.Variables[index];
        (bool Holds, string Role)[] roles =
        [
            (theories.Plane.OrNull?.Fast == name, "fast"),
            (theories.Plane.OrNull?.Slow == name, "slow"),
            (theories.Spike == index, "spike"),
            (theories.Input == index, "input"),
        ];
        return string.Join(", ", roles.Where(one => one.Holds).Select(one => one.Role));
    }
}
