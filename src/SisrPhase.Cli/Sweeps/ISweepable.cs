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

    /// <summary>Prepares settings for recording: drops those that flags overrule, and hashes input files.</summary>
    void Reconcile(Settings settings);

    /// <summary>
    /// Reads the settings, and adds the verb's runs to the batch. The returned function waits for them and gives the
    /// outcome.
    /// </summary>
    /// <param name="settings">The verb's options.</param>
    /// <param name="batch">Where runs are planned, so that those of several points can share vector lanes.</param>
    /// <param name="files">Where long output is streamed, or null if nothing is to be written.</param>
    Func<Outcome> Plan(Settings settings, Batch batch, FileSet? files);
}
