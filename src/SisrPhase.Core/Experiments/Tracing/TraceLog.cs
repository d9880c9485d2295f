using System.Runtime.CompilerServices;
using SisrPhase.Equations;
using SisrPhase.Experiments.Surveying;
using SisrPhase.Hybrid;

namespace SisrPhase.Experiments;

/// <summary>One moment of a trace.</summary>
/// <param name="Time">As the file counts it, from its t0.</param>
/// <param name="Values">The variables, and then the aux quantities.</param>
public readonly record struct TracePoint(double Time, IReadOnlyList<double> Values);

/// <summary>Takes each step of one path. It keeps all extremes and turning points, and as many steps as fit.</summary>
internal sealed class TraceLog
{
    private const int MostPoints = 100_000;
    private const int MostValues = 4_000_000;

    private readonly int variables;
    private readonly int spike;
    private readonly int mostPoints;
    private readonly Evaluator evaluate;
    private readonly double[] ofState;
    private readonly double[] noise;
    private readonly double startTime;
    private readonly TurningPoints turns = new();
    private List<(TracePoint Point, bool IsTurn)> points = [];
    private long steps;
    private long stride = 1;
    private bool keptTurns = true;

    public TraceLog(OdeSystem system, int spike)
    {
        // The value that spikes comes after the aux quantities.
        (variables, this.spike) = (system.Variables.Count, spike);
        evaluate = new Tape([
            .. system.Model.Outputs.Select(output => output.Value),
            system.Spiking(spike).Value,
        ]).Compile(system.Values.Parameters);
        (ofState, noise, startTime) = (
            new double[system.Outputs.Count + 1],
            new double[system.Model.NoiseSources],
            system.StartTime
        );
        Final = new double[variables + system.Outputs.Count];
        Minima = [.. Final.Select(_ => double.NaN)];
        Maxima = [.. Minima];
        mostPoints = Math.Min(MostPoints, MostValues / Final.Length);
    }

    public double[] Minima { get; }

    public double[] Maxima { get; }

    public double[] Final { get; }

    /// <summary>The time since the start, of the last step.</summary>
    public double End { get; private set; }

    /// <summary>Those of the value that spikes, once the log is closed.</summary>
    public Peaks Peaks => field ??= new Peaks(turns.All);

    public TracePoint[] Points => [.. points.Select(one => one.Point)];

    /// <summary>
    /// A few of its states, with those where the spiking variable is highest and before its largest rise.
    /// </summary>
    public IEnumerable<double[]> SomeStates()
    {
        const int few = 32;
        IEnumerable<TracePoint> spread = points
            .Where((_, index) => index % ((points.Count / few) + 1) == 0)
            .Select(one => one.Point);
        TracePoint highest = points.MaxBy(one => one.Point.Values[spike]).Point;
        int beforeRise = Enumerable
            .Range(0, points.Count)
            .MaxBy(index =>
                points[Math.Min(index + 1, points.Count - 1)].Point.Values[spike] - points[index].Point.Values[spike]
            );
        return spread
            .Append(highest)
            .Append(points[beforeRise].Point)
            .Select(point => point.Values.Take(variables).ToArray());
    }

    /// <param name="time">Since the start.</param>
    /// <param name="state">It may have more rows.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(double time, double[] state)
    {
        evaluate(state, noise, time, ofState);
        bool wasTurn = turns.Add(time, ofState[^1]);
        if (steps > 0)
        {
            Keep(isTurn: steps == 1 || wasTurn);
        }

        End = time;
        steps++;
        for (int column = 0; column < Final.Length; column++)
        {
            double value = Final[column] = column < variables ? state[column] : ofState[column - variables];
            (Minima[column], Maxima[column]) = (
                double.MinNumber(Minima[column], value),
                double.MaxNumber(Maxima[column], value)
            );
        }
    }

    public void Close()
    {
        keptTurns = true;
        Keep(isTurn: true);
    }

    // Takes the last step that was added.
    private void Keep(bool isTurn)
    {
        if ((isTurn && keptTurns) || steps % stride == 0)
        {
            points.Add((new TracePoint(startTime + End, (double[])Final.Clone()), isTurn));
        }

        if (points.Count > mostPoints)
        {
            // Turning points go only once they are most of what is kept, as under noise.
            bool keepsTurns = 2 * points.Count(one => one.IsTurn) < mostPoints;
            points = [.. points.Where((one, index) => int.IsEvenInteger(index) || (one.IsTurn && keepsTurns))];
            (stride, keptTurns) = (2 * stride, keepsTurns);
        }
    }
}
