namespace SisrPhase.Model;

/// <summary>The parameters are valid, but the quantity asked for does not exist there. The message says why.</summary>
public sealed class NoAnswerException : Exception
{
    /// <summary>Takes the reason, and what to use instead.</summary>
    public NoAnswerException(string reason)
        : this(Warning.Refusal(reason)) { }

    internal NoAnswerException(string cause, FormattableString remedy)
        : this(Warning.Refusal(cause, remedy)) { }

    internal NoAnswerException(Warning refusal)
        : base(refusal.ToString()) => Refusal = refusal;

    /// <summary>The message as its cause and its remedy.</summary>
    public Warning Refusal { get; }
}
