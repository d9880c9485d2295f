using SisrPhase.Model;

namespace SisrPhase.Experiments.Estimation;

/// <summary>A result by which the bias of a run's step is judged.</summary>
/// <param name="Name">What a warning calls it.</param>
/// <param name="Value">Null if the run does not show it.</param>
/// <param name="Tolerance">What the manual promises for it.</param>
internal sealed record ConvergenceMetric(string Name, Estimate? Value, Tolerance Tolerance)
{
    /// <summary>So many of a run's first paths are compared one by one with a companion's.</summary>
    public const int PairedPaths = 4096;

    /// <summary>What each of the first paths adds to the result: a change of their mean is a change of it.</summary>
    public IReadOnlyList<double> ByPath { get; init; } = [];

    /// <summary>The result changes by this factor times the mean of <see cref="ByPath"/>.</summary>
    public double Gain { get; init; } = 1;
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
