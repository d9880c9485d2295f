namespace SisrPhase.Model;

/// <summary>The parameters are valid, but the quantity asked for does not exist there. The message says why.</summary>
public sealed class NoAnswerException : Exception
{
    internal NoAnswerException(FormattableString reason)
        : base(FormattableString.Invariant(reason))
    {
    }

    /// <summary>For a result that is welcome but not needed.</summary>
    internal static T? OrNull<T>(Func<T> compute)
        where T : class
    {
        try
        {
            return compute();
        }
        catch (NoAnswerException)
        {
            return null;
        }
    }
}
