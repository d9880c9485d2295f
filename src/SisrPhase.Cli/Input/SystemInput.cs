using System.Text.Json.Nodes;
using SisrPhase.Cli.Text;
using SisrPhase.Equations;
using SisrPhase.Model;
using static System.FormattableString;
using static SisrPhase.Cli.Input.SystemOptions;

namespace SisrPhase.Cli.Input;

/// <summary>The equations that the options describe, where they are not simply the neuron's.</summary>
internal sealed class SystemInput(Settings settings, SystemFiles files)
{
    /// <summary>Whether they come from the user.</summary>
    public bool IsOwn => settings.Has(SystemOptions.System) || settings.Has(SystemText);

    /// <summary>
    /// Whether they are run as equations. So is the neuron, if the options ask for what its tuned kernel cannot do.
    /// </summary>
    public bool IsUsed =>
        IsOwn
        || Differs(SystemOptions.Input, "y")
        || Differs(Spike, "x")
        || Differs(Precision, "single")
        || new Option[] { Set, AddNoise, Threshold, Rearm }.Any(settings.Has);

    public OdeSystem? Equations => IsUsed ? field ??= WithOptions(IsOwn ? Own() : OfNeuron()) : null;

    public IEnumerable<string> Warnings => IsOwn ? [.. Equations!.Warnings, .. OfChange()] : [];

    private string? Source => settings.Has(SystemOptions.System) ? settings.Get(SystemOptions.System) : null;

    // A config's text is not that of a file that a flag names.
    private bool IsTextRecorded =>
        settings.HasFlag(SystemText) || (settings.Has(SystemText) && !settings.HasFlag(SystemOptions.System));

    private string OwnText => IsTextRecorded ? settings.Get(SystemText) : files.TextOf(Source!);

    /// <summary>Makes resolved settings hold the equations themselves, and none of the neuron's parameters.</summary>
    public void RecordIn(JsonObject resolved)
    {
        if (!IsOwn)
        {
            return;
        }

        RefuseNeuronFlags();
        Array.ForEach(Options.OfNeuron, option => resolved.Remove(option.Name));
        resolved.Remove(SystemText.Name);
        resolved[SystemText.Name] = Comparable(OwnText);
    }

    private static string Comparable(string text) => text.ReplaceLineEndings("\n").Trim();

    private bool Differs(Option<string> option, string usual) =>
        settings.Has(option) && !settings.Get(option).Equals(usual, StringComparison.OrdinalIgnoreCase);

    private IEnumerable<string> OfChange()
    {
        if (IsTextRecorded && File.Exists(Source) && Comparable(files.TextOf(Source)) != Comparable(OwnText))
        {
            yield return $"{Source} has changed since it was recorded, and the recorded equations are used. "
                + "Give --system to use the file as it is now.";
        }
    }

    private OdeSystem Own()
    {
        RefuseNeuronFlags();
        return files.Parse(OwnText, Path.GetFileName(Source) ?? "--system-text");
    }

    private void RefuseNeuronFlags()
    {
        if (Options.OfNeuron.FirstOrDefault(settings.HasFlag) is { Name: var name })
        {
            throw new UsageException(
                $"--{name} is the built-in neuron's. For a parameter of --system, give --set {name}=VALUE, "
                    + $"or in a sweep --vary set.{name}=VALUES."
            );
        }
    }

    private OdeSystem OfNeuron()
    {
        if (settings.Has(Set))
        {
            throw new UsageException("--set goes with --system. The built-in neuron has --a, --eps and --noise.");
        }

        // A later line overrules the example's step.
        Neuron neuron = settings.Neuron;
        string text = Examples
            .Text("fhn")
            .Replace("done", Invariant($"@ dt={neuron.Epsilon / 10}"), StringComparison.Ordinal);
        return files
            .Parse(text, "the neuron")
            .With("a", neuron.A)
            .With("eps", neuron.Epsilon)
            .With("noise", neuron.Noise);
    }

    private OdeSystem WithOptions(OdeSystem file)
    {
        IEnumerable<KeyValuePair<string, double>> Pairs(Option<Assignments> option) =>
            settings.Has(option) ? settings.Get(option).Values : [];
        double? Level(Option<double> option) => settings.Has(option) ? settings.Get(option) : null;

        OdeSystem system = Pairs(Set).Aggregate(file, (sum, pair) => sum.With(pair.Key, pair.Value));
        system = Pairs(AddNoise).Aggregate(system, (sum, pair) => sum.WithNoise(pair.Key, pair.Value));
        if (settings.Has(SystemOptions.Input))
        {
            system = system.WithInput(settings.Get(SystemOptions.Input));
        }

        if (settings.Has(Spike))
        {
            system = system.WithSpike(settings.Get(Spike));
        }

        return system with
        {
            Threshold = Level(Threshold),
            Rearm = Level(Rearm),
            Method = settings.Method,
            IsSinglePrecision = Differs(Precision, "double"),
        };
    }
}
