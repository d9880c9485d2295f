using SisrPhase.Cli.Screen;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Text;
using SisrPhase.Experiments;

namespace SisrPhase.Cli.Input;

/// <summary>Lets a run use the sensitivity that an earlier one has measured.</summary>
internal static class Measurements
{
    public static readonly Option<string> Option = new(
        "measurement",
        "DIR",
        $"A result folder, or its *{MeasurementFile.Suffix}, whose measured "
            + "sensitivity is used again; by default --out.",
        Locate
    )
    {
        IsPath = true,
    };

    /// <summary>The settings, with any measurement of their system that the folder of --out has.</summary>
    public static Settings WithThatOfFolder(Settings settings)
    {
        if (!settings.Accepts(Option) || settings.Has(Option) || !settings.Has(Options.Out))
        {
            return settings;
        }

        bool IsOfSystem(string file) =>
            MeasurementFile.Read(file).Any(one => one.Subject == MeasuredPhase.SubjectOf(settings.System.Problem));
        return BestFirst(settings.Get(Options.Out)).FirstOrDefault(IsOfSystem) is { } found
            ? settings.With(Option, found)
            : settings;
    }

    public static void HandTo(Runner runner, Settings settings)
    {
        foreach (MeasuredPhase measured in settings.Has(Option) ? MeasurementFile.Read(settings.Get(Option)) : [])
        {
            runner.Remember(measured);
        }
    }

    /// <summary>
    /// Says whether the measurement that the settings name has served. One in the run's own folder need not.
    /// </summary>
    public static void Report(Runner runner, Settings settings, Terminal terminal)
    {
        if (!settings.Has(Option))
        {
            return;
        }

        string file = settings.Get(Option);
        bool IsUsed(MeasuredPhase given) =>
            runner.Measurements.Any(used => (used.Subject, used.Variable) == (given.Subject, given.Variable));
        if (MeasurementFile.Read(file).Any(IsUsed))
        {
            terminal.Note($"used the measurement in {file}");
        }
        else if (
            !settings.Has(Options.Out)
            || Path.GetDirectoryName(file) != Path.TrimEndingDirectorySeparator(settings.Get(Options.Out))
        )
        {
            terminal.Note(
                $"note: {file} was not used. It serves --sensitivity measured, for the same system, values and input."
            );
        }
    }

    // That of `response` may have been made sharper than the default.
    private static IEnumerable<string> BestFirst(string folder) =>
        MeasurementFile.In(folder).OrderBy(file => Path.GetFileName(file) != $"response{MeasurementFile.Suffix}");

    private static string Locate(string text)
    {
        string path = Values.ParsePath("measurement", text);
        return !Directory.Exists(path)
            ? path
            : BestFirst(path).FirstOrDefault()
                ?? throw new UsageException($"{path} has no measurement. Make one with sisr response --paired --out.");
    }
}
