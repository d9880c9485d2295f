namespace SisrPhase.Cli.Text;

/// <summary>Bad usage or input. The message names the cause and the remedy, and the exit code is 2.</summary>
internal sealed class UsageException(string message) : Exception(message);
