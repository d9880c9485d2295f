using System.Globalization;
using SisrPhase.Cli.Tables;
using SisrPhase.Cli.Text;
using SisrPhase.Model;

namespace SisrPhase.Cli.Input;

/// <summary>Makes options of each kind. This is the one place where their text becomes a value.</summary>
internal static class Values
{
    public static Option<double> Number(Limit limit, string help, double? fallback = null) =>
        new(limit.Name, "NUMBER", $"{help}; {limit.Range}.", text => ParseNumber(limit, text)) { Default = fallback };

    /// <summary>A number in the units of the system, whose range is known only for the neuron.</summary>
    public static Option<double> Quantity(Limit limit, string help, double? fallback = null) =>
        new(limit.Name, "NUMBER", $"{help}; for the neuron {limit.Range}.", text => ParseQuantity(limit, text))
        {
            Default = fallback,
            NeuronLimit = limit,
        };

    public static Option<int> Count(Limit limit, string help, int? fallback = null, bool shapesResults = true) =>
        new(limit.Name, "COUNT", $"{help}; {limit.Range}.", text => ParseCount(limit, text))
        {
            Default = fallback,
            ShapesResults = shapesResults,
        };

    public static Option<ulong> Seed(string name, string help, ulong? fallback = null) =>
        new(name, "INTEGER", help, text => ParseSeed(name, text)) { Default = fallback };

    public static Option<bool> Switch(string name, string help, bool shapesResults = true, bool? fallback = false) =>
        new(name, "", help, text => ParseSwitch(name, text)) { Default = fallback, ShapesResults = shapesResults };

    /// <summary>One of some words, in any letter case. The value is the word as it is listed.</summary>
    public static Option<string> Choice(
        string name,
        string help,
        string[] choices,
        string? fallback = null,
        bool shapesResults = true,
        bool isArgument = false
    ) =>
        new(name, string.Join('|', choices), help, text => ParseChoice(name, choices, isArgument, text))
        {
            Choices = choices,
            Default = fallback,
            ShapesResults = shapesResults,
            IsArgument = isArgument,
        };

    /// <summary>A file or folder. The value is its full path.</summary>
    public static Option<string> Path(
        string name,
        string placeholder,
        string help,
        bool shapesResults = false,
        bool isArgument = false
    ) =>
        new(name, placeholder, help, text => ParsePath(name, text))
        {
            IsPath = true,
            ShapesResults = shapesResults,
            IsArgument = isArgument,
        };

    /// <summary>Takes no thousands separator, so that 1,01 is an error and never 101.</summary>
    public static double ParseNumber(Limit limit, string text) => limit.Check(ParseQuantity(limit, text));

    /// <summary>Parses a finite number without checking its range, which the caller does later.</summary>
    public static double ParseQuantity(Limit limit, string text)
    {
        double value = Csv.Number(text);
        if (!double.IsFinite(value))
        {
            string hint = text.Contains(',') ? ", written with a decimal point" : "";
            throw Refuse(limit.Name, $"a number {limit.Range}{hint}", text);
        }

        return value;
    }

    private static int ParseCount(Limit limit, string text)
    {
        double value = ParseNumber(limit, text);
        return double.IsInteger(value) ? (int)value : throw Refuse(limit.Name, $"a whole number {limit.Range}", text);
    }

    private static ulong ParseSeed(string name, string text) =>
        ulong.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out ulong seed)
            ? seed
            : throw Refuse(name, $"a whole number from 0 to {ulong.MaxValue}", text);

    private static bool ParseSwitch(string name, string text) =>
        bool.TryParse(text, out bool on) ? on : throw Refuse(name, "true or false", text);

    private static string ParseChoice(string name, string[] choices, bool isArgument, string text)
    {
        string subject = isArgument ? $"The {name}" : $"--{name}";
        return choices.FirstOrDefault(choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase))
            ?? throw new UsageException(
                $"{subject} must be one of {string.Join(", ", choices)}, but is '{Quote.Brief(text)}'."
            );
    }

    public static string ParsePath(string name, string text) =>
        text.Length > 0 && !text.Contains('\0') ? System.IO.Path.GetFullPath(text) : throw Refuse(name, "a path", text);

    private static UsageException Refuse(string name, string expected, string text) =>
        new($"--{name} must be {expected}, but is '{Quote.Brief(text)}'.");
}
