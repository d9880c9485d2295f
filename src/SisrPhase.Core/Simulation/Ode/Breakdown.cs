using SisrPhase.Model;
using static System.FormattableString;

namespace SisrPhase.Simulation;

/// <summary>How and when a path went wrong.</summary>
internal sealed record Breakdown(string Event, double Time)
{
    /// <summary>Whether a run failed in a way that a shorter step might mend.</summary>
    public static bool IsOfStep(Exception error) => error is NoAnswerException { Refusal.Code: "breakdown" };

    public NoAnswerException AtStep(double step) =>
        new(
            new Warning(
                "breakdown",
                Invariant($"{this}, with a step of {step:G3}. The method is unstable there, the solution diverges, ")
                    + "or it leaves the domain of a formula.",
                $"Lower {Means.Step}, or write sqrt(max(x,0)) for sqrt(x)."
            )
        );

    public override string ToString() => Invariant($"{Event} at t = {Time:G4}");
}
