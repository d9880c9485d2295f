namespace SisrPhase.Model;

/// <summary>A result, or the reason why it does not exist at these parameters.</summary>
/// <typeparam name="T">The result.</typeparam>
public sealed class Answer<T>
    where T : class
{
    internal Answer(T value) => OrNull = value;

    internal Answer(Warning refusal) => Refusal = refusal;

    /// <summary>The result, or null.</summary>
    public T? OrNull { get; }

    /// <summary>Why there is no result and what to use instead, or null if there is one.</summary>
    public Warning? Refusal { get; }

    /// <summary>The text of <see cref="Refusal"/>.</summary>
    public string? Reason => Refusal?.ToString();

    /// <summary>The result, where it is needed.</summary>
    /// <exception cref="NoAnswerException">There is none.</exception>
    public T Value => OrNull ?? throw new NoAnswerException(Refusal!);

    internal static Answer<T> None(string cause, FormattableString? remedy = null) =>
        new(Warning.Refusal(cause, remedy));

    /// <summary>The next step, which may have no answer itself. Without a result, the reason is passed on.</summary>
    internal Answer<TNext> Then<TNext>(Func<T, Answer<TNext>> next)
        where TNext : class => OrNull is { } value ? next(value) : new(Refusal!);

    /// <summary>The next step, where that always has an answer.</summary>
    internal Answer<TNext> Map<TNext>(Func<T, TNext> next)
        where TNext : class => Then(value => new Answer<TNext>(next(value)));
}
