using System.Text.Json;

namespace SisrPhase.Tests.Draws;

internal enum Verdict
{
    Right,
    Warned,
    Wrong,
}

/// <summary>A reported number beside the exact one. A number that is missing is NaN, and is within no bound.</summary>
internal readonly record struct Miss(double Reported, double Exact, double StandardError = 0)
{
    public double Relative => Exact == 0 ? Reported : (Reported - Exact) / Math.Abs(Exact);

    public double ZScore => StandardError > 0 ? (Reported - Exact) / StandardError : double.NaN;

    public bool Within(double relative, double absolute = 0) =>
        Math.Abs(Reported - Exact) <= relative * Math.Abs(Exact) + 4 * StandardError + absolute;
}

/// <summary>The product may warn, or be right within its stated errors. It may not be wrong in silence.</summary>
internal sealed record Judgement(Verdict Verdict, Miss Omega, Miss Diffusion, double StepError, string Notes)
{
    private const double OmegaBound = 0.01;
    private const double DiffusionBound = 0.1;
    private const double PeriodBound = 1e-5;

    public static Judgement Of(Answer exact, Tool run)
    {
        if (run.Code != 0)
        {
            var missing = new Miss(double.NaN, double.NaN);
            string message = run.Error.Trim().ReplaceLineEndings(" ");
            return new(Verdict.Warned, missing, missing, double.NaN, $"exit {run.Code}: {message}");
        }

        JsonElement json = run.Json;
        double Read(string key, double otherwise = double.NaN) =>
            json.TryGetProperty(key, out var value) && value.ValueKind == JsonValueKind.Number
                ? value.GetDouble()
                : otherwise;

        var omega = new Miss(Read("omega_e"), exact.Omega, Read("omega_e_se", 0));
        var diffusion = new Miss(Read("D_e"), exact.Diffusion, Read("D_e_se", 0));
        double stepError = Math.Abs(Read("omega_e_step_error", 0));
        string codes = json.GetProperty("warning_codes").GetString()!;
        if (codes.Length > 0)
        {
            return new(Verdict.Warned, omega, diffusion, stepError, codes);
        }

        // Ten percent of zero would forbid rounding. Allow the D_e of periods that jitter by the period's bound.
        double floor = exact.Noiseless ? Math.Tau * Math.Abs(exact.Omega) * PeriodBound * PeriodBound : 0;
        (string Name, bool Holds)[] checks =
        [
            ("omega_e", omega.Within(OmegaBound, stepError)),
            ("D_e", diffusion.Within(DiffusionBound, floor)),
            ("period", !exact.Noiseless || new Miss(Math.Tau / omega.Reported, exact.MeanInterval).Within(PeriodBound)),
            ("spikes_per_burst", exact.SpikesPerBurst is not { } count || Read("spikes_per_burst") == count),
            (
                "burst_period",
                exact.BurstPeriod is not { } period || new Miss(Read("burst_period"), period).Within(PeriodBound)
            ),
        ];
        string[] failed = [.. checks.Where(check => !check.Holds).Select(check => "missed:" + check.Name)];
        return new(
            failed.Length > 0 ? Verdict.Wrong : Verdict.Right,
            omega,
            diffusion,
            stepError,
            string.Join(',', failed)
        );
    }
}
