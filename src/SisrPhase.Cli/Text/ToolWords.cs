using SisrPhase.Model;

namespace SisrPhase.Cli.Text;

/// <summary>
/// The library names settings and methods in plain words, and the tool puts its flags and verbs there.
/// </summary>
internal static class ToolWords
{
    public static IReadOnlyDictionary<string, string> Names { get; } =
        new Dictionary<string, string>
        {
            ["a time at which to hold t"] = "--at-time",
            ["reflecting walls"] = "--wall",
            ["a trace"] = "sisr trace",
            ["the step"] = "--dt",
            ["the duration"] = "--duration",
            ["double precision"] = "--precision double",
            ["the threshold and the rearm level"] = "--threshold and --rearm",
            ["the spike variable"] = "--spike",
            ["the input variable"] = "--input",
            ["added noise"] = "--add-noise",
            ["omega_e and D_e"] = "--omega-e and --diffusion",
            ["the forcing frequency"] = "--frequency",
            ["the detuning"] = "--detuning",
            ["the full model"] = "--model full",
            ["the full model or the jump process"] = "--model full or jump",
            ["the phase model or the averaged one"] = "--model phase or averaged",
            ["a simulation"] = "sisr simulate",
            ["a step check"] = "simulate --check-step",
            ["the direct method"] = "sisr response",
            ["paired kicks"] = "sisr response --paired",
            ["distance matching"] = "sisr dmc",
            ["the kinetic theory"] = "sisr kinetic",
            ["the adjoint method"] = "sisr adjoint",
            ["the cycle's sensitivity"] = "--sensitivity hybrid",
            ["a measured sensitivity"] = "--sensitivity measured",
        };

    public static string WithFlags(this Warning warning) =>
        warning.ToString(words => Names.GetValueOrDefault(words, words));

    public static string Explained(this Exception error) =>
        error switch
        {
            ParameterException range => $"--{range.ParamName} {range.Problem}",
            NoAnswerException none => none.Refusal.WithFlags(),
            _ => error.Message,
        };
}
