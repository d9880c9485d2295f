using SisrPhase.Cli.Figures;
using SisrPhase.Cli.Tables;
using SisrPhase.Experiments;

namespace SisrPhase.Cli.Commands;

/// <summary>The first periods of one path, sampled finely enough to draw its spikes.</summary>
internal sealed class PathStretch : PathRecorder
{
    private const double Periods = 10;
    private const double Bursts = 3;

    private readonly List<PathPoint> points = [];

    public override int SampledPaths => 1;

    public override int Samples => 4000;

    /// <summary>Runs one path again, as a free run did. A phase model has no state, and gives its θ.</summary>
    public static Table Of(FreeRun free, RunSettings run, Runner runner)
    {
        double? periods = free.Bursts?.Period.Value * Bursts ?? Periods * Math.Tau / free.Frequency?.Value;
        bool isWhole = periods is null || run.Problem.DependsOnTime;
        RunSettings one = run with
        {
            Paths = 1,
            Duration = isWhole ? free.Duration : Math.Min(Math.Abs(periods!.Value), free.Duration),
            Step = run.Model == ModelKind.Full ? free.Step : run.Step,
            MayExtend = false,
            TargetError = null,
        };
        var stretch = new PathStretch();
        _ = new FreeRun(one, runner, [stretch]);

        Problem problem = runner.Resolve(run.Problem);
        bool hasState = stretch.points.TrueForAll(point => point.State is not null);
        double Wrapped(double phase) => phase - (Math.Tau * Math.Floor(phase / Math.Tau));
        string column = hasState ? Table.Apart([problem.Variables[problem.Spike]], ["t"]).First() : "theta";
        return new Table(SimulatePicture.Stretch, "t", column).AddRows(stretch.points, point =>
            [point.Time, point.State?[problem.Spike] ?? Wrapped(point.Phase)]
        );
    }

    public override BlockRecorder Open(int firstPath, int count, double settled, double duration) => new Keeper(points);

    private sealed class Keeper(List<PathPoint> points) : BlockRecorder
    {
        public override void Add(PathPoint point) => points.Add(point);

        public override void Close() { }
    }
}
