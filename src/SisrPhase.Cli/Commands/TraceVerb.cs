using SisrPhase.Cli.Figures;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;
using SisrPhase.Experiments;
using SisrPhase.Model;
using static System.FormattableString;

namespace SisrPhase.Cli.Commands;

internal sealed class TraceVerb : ComputingVerb
{
    public override string Name => "trace";

    public override string Description =>
        "One run of a system as its file is written: what it does, and what to try next.";

    public override string Example => "sisr trace --system hodgkin-huxley --out first/";

    public override Picture Picture => new TracePicture();

    protected override IReadOnlyList<Option> Inputs =>
        [
            .. Options.OfSystem.Except([SystemOptions.Input]),
            SystemOptions.Threshold,
            SystemOptions.Rearm,
            Options.Duration,
            Options.Method,
            Options.Step,
            Options.Seed,
        ];

    protected override Func<Outcome> PlanOwn(Settings settings, Batch batch, FileSet? files)
    {
        Problem problem = settings.System.Problem;
        var run = new RunSettings(problem)
        {
            Stepper = settings.Stepper,
            Step = settings.Has(Options.Step) ? settings.Get(Options.Step) : null,
            Seed = settings.Get(Options.Seed),
            Duration = settings.Get(Options.Duration, problem.Equations.Duration),
        };
        return () =>
            Present(new TraceRun(run, batch.Runner), batch.Runner.Resolve(run.Problem)) with
            {
                Duration = run.Duration,
            };
    }

    protected override Table[] Describe(Table labels, Problem problem, Theories theories) =>
        [labels.Add("spike", problem.SpikeName).Add("variables", problem.Variables.Count)];

    private static Outcome Present(TraceRun trace, Problem problem)
    {
        var summary = new Summary
        {
            { "regime", Options.NameOf(trace.Regime) },
            { "spike_count", trace.Spikes.Count },
            { "spike_variable", problem.SpikeName },
            { "period", trace.Period },
            { "spikes_per_burst", trace.SpikesPerBurst },
            { "method", trace.Method },
            { "dt", trace.Step },
        };
        string[] columns = Table.Apart(trace.Names, ["t"]);
        foreach ((int index, string name) in columns.Select(name => name.ToLowerInvariant()).Index())
        {
            summary.Add($"min_{name}", trace.Minima[index]);
            summary.Add($"max_{name}", trace.Maxima[index]);
            summary.Add($"final_{name}", trace.Points[^1].Values[index]);
        }

        object?[] Row(TracePoint point) =>
            [point.Time, .. point.Values.Select(value => double.IsFinite(value) ? (object)value : null)];
        Table[] Tables() =>
            [
                new Table(TracePicture.Series, ["t", .. columns]).AddRows(trace.Points, Row),
                new Table(TracePicture.Spikes, "t").AddRows(trace.Spikes, time => [time]),
            ];

        return new Outcome(summary, trace.Diagnostics, Tables)
        {
            Remark = $"{WhatItDoes(trace, problem)}{OfUnits(trace, problem)} {WhatNext(trace, problem)}",
        };
    }

    private static string WhatItDoes(TraceRun trace, Problem problem)
    {
        string name = problem.SpikeName;
        string acts = trace.IsFiring ? "fires" : "oscillates, below its spikes if it has any,";
        string rests = trace.Unsettled is { } moving
            ? $"{moving} still changes at the end"
            : "the system rests at the end";
        string when = trace.IsExtended ? "Once it has settled," : "At the end,";
        return trace.Regime switch
        {
            Regime.Periodic => Invariant($"{when} {name} {acts} with a period of {trace.Period:G4}."),
            Regime.Bursting => Invariant(
                $"{when} {name} {acts} in bursts of {trace.SpikesPerBurst}, every {trace.Period:G4}."
            ),
            Regime.Irregular => Invariant($"{when} {name} {acts} irregularly, about every {trace.Period:G3}."),
            Regime.Transient when trace.Spikes is [var only] => Invariant(
                $"{name} fires once, at t = {only:G4}, and {rests}."
            ),
            Regime.Transient => Invariant(
                $"{name} fires {trace.Spikes.Count} times, from t = {trace.Spikes[0]:G4} to {trace.Spikes[^1]:G4}, "
            ) + $"and {rests}.",
            Regime.Unsettled => $"The system has not settled: {trace.Unsettled ?? name} still changes at the end.",
            Regime.Diverges when trace.Diagnostics.Any(one => one.Kind == WarningCode.ResetsPileUp) =>
                "The solution ends where its resets pile up.",
            Regime.Diverges when trace.IsExtended =>
                "The solution diverges, or leaves the domain of a formula, later on.",
            Regime.Rest => $"{name} does not fire, and {rests}.",
            _ => Invariant(
                $"The solution diverges, or leaves the domain of a formula, by t = {trace.Points[^1].Time:G6}."
            ),
        };
    }

    private static string OfUnits(TraceRun trace, Problem problem) =>
        trace.TakesMillivolts ? $" Low peaks are not counted, as {problem.SpikeName} was taken for millivolts." : "";

    private static string WhatNext(TraceRun trace, Problem problem)
    {
        double firing =
            trace.Spikes is [.., var before, _] && (trace.IsFiring || trace.Regime == Regime.Transient)
                ? before
                : trace.Points[^1].Time;
        string held = Invariant($"Try sisr adjoint --at-time {firing:G6}, which holds the stimulus.");
        return trace.Regime switch
        {
            Regime.Diverges => "Check the equations and initial values with sisr describe.",
            Regime.Irregular => "Try sisr simulate for its rate and phase diffusion.",
            Regime.Periodic or Regime.Bursting when !problem.IsNoiseless =>
                "Try sisr simulate for its rate and phase diffusion.",
            Regime.Periodic or Regime.Bursting => problem.DependsOnTime
                ? held
                : "Try sisr adjoint for its phase response.",
            Regime.Transient when problem.DependsOnTime && trace.Spikes.Count > 2 => held,
            _ when trace.Unsettled is not null || trace.Regime == Regime.Unsettled =>
                "Try a longer --duration, or change a parameter with --set.",
            _ when !problem.IsNoiseless => "Change a parameter with --set, or try sisr simulate for rare spikes.",
            _ => "Change a parameter with --set, or try sisr simulate with --add-noise.",
        };
    }
}
