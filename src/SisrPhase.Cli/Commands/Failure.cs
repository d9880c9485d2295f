using SisrPhase.Cli.Text;
using SisrPhase.Equations;
using SisrPhase.Model;

namespace SisrPhase.Cli.Commands;

/// <summary>What went wrong, as an exit code and a message with no stack trace.</summary>
internal sealed record Failure(ExitCode Code, string Message)
{
    // ENOSPC, and Windows' ERROR_DISK_FULL.
    private const int NoSpace = 28;
    private const int DiskFull = 112;

    public static Failure Of(Exception error) =>
        error switch
        {
            AggregateException { InnerException: { } inner } => Of(inner),
            UsageException or OdeException or ParameterException => new(ExitCode.BadInput, error.Explained()),
            OperationCanceledException => new(ExitCode.Interrupted, "Interrupted. What was finished is kept."),
            _ => new(ExitCode.NoResult, WhyNoResult(error)),
        };

    private static string WhyNoResult(Exception error) =>
        error switch
        {
            IOException when (error.HResult & 0xFFFF) is NoSpace or DiskFull =>
                "The disk is full: no space is left for the results. Free some, or choose another --out. "
                    + "Earlier results are intact.",
            NoAnswerException or IOException or UnauthorizedAccessException => error.Explained(),
            { InnerException: IOException inner } => WhyNoResult(inner),
            OutOfMemoryException => "There is not enough memory. Ask for a smaller run.",
            _ => $"An internal error stopped the run ({error.GetType().Name}: {error.Message.Split('\n')[0]}). "
                + "Please report the command that caused it.",
        };
}
