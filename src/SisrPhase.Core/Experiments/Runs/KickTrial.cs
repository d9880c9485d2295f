using MathNet.Numerics.Statistics;
using SisrPhase.Experiments.Estimation;
using SisrPhase.Experiments.Models;
using SisrPhase.Experiments.Surveying;
using SisrPhase.Experiments.Trials;
using SisrPhase.Model;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments.Runs;

/// <summary>Sets up a <see cref="KickResponse"/>. Neighbouring lanes are a kicked neuron and an unkicked one.</summary>
/// <remarks>A point is one kick at one phase. Points are numbered by kick, and then by phase.</remarks>
internal sealed class KickTrial : EnsembleTrial
{
    // As a share of the range of the kicked variable. A smaller kick is lost in rounding.
    private const double SmallestKick = 1e-6;
    private const double MostPairs = 1e9;

    // As shares of Z's root mean square: what the step may change, and what the second half of the wait may.
    private const double StepTolerance = 0.005;
    private const double SettledShare = 0.02;

    private readonly Seed seed;
    private readonly bool waitsForSpikes;

    public KickTrial(RunSettings settings, IReadOnlyList<double> kicks, int phases, Runner runner)
        : base(settings, settings.Model.Model(), runner)
    {
        Kicks = [.. kicks.Select(CheckKick).Distinct()];
        Phases = Limit.Phases.Check(phases);
        int paths = settings.Paths;
        if (Kicks.Length == 0 || paths < 2 || (double)Kicks.Length * phases * paths > MostPairs)
        {
            throw new ParameterException(
                "paths",
                "must be at least 2, and kicks × phases × paths from 2 to 1e9, "
                    + $"but it is {Kicks.Length} × {phases} × {paths}."
            );
        }

        PhasePortrait portrait = Problem.Portrait;
        portrait.RequireChosenCycle();
        double period = portrait.IsCycleHybrid ? portrait.Matching.Value.Cycle.Period : Problem.SpikingPeriod();
        Dynamics = Model.Build(Settings, runner);
        KickWait? ofReader = Dynamics.Reader?.WaitAfterKick(settings.WaitFactor);
        KickWait wait = ofReader ?? new KickWait(period, period);
        waitsForSpikes = ofReader is not null && !settings.IsCheck;
        if (Problem.DependsOnTime && wait.Duration > Problem.FreeDuration)
        {
            throw new NoAnswerException(
                "The equations depend on t, and their total is too short to wait for a kick's effect.",
                $"Give {SettingNames.HeldTime}."
            );
        }

        Period = wait.Diffusing;
        seed = new Seed(settings.Seed).Child("response");
        Shifts = [.. Enumerable.Range(0, Kicks.Length * phases).Select(_ => new RunningStatistics())];
        LateShifts = [.. Shifts.Select(_ => new RunningStatistics())];
        Ensemble = new Ensemble(
            Label("kicks"),
            new Clock(
                Dynamics.ScheduleFor(0).Scaled(settings.StepFactor),
                wait.Duration,
                samples: waitsForSpikes ? 2 : 1
            ),
            2 * Shifts.Length * paths,
            Member,
            (first, count) => new Tally(this, first / 2, count / 2)
        );
    }

    public double[] Kicks { get; }

    public int Phases { get; }

    /// <summary>For how long after the kick the phases diffuse before they are compared.</summary>
    public double Period { get; }

    /// <summary>g of Eq. (C1), at each point.</summary>
    public RunningStatistics[] Shifts { get; }

    /// <summary>What the second half of the wait added to it.</summary>
    public RunningStatistics[] LateShifts { get; }

    public override Need Need
    {
        get
        {
            Estimate late = MeanSquare(LateShifts);
            double negligible = SettledShare * SettledShare * MeanSquare(Shifts).Value;
            return
                waitsForSpikes
                && late.Value > 0
                && Significance.IsReal(late, Shifts.Length * Settings.Paths, negligible)
                ? Need.Must
                : Need.None;
        }
    }

    public override RunSettings? Longer() =>
        Problem.DependsOnTime || !waitsForSpikes ? null : Settings with { WaitFactor = 2 * Settings.WaitFactor };

    public double KickOf(int point) => Kicks[point / Phases];

    public double PhaseOf(int point) => Math.Tau * ((point % Phases) + 0.5) / Phases;

    protected override IEnumerable<ConvergenceMetric> ReadMetrics() =>
        [ConvergenceMetric.Relative("the mean square of Z", MeanSquare(Shifts), 2 * StepTolerance)];

    // Of g/δ over all points, less what the noise adds to it.
    private Estimate MeanSquare(RunningStatistics[] shifts)
    {
        Estimate Square(RunningStatistics own, int point)
        {
            Estimate z = own.MeanEstimate().Times(1 / KickOf(point));
            double variance = Math.Pow(z.StandardError!.Value, 2);
            return new Estimate((z.Value * z.Value) - variance, Math.Sqrt(4 * z.Value * z.Value * variance));
        }

        return Estimate.Sum(shifts.Select(Square)).Times(1.0 / shifts.Length);
    }

    private double CheckKick(double kick)
    {
        double smallest = SmallestKick * Problem.Units.Input;
        return Math.Abs(Problem.RangeOf(Limit.Kick).Check(kick)) >= smallest
            ? kick
            : throw new ParameterException(
                "kicks",
                Invariant($"must be at least {smallest:0.#e0} in size, but one is {kick}.")
            );
    }

    private int PointOf(int pair) => pair / Settings.Paths;

    private Oscillator Member(int index)
    {
        int point = PointOf(index / 2);
        double kick = int.IsEvenInteger(index) ? KickOf(point) : 0;
        return new Oscillator(Dynamics, seed.Child(index), PhaseOf(point), kick);
    }

    private sealed class Tally(KickTrial trial, int first, int pairs) : Observer
    {
        private readonly double[] shifts = new double[pairs];
        private readonly double[] earlier = new double[pairs];

        public override void Sample(long index, Slice slice)
        {
            if (index == 0)
            {
                return;
            }

            for (int pair = 0; pair < pairs; pair++)
            {
                earlier[pair] = shifts[pair];
                shifts[pair] = slice.Phase(2 * pair) - slice.Phase((2 * pair) + 1);
            }
        }

        public override void Fold()
        {
            for (int pair = 0; pair < pairs; pair++)
            {
                trial.Shifts[trial.PointOf(first + pair)].Push(shifts[pair]);
                trial.LateShifts[trial.PointOf(first + pair)].Push(shifts[pair] - earlier[pair]);
            }
        }
    }
}
