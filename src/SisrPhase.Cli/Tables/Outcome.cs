namespace SisrPhase.Cli.Tables;

/// <summary>What a computing verb found. Its tables are made only if they are to be written.</summary>
internal sealed record Outcome(Summary Summary, IReadOnlyList<string> Warnings, Func<IEnumerable<Table>> Tables);
