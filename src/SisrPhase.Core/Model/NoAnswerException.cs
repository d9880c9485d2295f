namespace SisrPhase.Model;

/// <summary>The parameters are valid, but the quantity asked for does not exist there. The message says why.</summary>
public sealed class NoAnswerException : Exception
{
    internal NoAnswerException(string reason)
        : base(reason) { }
}
