using MathNet.Numerics.Statistics;
using SisrPhase.Equations;
using SisrPhase.Model;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments;

/// <summary>
/// What pilot runs show of a system: its spikes, a step that biases their rate by less than half a percent, and how
/// long a run should be. Each is found when it is first asked for.
/// </summary>
public sealed class Survey
{
    // A period is this many units of time, as it is for the paper's neuron.
    private const double UnitsPerPeriod = 2.5;

    // A run lasts so many times the slowest relaxation, or three times that where one path stands for all.
    private const double MemoriesPerRun = 50;
    private const double MemoriesPerLoneRun = 150;

    // A relaxation counts as at most this many units of time.
    private const double LongestMemory = 250;

    // The first look at a fast–slow system lasts so many units of time.
    private const double UnitsOfFirstLook = 40;

    // Beyond these CVs of the intervals, with noise and without, the time since a spike is a poor phase.
    private const double MostNoisyVariation = 0.5;
    private const double MostNoiselessVariation = 0.01;

    // A kick is read once this share of its displacement is left. Beyond so many turns for that, it warns.
    private const double SettledShare = 0.01;
    private const double MostSettlingTurns = 16;

    private readonly OdeSystem system;
    private readonly PhasePortrait portrait;
    private readonly PilotMaker pilots;
    private readonly Lazy<ThresholdDetection> thresholds;
    private readonly Lazy<StepSurvey> steps;
    private readonly Lazy<Units> units;
    private readonly Lazy<PhaseReader> reader;
    private readonly Lazy<Answer<Turn>> turn;

    internal Survey(OdeSystem system, PhasePortrait portrait, ProblemChoices choices)
    {
        this.system = system;
        this.portrait = portrait;
        pilots = new PilotMaker(system with { IsSinglePrecision = false }, portrait.Spike, choices);
        thresholds = new(() => new ThresholdDetection(pilots, RuleOfWells, FirstStep(), FirstDuration));
        steps = new(() => new StepSurvey(pilots, thresholds.Value, system));
        units = new(FindUnits);
        turn = new(() => portrait.Cycle.Then(cycle => SpikePhase.Of(cycle, system, Rule)));
        reader = new(() => (PhaseReader?)PlanarReader() ?? SpikeReader());
    }

    /// <summary>The variable in which spikes are counted.</summary>
    public string SpikeVariable => system.Variables[portrait.Spike];

    /// <summary>The level that a spike rises through, or at which a reset takes it.</summary>
    public double Threshold => Rule.Threshold;

    /// <summary>The level that it must fall to before the next, or to which the reset puts it.</summary>
    public double Rearm => Rule.Rearm;

    /// <summary>The default step: the file's dt, halved as often as its bias asks.</summary>
    public double Step => steps.Value.Step;

    /// <summary>
    /// The file's total, or more if that is under 50 times the slowest relaxation, which is at least 20 periods. The
    /// single path of a system without noise runs three times as long.
    /// </summary>
    public double Duration =>
        Math.Max(
            system.Duration,
            RoundNumber.ToDigits((IsLonePath ? MemoriesPerLoneRun : MemoriesPerRun) * Units.Memory, 1)
        );

    internal SpikeRule Rule => RuleOfWells ?? thresholds.Value.Rule;

    /// <summary>
    /// Under an input, levels that were guessed from a resting state would count any ripple as a spike.
    /// </summary>
    internal SpikeRule RuleUnderInput =>
        AreLevelsGuessed
            ? throw new NoAnswerException(
                $"The system does not fire on its own, so there is no telling what a spike of {SpikeVariable} is.",
                $"Give {Means.Levels}, or set a parameter so that it fires."
            )
            : Rule;

    internal bool AreLevelsGuessed => RuleOfWells is null && thresholds.Value.AreLevelsGuessed;

    internal Warning? LevelWarning => RuleOfWells is null ? thresholds.Value.Warning : null;

    /// <summary>States that span the region in which the system moves: its landings and centre, or a pilot's.</summary>
    internal IEnumerable<double[]> Landmarks =>
        SpikingScaling is { } scaling
            ? Enum.GetValues<Branch>()
                .Select(side => scaling.State(portrait.Wells.Value.LandingOn(side), scaling.Y(side, -Nullcline.Fold)))
                .Where(state => state.All(double.IsFinite))
                .Append(scaling.State(scaling.Middle, scaling.Centre))
            : thresholds.Value.Pilot.States.DefaultIfEmpty(system.InitialState());

    internal Units Units => units.Value;

    /// <summary>About the time between two spikes.</summary>
    internal double Period => UnitsPerPeriod * Units.Time;

    /// <summary>How the free system fires.</summary>
    internal SpikeRate Rate => steps.Value.Pilot.Rate;

    internal StepSurvey Advice => steps.Value;

    /// <summary>Where in the portrait's cycle the spike comes, if it has exactly one.</summary>
    internal Answer<Turn> Turn => turn.Value;

    /// <summary>For runs whose phases are compared with those of the portrait's cycle.</summary>
    internal PhaseReader Reader => reader.Value;

    private bool IsLonePath => system.IsNoiseless && thresholds.Value.Pilot.Rate.IsSteady;

    private Nondimensionalisation? SpikingScaling => portrait.Scaling?.Fast == portrait.Spike ? portrait.Scaling : null;

