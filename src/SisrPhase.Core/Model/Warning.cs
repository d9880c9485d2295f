using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace SisrPhase.Model;

/// <summary>Why a result may mislead, or why there is none, and what to do about it.</summary>
/// <param name="kind">Its kind.</param>
/// <param name="message">What is wrong, in the system's own names.</param>
/// <param name="remedy">What to do. Its holes hold the settings and methods that it names.</param>
[method: SuppressMessage("ApiDesign", "RS0026", Justification = "The types differ.")]
public sealed partial class Warning(WarningCode kind, string message, FormattableString? remedy = null)
{
    /// <summary>Its kind.</summary>
    public WarningCode Kind => kind;

    /// <summary>The name of its kind, such as step_bias.</summary>
    public string Code => kind.Name;

    /// <summary>What is wrong, in the system's own names.</summary>
    public string Message => message;

    /// <summary>What to do. It is empty where nothing would help.</summary>
    public string Remedy => RemedyIn(words => words);

    /// <summary>The same warning, led by the part of a study that it concerns.</summary>
    public Warning Within(string part) => new(kind, $"{part}: {message}", remedy);

    /// <summary>The message and the remedy, with a program's own name for each setting, such as "the step".</summary>
    public string ToString(Func<string, string> nameOf) => $"{message} {RemedyIn(nameOf)}".TrimEnd();

    /// <summary>The message and the remedy.</summary>
    public override string ToString() => ToString(words => words);

    internal static Warning Refusal(string cause, FormattableString? remedy = null) =>
        new(WarningCode.NoAnswer, cause, remedy);

    private string RemedyIn(Func<string, string> nameOf)
    {
        object?[] names = [.. (remedy?.GetArguments() ?? []).Select(words => nameOf($"{words}"))];
        return string.Format(CultureInfo.InvariantCulture, remedy?.Format ?? "", names);
    }
}

internal static class WarningLists
{
    public static string[] Texts(this IEnumerable<Warning> warnings) => [.. warnings.Select(one => one.ToString())];

    /// <summary>Those of some checks that found a fault.</summary>
    public static Warning[] Found(params IEnumerable<Warning?> checks) => [.. checks.OfType<Warning>()];
}
