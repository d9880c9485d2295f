using CsvHelper;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;
using SisrPhase.Cli.Text;
using SisrPhase.Experiments;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Cli.Commands;

/// <summary>Streams the spike times and sampled trajectories of a free run to disk.</summary>
/// <remarks>Each slice writes to scratch files, which are joined in order, so the bytes do not depend on the threads.</remarks>
internal sealed class PathRecorder : IDisposable
{
    private const string SpikeTable = "simulate_spikes";
    private const string PathTable = "simulate_trajectories";
    private const double MostRows = 1e9;

    private static readonly Option<bool> Spikes = Values.Switch("spikes", "Save every spike time, with --out.");
    private static readonly Option<int> Trajectories = Values.Count(new Limit("trajectories", 0, 1e8), "Save the trajectories of this many paths, with --out", 0);
    private static readonly Option<int> Samples = Values.Count(Limit.Samples, "Intervals at which a saved trajectory is sampled", 10_000);

    private readonly FileSet files;
    private readonly int saved;
    private readonly FileStream? spikes;
    private readonly FileStream? paths;

    private PathRecorder(Settings settings, int saved, FileSet files)
    {
        this.files = files;
        this.saved = saved;
        spikes = settings.Get(Spikes) ? Open(SpikeTable, "path", "t") : null;
        paths = saved > 0 ? Open(PathTable, "path", "t", "x", "y", "theta") : null;

        Recording = new Recording([(clock, first, count) => new Writer(this, clock, first, count)], saved > 0 ? settings.Get(Samples) : null);
    }

    public static Option[] Accepts => [Spikes, Trajectories, Samples];

    public Recording Recording { get; }

    public static IEnumerable<string> TableNames(Settings settings) =>
        new[] { settings.Get(Spikes) ? SpikeTable : null, settings.Get(Trajectories) > 0 ? PathTable : null }.OfType<string>();

    public static PathRecorder? For(Settings settings, RunSettings run, FileSet? files)
    {
        int saved = Math.Min(settings.Get(Trajectories), run.Paths);
        if ((double)saved * settings.Get(Samples) > MostRows || (settings.Get(Spikes) && run.Paths * run.Duration > 2 * MostRows))
        {
            throw new UsageException("A saved file holds at most 1e9 rows: keep --trajectories × --samples within 1e9, and with --spikes, --paths × --duration within 2e9.");
        }

        return !TableNames(settings).Any() ? null : new PathRecorder(settings, saved, files ?? throw new UsageException("--spikes and --trajectories write files: give --out DIR."));
    }

    public void Dispose()
    {
        spikes?.Dispose();
        paths?.Dispose();
    }

    private FileStream Open(string table, params string[] columns)
    {
        FileStream file = files.Create(Table.FileOf(table));
        new Table(table, columns).WriteTo(file);
        return file;
    }

    private sealed class Part(Stream scratch, Stream whole)
    {
        public CsvWriter Rows { get; } = Csv.Writer(scratch);

        public void Join()
        {
            Rows.Dispose();
            scratch.Position = 0;
            scratch.CopyTo(whole);
            scratch.Dispose();
        }
    }

    private sealed class Writer(PathRecorder recorder, Clock clock, int first, int count) : Observer
    {
        private readonly Part? spikes = recorder.spikes is null ? null : new(recorder.files.Scratch(), recorder.spikes);
        private readonly Part? paths = recorder.paths is null || first >= recorder.saved ? null : new(recorder.files.Scratch(), recorder.paths);

        public override void Record(in Jump jump)
        {
            if (jump.From == Branch.Left)
            {
                spikes?.Rows.WriteRow(first + jump.Lane, jump.Time);
            }
        }

        public override void Sample(long index, Slice slice)
        {
            // More samples than steps would repeat a time.
            for (int lane = 0; lane < Math.Min(count, recorder.saved - first) && (index == 0 || clock.StepOf(index) > clock.StepOf(index - 1)); lane++)
            {
                (double X, double Y)? state = slice.State(lane);
                paths!.Rows.WriteRow(first + lane, clock.TimeOf(index), (float?)state?.X, (float?)state?.Y, slice.Phase(lane));
            }
        }

        public override void Fold()
        {
            spikes?.Join();
            paths?.Join();
        }
    }
}
