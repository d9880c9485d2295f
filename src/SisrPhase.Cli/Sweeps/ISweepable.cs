using SisrPhase.Cli.Input;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;
using SisrPhase.Experiments;

namespace SisrPhase.Cli.Sweeps;

/// <summary>A verb that turns settings into a summary, as a sweep needs it.</summary>
internal interface ISweepable
{
    string Name { get; }

    IReadOnlyList<Option> Accepts { get; }

    /// <summary>Makes settings fit to be recorded: it drops what flags overrule, and hashes input files.</summary>
    void Reconcile(Settings settings);

    /// <summary>
    /// Reads the settings, and adds its runs to the batch. What it returns waits for them and concludes.
    /// </summary>
    /// <param name="settings">Its options.</param>
    /// <param name="batch">Where runs are planned, so that those of several points can share vector lanes.</param>
    /// <param name="files">Where long output is streamed, or null if nothing is to be written.</param>
    Func<Outcome> Plan(Settings settings, Batch batch, FileSet? files);
}
