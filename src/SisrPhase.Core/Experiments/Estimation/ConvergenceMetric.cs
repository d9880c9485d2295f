using SisrPhase.Model;

namespace SisrPhase.Experiments.Estimation;

/// <summary>A result by which the bias of a run's step is judged.</summary>
/// <param name="Name">What a warning calls it.</param>
/// <param name="Value">Null if the run does not show it.</param>
/// <param name="Tolerance">The bias that is accepted, in its own units.</param>
internal sealed record ConvergenceMetric(string Name, Estimate? Value, double Tolerance)
{
    /// <summary>One whose bias may be this share of it.</summary>
    public static ConvergenceMetric Relative(string name, Estimate? value, double share) =>
        new(name, value, share * Math.Abs(value?.Value ?? 0));
}

/// <summary>How much a run has to gain from being longer.</summary>
internal enum Need
{
    None,

    /// <summary>Its results hold, but would be sharper.</summary>
    Wish,

    /// <summary>Its results are in doubt.</summary>
    Must,
}
