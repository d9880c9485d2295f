using System.Text.Json.Nodes;
using SisrPhase.Cli.Text;
using SisrPhase.Experiments;
using SisrPhase.Model;
using SisrPhase.Simulation;
using static SisrPhase.Cli.Input.SystemOptions;

namespace SisrPhase.Cli.Input;

/// <summary>Equations from an .ode file, or from the text that a manifest has recorded of one.</summary>
internal sealed class FileInput(Settings settings, SystemFiles files) : SystemInput(settings)
{
    public override IEnumerable<Warning> Warnings => Problem.Equations.Diagnostics;

    public override Stepper DefaultStepper => Stepper.Auto;

    public override IEnumerable<Warning> SettingWarnings => [.. CheckForNeuronSettings(), .. CheckForChange()];

    public override IEnumerable<(Limit Range, double Value)> NodeParameters =>
        Problem.Equations.Parameters.Select(one => (Limit.OfFile(one.Name), one.Value));

    private string? Source => Settings.Has(SystemOptions.System) ? Settings.Get(SystemOptions.System) : null;

    private string Name => Path.GetFileName(Source) ?? "--system-text";

    // A config's text is not that of a file that a flag names.
    private bool IsTextRecorded =>
        Settings.HasFlag(SystemText) || (Settings.Has(SystemText) && !Settings.HasFlag(SystemOptions.System));

    private string Text => IsTextRecorded ? Settings.Get(SystemText) : files.TextOf(Source!);

    /// <summary>They hold the equations themselves, and none of the neuron's parameters.</summary>
    public override void RecordIn(JsonObject resolved)
    {
        RefuseNeuronFlags();
        Array.ForEach(Options.OfNeuron, option => resolved.Remove(option.Name));
        if (Settings.Accepts(Options.Method))
        {
            resolved.TryAdd(Options.Method.Name, DefaultStepper.Name);
        }

        resolved.Remove(SystemText.Name);
        resolved[SystemText.Name] = Comparable(Text);
    }

    public override Problem Pose()
    {
        RefuseNeuronFlags();
        return WithOptions(files.Parse(Text, Name));
    }

    private static string Comparable(string text) => text.ReplaceLineEndings("\n").Trim();

    // One config may serve the neuron and a file, whose parameter of the same name need not mean the same.
    private IEnumerable<Warning> CheckForNeuronSettings() =>
        from option in Options.OfNeuron
        where Settings.Has(option)
        select new Warning(
            ToolCodes.UnusedSetting,
            $"The config's {option.Name} is the built-in neuron's, and is not used for {Name}.",
            $"For a parameter of the system, write \"set\": {{\"{option.Name}\": VALUE}}."
        );

    private IEnumerable<Warning> CheckForChange()
    {
        if (IsTextRecorded && File.Exists(Source) && Comparable(files.TextOf(Source)) != Comparable(Text))
        {
            yield return new Warning(
                ToolCodes.InputChanged,
                $"{Source} has changed since it was recorded, and the recorded equations are used.",
                $"Give --system to use the file as it is now."
            );
        }
    }

    private void RefuseNeuronFlags()
    {
        if (Options.OfNeuron.FirstOrDefault(Settings.HasFlag) is { Name: var name })
        {
            throw new UsageException(
                $"--{name} is the built-in neuron's. For a parameter of --system, give --set {name}=VALUE, "
                    + $"or in a sweep --vary set.{name}=VALUES."
            );
        }
    }
}
