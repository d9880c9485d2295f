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
}
