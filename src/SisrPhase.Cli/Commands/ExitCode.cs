namespace SisrPhase.Cli.Commands;

internal enum ExitCode
{
    Done = 0,
    ClaimFailed = 1,
    BadInput = 2,

    /// <summary>No answer for these parameters, or a file could not be written.</summary>
    NoResult = 3,
    Interrupted = 130,
}
