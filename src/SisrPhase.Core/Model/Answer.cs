namespace SisrPhase.Model;

/// <summary>A result, or the reason why it does not exist at these parameters.</summary>
/// <typeparam name="T">The result.</typeparam>
public sealed class Answer<T>
    where T : class
{
    internal Answer(T value) => OrNull = value;

    private Answer(T? value, string? reason)
    {
        OrNull = value;
        Reason = reason;
    }

    /// <summary>The result, or null.</summary>
    public T? OrNull { get; }

    /// <summary>Why there is no result and what to use instead, or null if there is one.</summary>
    public string? Reason { get; }

    /// <summary>The result, where it is needed.</summary>
    /// <exception cref="NoAnswerException">There is none.</exception>
    public T Value => OrNull ?? throw new NoAnswerException(Reason!);

    internal static Answer<T> None(string reason) => new(null, reason);

    /// <summary>The next step, which may have no answer itself. Without a result, the reason is passed on.</summary>
    internal Answer<TNext> Then<TNext>(Func<T, Answer<TNext>> next)
        where TNext : class => OrNull is { } value ? next(value) : Answer<TNext>.None(Reason!);

    /// <summary>The same for a step that always has one.</summary>
    internal Answer<TNext> Map<TNext>(Func<T, TNext> next)
        where TNext : class => Then(value => new Answer<TNext>(next(value)));
}
