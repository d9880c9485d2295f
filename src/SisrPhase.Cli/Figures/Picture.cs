using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Tables;

namespace SisrPhase.Cli.Figures;

/// <summary>
/// The picture of a verb or figure. It is drawn from tables alone, so it can be drawn again from the CSV files.
/// </summary>
internal abstract class Picture
{
    /// <summary>The tables without which it cannot be drawn.</summary>
    public abstract IReadOnlyList<string> Needs { get; }

    /// <summary>Tables that it shows if they are there. A folder from an earlier release may lack them.</summary>
    public virtual IReadOnlyList<string> Welcomes => [];

    /// <summary>The name of the table of its <see cref="Labels"/>, which only a user's system has.</summary>
    /// <remarks>Its prefix is that of the last needed table, which for a figure is the summary.</remarks>
    public string LabelTable => Needs[^1].Split('_')[0] + Labels.Suffix;

    public abstract Sheet Draw(IReadOnlyDictionary<string, Table> tables);

    /// <summary>Whether a result folder has any table that it needs.</summary>
    public bool IsIn(string folder) => Needs.Any(name => File.Exists(PathOf(folder, name)));

    /// <summary>Reads its tables from a result folder.</summary>
    public virtual Dictionary<string, Table> Read(string folder)
    {
        IEnumerable<string> present = Needs.Concat(
            Welcomes.Append(LabelTable).Where(name => File.Exists(PathOf(folder, name)))
        );
        return present.ToDictionary(name => name, name => Table.Read(PathOf(folder, name)));
    }

    protected static string PathOf(string folder, string table) => Path.Combine(folder, Table.FileOf(table));
}
