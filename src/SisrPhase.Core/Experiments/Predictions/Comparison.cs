using SisrPhase.Model;
using static System.FormattableString;

namespace SisrPhase.Experiments.Predictions;

/// <summary>A result of a run beside its prediction.</summary>
/// <param name="Name">What a warning calls it.</param>
/// <param name="Measured">The run's value.</param>
/// <param name="Predicted">The phase model's.</param>
/// <param name="Tolerance">What the prediction may be off by. The run's own bias comes on top.</param>
internal sealed record Comparison(string Name, Estimate Measured, double Predicted, Tolerance Tolerance)
{
    /// <summary>The difference on the scale of the tolerance, with the errors of both sides.</summary>
    public Estimate Difference { get; init; } = Measured.Minus(new Estimate(Predicted, 0));

    private bool Fails
    {
        get
        {
            // Only a run with no noise has results with no error.
            Estimate difference = Difference with { StandardError = Difference.StandardError ?? 0 };
            double ofRun = Tolerance.ForOneCause(difference with { Value = Predicted });
            return new Check(difference, Tolerance.Of(Predicted) + ofRun).Fails;
        }
    }

    /// <summary>Names all results that contradict their predictions. Null if none does.</summary>
    public static Warning? Contradiction(params IEnumerable<Comparison?> comparisons)
    {
        string[] failures =
        [
            .. from one in comparisons.OfType<Comparison>()
            where one.Fails
            select Invariant($"{one.Name} is {one.Measured.Value:G3}, and not {one.Predicted:G3}"),
        ];
        return failures.Length == 0
            ? null
            : new Warning(
                WarningCode.PredictionFails,
                $"The run contradicts the averaged equation: {string.Join("; ", failures)}.",
                $"Rely on the run, and not on the predicted keys. They hold for a weaker input."
            );
    }
}
