using SisrPhase.Cli.Tables;
using SisrPhase.Experiments;

namespace SisrPhase.Cli.Figures;

/// <summary>
/// What a picture must know of a system: the names of its variables and the units of its runs. They are kept as a
/// table beside the others. Earlier releases wrote none for the neuron, so with no table every lookup gives the
/// paper's.
/// </summary>
internal sealed class Labels(Table? table)
{
    public const string Suffix = "_labels";

    public bool IsMissing => table is null;

    public string Fast => Text("fast") ?? "x";

    public string Slow => Text("slow") ?? "y";

    public string Input => Text("input") ?? "y";

    public string Sensitivity => $"Z_{{{Input}}}(θ)";

    public string LeftJump => $"{Slow}_{{l}}";

    public string RightJump => $"{Slow}_{{r}}";

    public static Labels In(IReadOnlyDictionary<string, Table> tables) =>
        new(tables.Values.FirstOrDefault(one => one.Name.EndsWith(Suffix, StringComparison.Ordinal)));

    /// <summary>
    /// The names. Where there is no fast variable, the spike's stands for it and the next for the slow one.
    /// </summary>
    public static Table Of(Picture picture, Theories theories)
    {
        IReadOnlyList<string> names = theories.Variables;
        PhasePlane? plane = theories.Plane.OrNull;
        return new Table(picture.LabelTable, "label", "value")
            .Add("fast", plane?.Fast ?? names[theories.Spike])
            .Add("slow", plane?.Slow ?? names[(theories.Spike + 1) % names.Count])
            .Add("input", names[theories.Input]);
    }

    /// <summary>A unit that was added to the table, or the neuron's.</summary>
    public double Unit(string label, double ofNeuron = 1) => Text(label) is { } text ? Csv.Number(text) : ofNeuron;

    /// <summary>A name that was added to the table, or null.</summary>
    public string? Text(string label) => table?.Where("label", label).Text("value").FirstOrDefault();
}
