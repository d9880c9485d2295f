using MathNet.Numerics.Statistics;
using SisrPhase.Model;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments;

/// <summary>Sets up a <see cref="KickResponse"/>. Neighbouring lanes are a kicked neuron and an unkicked one.</summary>
/// <remarks>A point is one kick at one phase. Points are numbered by kick, and then by phase.</remarks>
internal sealed class KickTrial : ITrial
{
    private const double SmallestKick = 1e-6;
    private const double MostPairs = 1e9;

    private readonly RunSettings settings;
    private readonly Runner runner;
    private readonly Dynamics dynamics;
    private readonly Seed seed;

    public KickTrial(RunSettings settings, IReadOnlyList<double> kicks, int phases, Runner runner)
    {
        this.settings = settings;
        this.runner = runner;
        Kicks = [.. kicks.Select(kick => CheckKick(kick, settings, runner.UnitsOf(settings))).Distinct()];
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

        double period = PeriodOf(settings, runner);
        dynamics = settings.Model.Model().Build(settings, runner);
        KickWait wait = dynamics.WaitAfterKick(period);
        Period = wait.Diffusing;
        seed = new Seed(settings.Seed).Child("response");
        Shifts = [.. Enumerable.Range(0, Kicks.Length * phases).Select(_ => new RunningStatistics())];
        Ensemble = new Ensemble(
            "kicks",
            new Clock(dynamics.ScheduleFor(0), wait.Duration, samples: 1),
            2 * Shifts.Length * paths,
            Member,
            (first, count) => new Tally(this, first / 2, count / 2)
        );
    }

    public double[] Kicks { get; }

    public int Phases { get; }

    /// <summary>Whether the state is held in single precision.</summary>
    public bool IsSingle => settings.Equations is not { IsSinglePrecision: false };

    /// <summary>The range of the kicked variable.</summary>
    public double Unit => runner.UnitsOf(settings).Input;

    /// <summary>For how long after the kick the phases diffuse before they are compared.</summary>
    public double Period { get; }

    /// <summary>g of Eq. (C1), at each point.</summary>
    public RunningStatistics[] Shifts { get; }

    public Ensemble Ensemble { get; }

    public IEnumerable<string> Warnings
    {
        get
        {
            string? ofStep = dynamics.DoubtAbout(Ensemble.Clock.Schedule.Step, hasInput: false);
            return Trials.Warnings(settings, ofStep, strength: 0, runner);
        }
    }

    public double KickOf(int point) => Kicks[point / Phases];

    public double PhaseOf(int point) => Math.Tau * ((point % Phases) + 0.5) / Phases;

    private static double CheckKick(double kick, RunSettings settings, Units units)
    {
        double smallest = SmallestKick * units.Input;
        return Math.Abs(Limit.Kick.For(settings.System).Check(kick)) >= smallest
            ? kick
            : throw new ParameterException(
                "kicks",
                Invariant($"must be at least {smallest:0.#e0} in size, but one is {kick}.")
            );
    }

    // Of the cycle that phases are read off.
    private static double PeriodOf(RunSettings settings, Runner runner)
    {
        Theories theories = runner.TheoriesOf(settings);
        if (settings.Equations is { } system && !theories.IsCycleHybrid)
        {
            SpikeRate rate = runner.SurveyOf(system).Rate;
            return rate.IsSteady
                ? rate.Period
                : throw new NoAnswerException("The system does not fire, so it has no phase to kick.");
        }

        if (theories.IsCycleHybrid)
        {
            return theories.Matching.Value.Cycle.Period;
        }

        double period = theories.Cycle.Value.Period;
        if (!theories.Frame.Value.HasCycle)
        {
            throw new NoAnswerException(
                "The limit cycle is too small to spike, so its turns cannot be counted. sisr adjoint gives its Z."
            );
        }

        return period;
    }

    private int PointOf(int pair) => pair / settings.Paths;

    private Oscillator Member(int index)
    {
        int point = PointOf(index / 2);
        double kick = int.IsEvenInteger(index) ? KickOf(point) : 0;
        return new Oscillator(dynamics, seed.Child(index), PhaseOf(point), kick);
    }

    private sealed class Tally(KickTrial trial, int first, int pairs) : Observer
    {
        private readonly double[] shifts = new double[pairs];

        public override void Sample(long index, Slice slice)
        {
            if (index == 0)
            {
                return;
            }

            for (int pair = 0; pair < pairs; pair++)
            {
                shifts[pair] = slice.Phase(2 * pair) - slice.Phase((2 * pair) + 1);
            }
        }

        public override void Fold()
        {
            for (int pair = 0; pair < pairs; pair++)
            {
                trial.Shifts[trial.PointOf(first + pair)].Push(shifts[pair]);
            }
        }
    }
}
