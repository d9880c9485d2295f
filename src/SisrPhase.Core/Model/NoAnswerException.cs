namespace SisrPhase.Model;

/// <summary>The parameters are valid, but the quantity asked for does not exist there. The message says why.</summary>
public sealed class NoAnswerException : Exception
{
    /// <summary>Takes the reason, and what to use instead.</summary>
    public NoAnswerException(string reason)
        : base(reason) { }
}
