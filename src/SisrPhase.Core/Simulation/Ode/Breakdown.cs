using SisrPhase.Model;
using static System.FormattableString;

namespace SisrPhase.Simulation;

/// <summary>How and when a path went wrong.</summary>
internal sealed record Breakdown(string Event, double Time)
{
    // Two failures come at the same time if they are within this share of it.
    private const double SameTime = 0.01;

    /// <summary>The one by which a run failed, if it failed by one.</summary>
    public static Breakdown? Of(Exception error) => error.Data[typeof(Breakdown)] as Breakdown;

    /// <summary>Whether a run at a longer step failed at the same time. The solution itself then ends there.</summary>
    public bool Repeats(Breakdown? earlier) => Math.Abs(Time - (earlier?.Time ?? double.NaN)) < SameTime * Time;

    public NoAnswerException AtStep(double step) =>
        new(
            new Warning(
                WarningCode.Breakdown,
                Invariant($"{this}, with a step of {step:G3}. The method is unstable there, the solution diverges, ")
                    + "or it leaves the domain of a formula.",
                $"Lower {SettingNames.Step}, or write sqrt(max(x,0)) for sqrt(x)."
            )
        )
        {
            Data = { [typeof(Breakdown)] = this },
        };

    public override string ToString() => Invariant($"{Event} at t = {Time:G4}");
}
