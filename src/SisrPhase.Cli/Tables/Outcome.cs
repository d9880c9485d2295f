using SisrPhase.Experiments;
using SisrPhase.Model;

namespace SisrPhase.Cli.Tables;

/// <summary>
/// What a computing verb found. Its tables are made only if they are to be written, and may add warnings.
/// </summary>
internal sealed record Outcome(Summary Summary, IEnumerable<Warning> Warnings, Func<IEnumerable<Table>> Tables)
{
    /// <summary>The cycle that it stands on, if any.</summary>
    public CycleKind? Cycle { get; init; }

    /// <summary>The sensitivity that it was asked to measure, if it was.</summary>
    public MeasuredPhase? Measured { get; init; }

    /// <summary>What it found in a sentence, which is printed under the table.</summary>
    public string? Remark { get; init; }

    /// <summary>How long the run lasted, if it has a duration.</summary>
    public double? Duration { get; init; }

    /// <summary>The levels that counted its spikes, if they are not the free system's.</summary>
    public (double Rearm, double Threshold)? MovedLevels { get; init; }

    /// <summary>Keys that follow all others, so that those keep their columns in a sweep.</summary>
    public Summary Later { get; init; } = [];
}
