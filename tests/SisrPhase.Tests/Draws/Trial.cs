using System.Diagnostics;

namespace SisrPhase.Tests.Draws;

/// <summary>A draw that has been run and judged.</summary>
internal sealed record Trial(int Index, string Family, Draw Draw, Judgement Judgement, double Seconds)
{
    public Verdict Verdict => Judgement.Verdict;

    /// <summary>The line of the log, with tabs between its fields.</summary>
    public string Line =>
        string.Join(
            '\t',
            $"{Index}",
            Family,
            Verdict.ToString().ToLowerInvariant(),
            $"{Seconds:F1} s",
            Judgement.Notes,
            string.Join(' ', Judgement.Misses.Select(Describe)),
            Draw.Command
        );

    public static Trial Run(Generator generator, int seed, int index, bool mild = false)
    {
        Draw draw = generator.Generate(seed, index, mild);
        var clock = Stopwatch.StartNew();
        var judgement = Judgement.Of(draw, generator.Excuses, draw.Run());
        return new Trial(index, generator.FamilyOf(index).Name, draw, judgement, clock.Elapsed.TotalSeconds);
    }

    /// <summary>
    /// In Markdown, the counts by family, and each key's misses in the draws that are right. Errors that cover the
    /// scatter leave z with a root mean square of about 1.
    /// </summary>
    public static string Tables(IReadOnlyList<Trial> trials)
    {
        IEnumerable<Miss> silent = trials
            .Where(one => one.Verdict == Verdict.Right)
            .SelectMany(t => t.Judgement.Misses);
        string[] lines =
        [
            "| Family | Draws | Right | Warned | Wrong |",
            "|---|---|---|---|---|",
            .. trials.GroupBy(trial => trial.Family).Select(family => CountsOf(family.Key, [.. family])),
            CountsOf("all", trials),
            "",
            "| Key | Worst miss, in tolerances | Root mean square of z |",
            "|---|---|---|",
            .. silent.Where(miss => miss.Exact.Tolerance > 0).GroupBy(miss => miss.Exact.Key).Select(MissesOf),
        ];
        return string.Join('\n', lines);
    }

    private static string Describe(Miss miss) =>
        $"{miss.Exact.Key}={miss.Reported:g6}({miss.Exact.Value:g6},z={miss.ZScore:F1})";

    private static string CountsOf(string name, IReadOnlyList<Trial> trials)
    {
        var counts = Enum.GetValues<Verdict>().Select(verdict => trials.Count(trial => trial.Verdict == verdict));
        return $"| {name} | {trials.Count} | {string.Join(" | ", counts)} |";
    }

    private static string MissesOf(IGrouping<string, Miss> misses)
    {
        double worst = misses.Max(miss => Math.Abs(miss.Difference) / miss.Exact.Tolerance);
        double[] scores = [.. misses.Select(miss => miss.ZScore).Where(double.IsFinite)];
        string scatter = scores.Length > 0 ? $"{Math.Sqrt(scores.Average(z => z * z)):F2}" : "";
        return $"| {misses.Key} | {worst:F2} | {scatter} |";
    }
}
