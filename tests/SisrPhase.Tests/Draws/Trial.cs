using System.Diagnostics;

namespace SisrPhase.Tests.Draws;

/// <summary>A draw that has been simulated and judged.</summary>
internal sealed record Trial(Draw Draw, Judgement Judgement, double Seconds)
{
    public Verdict Verdict => Judgement.Verdict;

    /// <summary>The line of the log, with tabs between its fields.</summary>
    public string Line =>
        string.Join(
            '\t',
            $"{Draw.Index}",
            Draw.Family,
            Verdict.ToString().ToLowerInvariant(),
            $"{Seconds:F1} s",
            $"omega_miss={Judgement.Omega.Relative:g3}",
            $"omega_z={Judgement.Omega.ZScore:F1}",
            $"D_miss={Judgement.Diffusion.Relative:g3}",
            $"D_z={Judgement.Diffusion.ZScore:F1}",
            $"step_error={Judgement.StepError / Math.Abs(Judgement.Omega.Reported):g3}",
            $"codes={Judgement.Notes}",
            Draw.Text.ReplaceLineEndings("; "),
            string.Join(' ', Draw.Options)
        );

    public static Trial Run(Draw draw)
    {
        var clock = Stopwatch.StartNew();
        Tool run = draw.Simulate();
        return new Trial(draw, Judgement.Of(draw.Exact, run), clock.Elapsed.TotalSeconds);
    }

    /// <summary>Counts by family in Markdown, with the largest relative misses that came without a warning.</summary>
    public static string Table(IReadOnlyList<Trial> trials)
    {
        string[] lines =
        [
            "| Family | Draws | Right | Warned | Wrong | Worst silent miss of ω_e | Worst silent miss of D_e |",
            "|---|---|---|---|---|---|---|",
            .. trials.GroupBy(trial => trial.Draw.Family).Select(family => Row(family.Key, [.. family])),
            Row("all", trials),
        ];
        return string.Join('\n', lines);
    }

    private static string Row(string name, IReadOnlyList<Trial> trials)
    {
        var counts = Enum.GetValues<Verdict>().Select(verdict => trials.Count(trial => trial.Verdict == verdict));
        string omega = Worst(trials, judgement => judgement.Omega);
        string diffusion = Worst(trials, judgement => judgement.Diffusion);
        return $"| {name} | {trials.Count} | {string.Join(" | ", counts)} | {omega} | {diffusion} |";
    }

    private static string Worst(IReadOnlyList<Trial> trials, Func<Judgement, Miss> quantity)
    {
        double Size(Trial trial) => quantity(trial.Judgement).Relative;
        Trial? worst = trials
            .Where(trial => trial.Verdict != Verdict.Warned && quantity(trial.Judgement).Exact != 0)
            .MaxBy(trial => double.IsNaN(Size(trial)) ? double.PositiveInfinity : Math.Abs(Size(trial)));
        return worst is null ? "" : $"{100 * Size(worst):g3}% (draw {worst.Draw.Index})";
    }
}
