using System.Text.Json;

namespace SisrPhase.Tests.Draws;

internal enum Verdict
{
    Right,
    Warned,
    Wrong,
}

/// <summary>A reported number beside the exact one. A number that is missing is NaN, and is within no bound.</summary>
internal sealed record Miss(Exact Exact, double Reported, double StandardError, double StepError)
{
    private const double Errors = 4;

    // Four such errors are ten tolerances, within which any number would pass.
    private const double UselessError = 2.5;

    public double Difference =>
        Exact.IsAngle ? Math.IEEERemainder(Reported - Exact.Value, Math.Tau) : Reported - Exact.Value;

    public double ZScore => StandardError > 0 ? Difference / StandardError : double.NaN;

    public bool IsWithinBound => Math.Abs(Difference) <= Exact.Tolerance + Errors * StandardError + StepError;

    public bool SaysNothing => StandardError + StepError / Errors > UselessError * Exact.Tolerance;

    public static Miss Of(Exact exact, JsonElement json)
    {
        double Read(string key, double otherwise) =>
            !json.TryGetProperty(key, out JsonElement value)
                ? otherwise
                : value.ValueKind switch
                {
                    JsonValueKind.Number => value.GetDouble(),
                    JsonValueKind.True => 1,
                    JsonValueKind.False => 0,
                    _ => otherwise,
                };

        string key = exact.Key;
        return new(exact, Read(key, double.NaN), Read(key + "_se", 0), Read(key + "_step_error", 0));
    }
}

/// <summary>
/// Every key must be right within its stated errors, unless a warning puts that very key in doubt. Every draw is a
/// sound problem, so a crash or a refusal is wrong.
/// </summary>
internal sealed record Judgement(Verdict Verdict, Miss[] Misses, string Notes)
{
    public static Judgement Of(Draw draw, IReadOnlyDictionary<string, string[]> excuses, Tool run)
    {
        if (run.Code != 0)
        {
            return new(Verdict.Wrong, [], $"exit {run.Code}: {run.Error.Trim().ReplaceLineEndings(" ")}");
        }

        string listed = run.Json.GetProperty("warning_codes").GetString()!;
        string[] codes = listed.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        bool IsExcused(Miss miss) => codes.Any(code => excuses.GetValueOrDefault(code, []).Contains(miss.Exact.Key));

        Miss[] misses = [.. draw.Keys.Select(exact => Miss.Of(exact, run.Json))];
        string[] wrong = [.. misses.Where(m => !m.IsWithinBound && !IsExcused(m)).Select(m => "missed:" + m.Exact.Key)];
        string[] doubts =
        [
            .. codes.Except(draw.DueWarnings),
            .. misses
                .Where(miss => miss.SaysNothing && !miss.Exact.IsWideErrorDue)
                .Select(miss => "wide:" + miss.Exact.Key),
        ];
        Verdict verdict =
            wrong.Length > 0 ? Verdict.Wrong
            : doubts.Length > 0 ? Verdict.Warned
            : Verdict.Right;
        IEnumerable<string> due = codes.Intersect(draw.DueWarnings).Select(code => "due:" + code);
        return new(verdict, misses, string.Join(',', [.. wrong, .. doubts, .. due]));
    }
}
