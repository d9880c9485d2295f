namespace SisrPhase.Cli.Tables;

/// <summary>
/// What a computing verb found. Its tables are made only if they are to be written, and may add warnings.
/// </summary>
internal sealed record Outcome(Summary Summary, IEnumerable<string> Warnings, Func<IEnumerable<Table>> Tables);
