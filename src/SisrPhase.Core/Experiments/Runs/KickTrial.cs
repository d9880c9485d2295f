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

    // At most so many shifts are kept one by one, to be compared with those of a run at another step.
    private const int MostKept = 1 << 20;

    private readonly double[][] firstShifts;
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
        firstShifts = [.. Shifts.Select(_ => new double[Math.Min(paths, MostKept / Shifts.Length)])];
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

    /// <summary>
    /// Whether the second half of the wait changed Z by little. It is the mean square over the points of that change,
    /// each as a share of what the point allows. Null where the phase is read with no wait.
    /// </summary>
    public Check? Settling
    {
        get
        {
            double size = Math.Sqrt(Math.Max(MeanSquare(Shifts.Select(SensitivityOf)).Value, 0));
            double AllowedAt(int point) =>
                Tolerance.Response.ForOneCause(SensitivityOf(Shifts[point], point) with { Value = size });
            Estimate ShareAt(RunningStatistics late, int point) =>
                SensitivityOf(late, point).Times(AllowedAt(point) > 0 ? 1 / AllowedAt(point) : 0);
            Estimate square = MeanSquare(LateShifts.Select(ShareAt));
            return waitsForSpikes ? new Check(square with { Value = Math.Max(square.Value, 0) }, Allowed: 1) : null;
        }
    }

    public override Need Need => Settling is { Holds: false } ? Need.Must : Need.None;

    public override RunSettings? Longer() =>
        Problem.DependsOnTime || !waitsForSpikes ? null : Settings with { WaitFactor = 2 * Settings.WaitFactor };

    public double KickOf(int point) => Kicks[point / Phases];

    public double PhaseOf(int point) => Math.Tau * ((point % Phases) + 0.5) / Phases;

    protected override IEnumerable<ConvergenceMetric> ReadMetrics()
    {
        // A path's part in the mean square is its jackknife pseudo-value.
        Estimate[] z = [.. Shifts.Select(SensitivityOf)];
        Estimate square = MeanSquare(z);
        double ProductWithOthers(int point, int path)
        {
            double own = firstShifts[point][path] / KickOf(point);
            return own * ((Settings.Paths * z[point].Value) - own) / (Settings.Paths - 1);
        }

        double PartOf(int path) =>
            (2 * z.Select((_, point) => ProductWithOthers(point, path)).Average()) - square.Value;
        yield return new("the mean square of Z", square, new Tolerance(Share: 2 * Tolerance.Response.Share))
        {
            ByPath = [.. Enumerable.Range(0, firstShifts[0].Length).Select(PartOf)],
        };
    }

    // Less what the noise adds to it. For a normal x of mean m and variance v, x² has the variance 4m²v + 2v².
    private static Estimate MeanSquare(IEnumerable<Estimate> values)
    {
        (double Square, double Variance)[] terms =
        [
            .. from one in values
            let variance = Math.Pow(one.StandardError!.Value, 2)
            select ((one.Value * one.Value) - variance, variance),
        ];
        double ofMeans = Math.Max(terms.Sum(term => 4 * term.Square * term.Variance), 0);
        double ofNoise = terms.Sum(term => 2 * term.Variance * term.Variance);
        return new(terms.Average(term => term.Square), Math.Sqrt(ofMeans + ofNoise) / terms.Length);
    }

    private Estimate SensitivityOf(RunningStatistics shifts, int point) =>
        shifts.MeanEstimate().Times(1 / KickOf(point));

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

        // A run of fewer paths has the noise of this one's first paths at every point.
        Seed own = seed.Child(point).Child(index % (2 * Settings.Paths));
        return new Oscillator(Dynamics, own, PhaseOf(point), kick);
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
                (int point, int path) = Math.DivRem(first + pair, trial.Settings.Paths);
                trial.Shifts[point].Push(shifts[pair]);
                trial.LateShifts[point].Push(shifts[pair] - earlier[pair]);
                if (path < trial.firstShifts[point].Length)
                {
                    trial.firstShifts[point][path] = shifts[pair];
                }
            }
        }
    }
}