    // A bistable variable needs no pilot: its levels are its values at the two folds.
    private SpikeRule? RuleOfWells =>
        SpikingScaling is { } scaling
            ? new SpikeLevels(system, portrait.Spike).Between(scaling.LeftEnd, scaling.RightEnd) with
            {
                Slow = scaling.Slow,
            }
            : null;

    /// <summary>Why the time since a spike is a poor phase for paths that fire so, or null.</summary>
    internal static Warning? CheckSpikePhase(SpikeRate rate, Turn? turn, bool isNoiseless)
    {
        if (turn is null)
        {
            return PhaseReader.PoorPhase(
                "The system does not keep firing on its own, so all paths start from the file's initial values, "
                    + "and phases mean little."
            );
        }

        return rate.Variation > (isNoiseless ? MostNoiselessVariation : MostNoisyVariation)
            ? new Warning(
                "poor_phase",
                Invariant($"The intervals between spikes vary by {rate.Variation:0%}, so the time since the last one ")
                    + "is a poor phase.",
                $"For bursts, count one spike in each with {Means.SpikeVariable}, {Means.Levels}."
            )
            : null;
    }

    /// <summary>The equations of this system, or of the same one at other parameters, in the compiled kernel.</summary>
    internal OdeDynamics Dynamics(
        OdeSystem own,
        SpikeRule rule,
        PhaseReader reading,
        IStepAdvice advice,
        double? step,
        bool startsFromFile = false
    ) =>
        new(own, pilots.Stepper, [portrait.Input], rule, reading, advice)
        {
            GivenStep = step,
            Time = Units.Time,
            StartsFromFile = startsFromFile,
        };

    /// <summary>For a free run, which needs no limit cycle: without a hybrid one, θ is 0 at a spike.</summary>
    internal PhaseReader FreeReader(bool readsStates) =>
        (readsStates ? (PhaseReader?)PlanarReader() : null) ?? new SpikePhaseReader(Period, turn: null);

    private PlanarPhaseReader? PlanarReader() =>
        SpikingScaling is not null && portrait.IsCycleHybrid
            ? PlanarPhaseReader.Of(portrait.Wells.Value, portrait.Matching.OrNull)
            : null;

    private SpikePhaseReader SpikeReader()
    {
        if (!Rate.IsSteady)
        {
            return new SpikePhaseReader(Period, turn: null)
            {
                Warning = CheckSpikePhase(Rate, turn: null, system.IsNoiseless),
            };
        }

        double turnsToSettle =
            Math.Log(SettledShare) / Math.Log(Math.Max(portrait.Cycle.OrNull?.Contraction ?? 0, 1e-9));
        Turn? start = Turn.OrNull ?? SpikePhase.Recorded(new(system, Rule), Advice.Pilot, pilots.Plan(Step, 0));
        Warning ofSettling = PhaseReader.PoorPhase(
            "The limit cycle attracts weakly, so a phase that is read from the spikes settles slowly."
        );
        return new SpikePhaseReader(Rate.Period, start)
        {
            SettlingTurns = (int)Math.Clamp(Math.Ceiling(turnsToSettle), 4, 8),
            Warning = CheckSpikePhase(Rate, start, system.IsNoiseless)
                ?? (turnsToSettle > MostSettlingTurns ? ofSettling : null),
        };
    }

    // A file's dt may be far shorter than its wells need. Pilots at a multiple of it cost less, and show more bias.
    private double FirstStep()
    {
        double enough = portrait.Wells.OrNull is { } wells
            ? Math.Min(wells.FastTime / 10, wells.Scaling.Time / 1000)
            : 0;
        return enough > 2 * system.Step ? Math.ScaleB(system.Step, Math.ILogB(enough / system.Step)) : system.Step;
    }

    private double FirstDuration(double step) =>
        SpikingScaling is { } scaling
            ? Math.Min(UnitsOfFirstLook * scaling.Time, 4 * pilots.Affordable(step))
            : Math.Min(system.Duration, pilots.Affordable(step) / 8);

    private Units FindUnits()
    {
        Units With(double time, double memory, double centre, double range) =>
            new(time, memory, range, Math.Abs(centre) + (Units.RunawayRanges * range));

        if (portrait.Scaling is { } scaling)
        {
            return portrait.Input == scaling.Slow
                ? With(scaling.Time, scaling.Time, scaling.Centre, Math.Abs(scaling.Scale))
                : With(scaling.Time, scaling.Time, scaling.Middle, scaling.RightEnd - scaling.LeftEnd);
        }

        Pilot pilot = thresholds.Value.Pilot;
        var input = new RunningStatistics(
            pilot.States.Append(system.InitialState()).Select(state => state[portrait.Input])
        );
        double spread = portrait.Input == portrait.Spike ? Math.Abs(Threshold - Rearm) : input.Maximum - input.Minimum;
        double size = spread > 0 ? spread : 1;
        if (!pilot.Rate.IsSteady)
        {
            return With(system.Duration / MemoriesPerRun, system.Duration / MemoriesPerRun, input.Mean, size);
        }

        double unit = pilot.Rate.Period / UnitsPerPeriod;
        return With(
            unit,
            Math.Clamp(Damping.Memory(system, pilot.States), unit, LongestMemory * unit),
            input.Mean,
            size
        );
    }
}
