using CsvHelper;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;
using SisrPhase.Cli.Text;
using SisrPhase.Equations;
using SisrPhase.Experiments;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Cli.Commands;

/// <summary>Streams the spike times and sampled trajectories of a free run to disk.</summary>
/// <remarks>Each block writes to scratch files. They are joined in order, so threads do not change the bytes.</remarks>
internal sealed class PathFiles : PathRecorder, IDisposable
{
    /// <summary>The most rows of any file that is streamed.</summary>
    public const double MostRows = 1e9;

    private const string SpikeTable = "simulate_spikes";
    private const string PathTable = "simulate_trajectories";

    private static readonly Option<bool> SpikesOption = Values.Switch("spikes", "Save every spike time, with --out.");
    private static readonly Option<int> Trajectories = Values.Count(
        new Limit("trajectories", 0, 1e8),
        "Save the trajectories of this many paths, with --out",
        0
    );
    private static readonly Option<int> SamplesOption = Values.Count(
        Limit.Samples,
        "Intervals at which a saved trajectory is sampled",
        10_000
    );

    private readonly OdeSystem system;
    private readonly bool hasFloats;
    private readonly int stateColumns;
    private readonly StreamedTable? spikes;
    private readonly StreamedTable? paths;

    private PathFiles(Settings settings, int saved, FileSet files)
    {
        system = settings.System.Problem.Equations;

        // In single precision more digits would say nothing.
        hasFloats = settings.System.Problem.IsSinglePrecision;
        string[] names = [.. system.Variables, .. system.Outputs];
        string[] columns = ["path", "t", .. Table.Apart(names, ["path", "t", "theta"]), "theta"];
        stateColumns = names.Length;
        SampledPaths = saved;
        Samples = settings.Get(SamplesOption);
        spikes = settings.Get(SpikesOption) ? new(files, new Table(SpikeTable, "path", "t")) : null;
        paths = saved > 0 ? new(files, new Table(PathTable, columns)) : null;
    }

    public static Option[] Accepts => [SpikesOption, Trajectories, SamplesOption];

    public override int SampledPaths { get; }

    public override int Samples { get; }

    public static IEnumerable<string> TableNames(Settings settings)
    {
        if (settings.Get(SpikesOption))
        {
            yield return SpikeTable;
        }

        if (settings.Get(Trajectories) > 0)
        {
            yield return PathTable;
        }
    }

    /// <summary>
    /// Whether so many oscillators would fire too many spikes for one file, at about one every two units.
    /// </summary>
    public static bool AreTooManySpikes(int oscillators, RunSettings run, Runner runner) =>
        oscillators * run.Duration / new PhaseReduction(run, runner).Scales.Time > 2 * MostRows;

    /// <summary>Null if the settings ask for neither file.</summary>
    public static PathFiles? For(Settings settings, RunSettings run, Runner runner, FileSet? files)
    {
        int saved = Math.Min(settings.Get(Trajectories), run.Paths);
        bool tooManyPoints = (double)saved * settings.Get(SamplesOption) > MostRows;
        if (tooManyPoints || (settings.Get(SpikesOption) && AreTooManySpikes(run.Paths, run, runner)))
        {
            throw new UsageException(
                "A saved file holds at most 1e9 rows: keep --trajectories × --samples within 1e9, "
                    + "and with --spikes, --paths × --duration within 2e9."
            );
        }

        if (!TableNames(settings).Any())
        {
            return null;
        }

        return files is null
            ? throw new UsageException("--spikes and --trajectories write files: give --out DIR.")
            : new PathFiles(settings, saved, files);
    }

    public override BlockRecorder Open(int firstPath, int count, double settled, double duration) =>
        new Writer(this, spikes?.NewPart(), firstPath < SampledPaths ? paths?.NewPart() : null);

    public void Dispose()
    {
        spikes?.Dispose();
        paths?.Dispose();
    }

    private IEnumerable<object?> CellsOf(PathPoint point)
    {
        if (point.State is not { } state)
        {
            return new object?[stateColumns];
        }

        return state
            .Concat(system.OutputsAt([.. state], point.Time))
            .Select(value => hasFloats ? (object)(float)value : value);
    }

    /// <summary>A file that is opened when its first part is joined to it, and begins with a table's header.</summary>
    private sealed class StreamedTable(FileSet files, Table header) : IDisposable
    {
        private FileStream? file;

        public Part NewPart() => new(files.Scratch(), this);

        public void Append(Stream rows)
        {
            if (file is null)
            {
                file = files.Create(header.FileName);
                header.WriteTo(file);
            }

            rows.CopyTo(file);
        }

        public void Dispose() => file?.Dispose();
    }

    private sealed class Part(Stream scratch, StreamedTable whole)
    {
        public CsvWriter Rows { get; } = Csv.Writer(scratch);

        public void Join()
        {
            Rows.Dispose();
            scratch.Position = 0;
            whole.Append(scratch);
            scratch.Dispose();
        }
    }

    private sealed class Writer(PathFiles files, Part? spikes, Part? paths) : BlockRecorder
    {
        public override void Add(Spike spike) => spikes?.Rows.WriteRow(spike.Index, spike.Time);

        public override void Add(PathPoint point) =>
            paths?.Rows.WriteRow([point.Path, point.Time, .. files.CellsOf(point), point.Phase]);

        public override void Close()
        {
            spikes?.Join();
            paths?.Join();
        }
    }
}
