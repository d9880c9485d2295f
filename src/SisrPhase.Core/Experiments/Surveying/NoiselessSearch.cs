using SisrPhase.Equations;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>
/// The first look at a system without noise. It is solved adaptively over stretches that double in length, until one
/// covers the same ranges as the one before, or until it rests.
/// </summary>
internal sealed class NoiselessSearch(
    OdeSystem system,
    int spike,
    Dependencies dependencies,
    CancellationToken cancellation
)
{
    private const double Tolerance = 1e-8;

    // The first stretch is the file's total halved so often. The last ends at the total doubled so often, or sooner.
    private const int Halvings = 10;
    private const int MostDoublings = 24;

    // The solver's operations: a few seconds, or half a minute to get through the file's own total.
    private const double MostWork = 1.5e9;
    private const double MostWorkInTotal = 3e10;

    // A settled stretch has so many reversals, and its ranges are the last one's to within this share.
    private const int FewestReversals = 16;
    private const double SameRange = 0.02;

    // As shares of a variable's size: a smaller motion is rest, or does not keep the others from counting as settled.
    private const double RestingShare = 1e-6;
    private const double MinorShare = 1e-4;

    private readonly SpikeLevels levels = new(system, spike);
    private readonly int spikeRow = system.SpikeRow(spike);
    private readonly List<Stretch> stretches = [];

    private IEnumerable<int> Watched => dependencies.Secular.Append(spikeRow);

    private Stretch Last => stretches[^1];

    private bool Swings => Last.Reversals >= FewestReversals;

    private bool IsAtRest => !system.DependsOnTime && Last.End >= system.Duration && Watched.All(Rests);

    private bool IsSettled =>
        !system.DependsOnTime && Swings && stretches.Count > 1 && !Rests(spikeRow) && Watched.All(Repeats);

    private bool HasRunOff =>
        system.SpikeQuantity is null
        && dependencies.IsUnwrappedAngle(spike)
        && !Swings
        && Last.Width(spikeRow) > 2 * Math.Tau;

    /// <summary>Null if the solver fails or crawls, as where the path diverges or slides along a switch.</summary>
    /// <param name="known">The rule, if the system's two wells give it.</param>
    public Motion? Find(SpikeRule? known)
    {
        AdaptivePath solver = Solver(levels.Uncounted);
        for (int doubling = -Halvings; doubling <= (system.DependsOnTime ? 0 : MostDoublings); doubling++)
        {
            cancellation.ThrowIfCancellationRequested();
            // A path that crawls is given up early.
            double mostWork = Math.Max(
                MostWork,
                doubling > 0 ? 0 : Math.ScaleB(MostWorkInTotal, Math.Min(doubling + 2, 0))
            );
            if (Stretch.Follow(solver, spikeRow, Math.ScaleB(system.Duration, doubling), mostWork) is not { } next)
            {
                return null;
            }

            if (solver.Work >= mostWork)
            {
                bool isUseful = stretches.Count > 0 && (Swings || doubling > 0);
                return isUseful && Describe(Last, known) is var unsettled && (unsettled.Rate.IsAmple || doubling > 0)
                    ? unsettled
                    : null;
            }

            stretches.Add(next);
            if (IsAtRest || IsSettled || HasRunOff)
            {
                break;
            }
        }

        // An experiment's stimulus may be over before its end.
        bool isOver = system.DependsOnTime && (!Swings || IsBelow(SameRange, spikeRow));
        return
            (isOver ? Stretch.Follow(Solver(levels.Uncounted), spikeRow, system.Duration, 2 * MostWorkInTotal) : Last)
                is { } shown
            ? Describe(shown, known)
            : null;
    }

    // Whether the last stretch covers less than a share of all that the row has covered.
    private bool IsBelow(double share, int row) =>
        Last.Width(row) <= share * (stretches.Max(one => one.High[row]) - stretches.Min(one => one.Low[row]));

    private bool Rests(int row) =>
        IsBelow(RestingShare, row) || Last.Width(row) <= RestingShare * Math.Abs(Last.High[row]);

    private bool Repeats(int row)
    {
        double change = Math.Max(
            Math.Abs(Last.Low[row] - stretches[^2].Low[row]),
            Math.Abs(Last.High[row] - stretches[^2].High[row])
        );
        return change <= SameRange * Last.Width(row) || IsBelow(MinorShare, row) || Rests(row);
    }

    private Motion Describe(Stretch shown, SpikeRule? known)
    {
        double[][] states = [.. shown.Rows.Select(rows => rows[..system.Variables.Count])];

        // At rest there is no range. That of the transient keeps the levels away from the rounding.
        IEnumerable<Stretch> spanning = IsAtRest ? stretches : [shown];
        SpikeRule rule = known
            ?? levels.Within(
                spanning.Min(one => one.Low[spikeRow]),
                spanning.Max(one => one.High[spikeRow]),
                states[^1]
            );
        SpikeRate rate =
            IsAtRest || shown.Reversals < FewestReversals / 4
                ? new(
                    [
                        [],
                    ],
                    shown.Start,
                    shown.End
                )
                : Count(shown, rule);
        bool areFromRange = known is null && levels.AreFromRange(rule);
        return new Motion(
            rule,
            rate,
            states,
            Math.Min((shown.End - shown.Start) / shown.Steps, rate.IsSteady ? double.PositiveInfinity : system.Step)
        )
        {
            AreLevelsFromRange = areFromRange,
            LevelWarning =
                areFromRange && rate.IsSteady ? levels.Compare(rate, Count(shown, SpikeLevels.Narrowed(rule))) : null,
            IsAtRest = IsAtRest,
            WorkPerTime = shown.Work / (shown.End - shown.Start),
            LeastDuration = rate.IsSteady ? shown.End : 0,
        };
    }

    private SpikeRate Count(Stretch stretch, SpikeRule rule)
    {
        AdaptivePath solver = Solver(rule);
        List<Jump> jumps = [];
        solver.GoOnFrom(stretch.Start, stretch.FirstRows);
        solver.AdvanceTo(stretch.End, 2 * MostWorkInTotal, jumps);

        // The detector does not know where it starts, so its first spike may be none.
        List<double> spikes = [.. jumps.Where(jump => jump.From == Branch.Left).Skip(1).Select(jump => jump.Time)];
        return new SpikeRate([spikes], stretch.Start, stretch.End);
    }

    private AdaptivePath Solver(SpikeRule rule)
    {
        var dynamics = new OdeDynamics(
            system,
            RungeKuttaStepper.Instance,
            ports: [0],
            rule,
            new SpikePhaseReader(1, turn: null)
        );
        return AdaptivePath.Free(
            new OdePath(dynamics, new Oscillator(dynamics, new Seed(0), Phase: 0), lane: 0, step: 0),
            Tolerance,
            system.Duration
        );
    }
}
