using MathNet.Numerics.Statistics;
using SisrPhase.Equations;
using SisrPhase.Experiments.Estimation;
using SisrPhase.Experiments.Surveying;
using SisrPhase.Hybrid;
using SisrPhase.Model;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments;

/// <summary>
/// What a first look shows of a system: its spikes, and the step and duration with which a run starts. Each is found
/// when it is first asked for.
/// </summary>
public sealed class Survey
{
    // A run starts with at least so many periods.
    private const double PeriodsPerRun = 50;

    // Where nothing fires, the file's total counts as so many units of time.
    private const double UnitsPerTotal = 50;

    // The first look at a fast–slow system lasts so many units of time.
    private const double UnitsOfFirstLook = 40;

    // The operations that a noisy system may spend on its attractor, for the levels of its spikes: a tenth of a second.
    private const double WorkForLevels = 1e8;

    // Beyond these CVs of the intervals, with noise and without, the time since a spike is a poor phase.
    private const double MostNoisyVariation = 0.5;
    private const double MostNoiselessVariation = 0.01;

    // A kick is read once this share of its displacement is left. Beyond so many turns for that, it warns.
    private const double SettledShare = 0.01;
    private const double MostSettlingTurns = 64;
    private const int FewestSettlingTurns = 4;

    private readonly OdeSystem system;
    private readonly PhasePortrait portrait;
    private readonly PilotMaker pilots;
    private readonly Stepper asked;
    private readonly Lazy<Dependencies> dependencies;
    private readonly Lazy<FirstLook> firstLook;
    private readonly Lazy<Scheme> guess;
    private readonly Lazy<StepOnCycle?> onCycle;
    private readonly Lazy<Warning[]> warnings;
    private readonly Lazy<Units> units;
    private readonly Lazy<PhaseReader> reader;
    private readonly Lazy<Answer<TimedSpike[]>> cycleSpikes;

    internal Survey(OdeSystem system, PhasePortrait portrait, Stepper asked, CancellationToken cancellation)
    {
        this.system = system;
        this.portrait = portrait;
        this.asked = asked;
        pilots = new PilotMaker(system with { IsSinglePrecision = false }, portrait.Spike, cancellation);
        dependencies = new(() => new Dependencies(system.Values, system.Spiking(portrait.Spike).Value));
        firstLook = new(() => TakeFirstLook(cancellation));
        guess = new(() => asked is ClassicalStepper classical ? Guess.For(FirstLook, classical) : Guess.For(FirstLook));
        onCycle = new(FindCycleForSteps);
        warnings = new(FindWarnings);
        units = new(FindUnits);
        cycleSpikes = new(() => portrait.Cycle.Map(cycle => SpikePhase.AllOn(cycle, system, Rule)));
        reader = new(() => (PhaseReader?)PlanarReader() ?? SpikeReader());
    }

    /// <summary>The variable or quantity in which spikes are counted.</summary>
    public string SpikeVariable => system.Spiking(portrait.Spike).Name;

    /// <summary>The level that a spike rises through, or at which a reset takes it.</summary>
    public double Threshold => Rule.Threshold;

    /// <summary>The level that it must fall to before the next, or to which the reset puts it.</summary>
    public double Rearm => Rule.Rearm;

    /// <summary>The step with which a run starts. It is shortened where the run shows a bias.</summary>
    public double Step => Scheme.Step;

    /// <summary>
    /// The duration with which a run starts: the file's total, or 50 periods if that is more. A file that depends on
    /// t keeps its total.
    /// </summary>
    public double Duration
    {
        get
        {
            if (system.DependsOnTime || Stillness is not null)
            {
                return system.Duration;
            }

            // Where spikes are rare, the run itself must show how long it needs to be.
            double periods = portrait.Scaling is not null || Rate.IsAmple ? PeriodsPerRun * Period : 0;
            return Math.Max(system.Duration, RoundNumber.ToDigits(Math.Max(periods, FirstLook.LeastDuration), 2));
        }
    }

    internal int Spike => portrait.Spike;

    internal Scheme Scheme => field ??= onCycle.Value?.Refined(guess.Value) ?? guess.Value;

    internal Dependencies Dependencies => dependencies.Value;

    internal SpikeRule Rule => RuleOfWells ?? FirstLook.Rule;

    /// <summary>Why a free run has no rhythm to measure, however long it is. Null if it may have one.</summary>
    internal Warning? Stillness
    {
        get
        {
            if (system.IsNoiseless && FirstLook.IsAtRest)
            {
                double value = system.Values.Bind(system.Spiking(Spike), () => [system.Spiking(Spike).Value])(
                    FirstLook.States[^1]
                )[0];
                double shown = RoundNumber.ToPlaceOf(value, 1e-4 * Math.Abs(Threshold - Rearm));
                return new Warning(
                    WarningCode.AtRest,
                    Invariant($"The system comes to rest, at {SpikeVariable} = {shown:G6}."),
                    $"Change a parameter or an initial value, or give it noise with {SettingNames.AddedNoise}."
                );
            }

            bool isAngle = system.SpikeQuantity is null && Dependencies.IsUnwrappedAngle(Spike);
            if (system.IsNoiseless && FirstLook.IsDrifting && !isAngle)
            {
                return new Warning(
                    WarningCode.NoSpikes,
                    "Nothing fires in the end: the system drifts on for ever, and never turns round.",
                    $"Look at it with {SettingNames.Trace}, and change a parameter or an initial value."
                );
            }

            return isAngle && FirstLook.AreLevelsFromRange && (!Rate.IsAmple || LevelWarning is not null)
                ? new Warning(
                    WarningCode.UnwrappedAngle,
                    $"{SpikeVariable} is an angle that is never wrapped, so it has no spikes to count.",
                    $"Write '@ fold=' and its name, or give an aux of its sine as {SettingNames.SpikeVariable}."
                )
                : null;
        }
    }

    /// <summary>Whether its levels stand for anything in a free run.</summary>
    internal bool HasLevels => Stillness is null || !FirstLook.AreLevelsFromRange;

    /// <summary>
    /// Under an input, levels that were guessed from a resting state would count any ripple as a spike.
    /// </summary>
    internal SpikeRule RuleUnderInput =>
        AreLevelsGuessed
            ? throw new NoAnswerException(
                LevelWarning
                    ?? Warning.Refusal(
                        "The system does not fire on its own, "
                            + $"so there is no telling what a spike of {SpikeVariable} is.",
                        $"Give {SettingNames.Levels}, or set a parameter so that it fires."
                    )
            )
            : Rule;

    internal bool AreLevelsGuessed => RuleOfWells is null && FirstLook.AreLevelsGuessed;

    internal Warning? LevelWarning => RuleOfWells is null ? FirstLook.LevelWarning : null;

    /// <summary>States that span the region in which the system moves: its landings and centre, or a pilot's.</summary>
    internal IEnumerable<double[]> Landmarks =>
        SpikingScaling is { } scaling
            ? Enum.GetValues<Branch>()
                .Select(side => scaling.State(portrait.Wells.Value.LandingOn(side), scaling.Y(side, -Nullcline.Fold)))
                .Where(state => state.All(double.IsFinite))
                .Append(scaling.State(scaling.Middle, scaling.Centre))
            : FirstLook.States;

    internal Units Units => units.Value;

    /// <summary>About the time between two spikes.</summary>
    internal double Period => Units.PerPeriod * Units.Time;

    /// <summary>How the free system fires.</summary>
    internal SpikeRate Rate => FirstLook.Rate;

    internal IStepAdvice Advice => new FirstStep(this);

    /// <summary>The spikes in one turn of the portrait's cycle. Their times are phases, above 0 and up to 2π.</summary>
    internal Answer<TimedSpike[]> CycleSpikes => cycleSpikes.Value;

    /// <summary>Where in the portrait's cycle the spike comes, if it has exactly one.</summary>
    internal Turn? Turn =>
        CycleSpikes.OrNull is [var only] ? new Turn(portrait.Cycle.Value.State, only.Time, only.Refractory) : null;

    /// <summary>For runs whose phases are compared with those of the portrait's cycle.</summary>
    internal PhaseReader Reader => reader.Value;

    /// <summary>For the nodes of a network, which start anywhere on the cycle, and so anywhere in a burst.</summary>
    internal PhaseReader NodeReader =>
        (Reader as SpikePhaseReader)?.ForNode(
            Rate.IsSteady && CycleSpikes.OrNull is { Length: > 1 } spikes
                ? phase => SpikePhase.StartOn(portrait.Cycle.Value, spikes, phase)
                : null
        )
        ?? Reader;

    private FirstLook FirstLook => firstLook.Value;

    private StepGuess Guess => new(system, Dependencies);

    private Nondimensionalisation? SpikingScaling =>
        system.SpikeQuantity is null && portrait.Scaling?.Fast == portrait.Spike ? portrait.Scaling : null;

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
                WarningCode.PoorPhase,
                Invariant($"The intervals between spikes vary by {rate.Variation:0%}, so the time since the last one ")
                    + "is a poor phase.",
                $"For bursts, count one spike in each with {SettingNames.SpikeVariable}, {SettingNames.Levels}."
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
        FixedStepper? stepper = null,
        bool startsFromFile = false
    ) =>
        new(own, stepper ?? asked as FixedStepper ?? guess.Value.Stepper, [portrait.Input], rule, reading, advice)
        {
            GivenStep = step,
            Time = Units.Time,
            StartsFromFile = startsFromFile,
            HasSwitchingNoise = Dependencies.HasSwitchingNoise,
            IsSmooth =
                !Dependencies.HasKinks
                && !Dependencies.HasNoiseOfState
                && (system.IsNoiseless || system.Resets.Count == 0),
        };

    /// <summary>The system with no input. It needs no limit cycle: without a hybrid one, θ is 0 at a spike.</summary>
    internal Dynamics FreeDynamics(IStepAdvice advice, double? step, bool readsStates, bool mayAdapt = true)
    {
        PhaseReader reading = (readsStates ? (PhaseReader?)PlanarReader() : null)
            ?? new SpikePhaseReader(Period, turn: null);
        SpikeRule rule = RuleOfWells is not null || HasLevels ? Rule : SpikeRule.WithoutLevels(Rule.Row);
        OdeDynamics equations = Dynamics(system, rule, reading, advice, step, startsFromFile: true);
        return mayAdapt && asked == Stepper.Auto && step is null && FirstLook.Stepper is null
            ? new AdaptiveDynamics(equations, FirstLook.WorkPerTime)
            : equations;
    }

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
        Turn? start = Turn ?? SpikePhase.Recorded(system, FirstLook, pilots.Plan(Scheme, 0));
        Warning ofSettling = PhaseReader.PoorPhase(
            "The limit cycle attracts weakly, so a phase that is read from the spikes settles slowly."
        );
        return new SpikePhaseReader(Rate.Period, start)
        {
            SettlingTurns = (int)Math.Clamp(Math.Ceiling(turnsToSettle), FewestSettlingTurns, MostSettlingTurns),
            Warning = CheckSpikePhase(Rate, start, system.IsNoiseless)
                ?? (turnsToSettle > MostSettlingTurns ? ofSettling : null),
        };
    }

    private FirstLook TakeFirstLook(CancellationToken cancellation)
    {
        bool isFree = system.Model.Walls.Length == 0;
        if (
            isFree
            && system.IsNoiseless
            && new NoiselessSurvey(system, Spike, portrait.Attractor).Find(RuleOfWells) is { } solved
        )
        {
            return solved;
        }

        Lazy<Attractor>? withoutNoise =
            isFree && !system.DependsOnTime
                ? new(() => AttractorSearch.Find(portrait.Flow, WorkForLevels, cancellation))
                : null;
        double longest = system.DependsOnTime ? system.Duration : double.PositiveInfinity;

        // With two wells the Jacobian tells the step, and the file's dt may be far shorter than they need.
        double step = portrait.Scaling is { } scaling
            ? Math.Min(portrait.Wells.Value.FastTime / 2, scaling.Time / 32)
            : system.Step;
        return new PilotSearch(pilots, Guess, RuleOfWells, longest, withoutNoise).Find(step, FirstDuration);
    }

    // Only a noiseless motion has been followed with no stepper.
    private StepOnCycle? FindCycleForSteps() =>
        asked == Stepper.Auto && FirstLook.Stepper is null && Rate.IsSteady && portrait.Attractor.Cycle is { } cycle
            ? new StepOnCycle(pilots, FirstLook, cycle.Period)
            : null;

    private Warning[] FindWarnings() =>
        WarningLists.Found([
            Stillness is null ? LevelWarning : null,
            CheckHeight(),
            FirstLook.EventWarning,
            .. new ResetRoles(system, Rule.Row, FirstLook.States[^1])
                .Warnings()
                .Where(one => Rule.IsReset || one.Kind != WarningCode.UnclearSpikes),
            system.IsSinglePrecision ? pilots.CheckSinglePrecision(Rule, Scheme, PeriodsPerRun * Period) : null,
        ]);

    private Warning? CheckHeight() =>
        FirstLook.AreLevelsFromRange
        && Rate.IsSteady
        && (FirstLook.Range ?? SpikeLevels.RangeOf(Rule)) is var (low, high)
        && Voltage.IsSubthreshold(low, high)
            ? new Warning(
                WarningCode.Subthreshold,
                Invariant($"What is counted is an oscillation of {SpikeVariable} through {Threshold:G4}, ")
                    + "which in millivolts is too low for spikes.",
                $"If it is meant to count, give {SettingNames.Levels}."
            )
            : null;

    private double FirstDuration(Scheme first) =>
        SpikingScaling is { } scaling
            ? Math.Min(UnitsOfFirstLook * scaling.Time, 4 * pilots.Affordable(first))
            : Math.Min(system.Duration, pilots.Affordable(first) / 8);

    private Units FindUnits()
    {
        Units With(double time, double centre, double range) =>
            new(time, range, Math.Abs(centre) + (Units.RunawayRanges * range));

        if (portrait.Scaling is { } scaling)
        {
            return portrait.Input == scaling.Slow
                ? With(scaling.Time, scaling.Centre, Math.Abs(scaling.Scale))
                : With(scaling.Time, scaling.Middle, scaling.RightEnd - scaling.LeftEnd);
        }

        var input = new RunningStatistics(
            FirstLook.States.Append(system.InitialState()).Select(state => state[portrait.Input])
        );
        double spread = portrait.Input == Rule.Row ? Math.Abs(Threshold - Rearm) : input.Maximum - input.Minimum;
        double size = spread > 0 ? spread : 1;
        return With(Rate.IsSteady ? Rate.Period / Units.PerPeriod : system.Duration / UnitsPerTotal, input.Mean, size);
    }

    /// <summary>A guess at the step, whose bias is left to the run to measure.</summary>
    private sealed class FirstStep(Survey survey) : IStepAdvice
    {
        public double StepFor(bool hasInput) => survey.Step;

        public double? BiasAt(double step) => null;

        public IEnumerable<Warning> Warnings(double step, bool hasInput) =>
            WarningLists.Found([
                .. survey.warnings.Value,
                survey.onCycle.Value?.Check(survey.guess.Value with { Step = step }),
            ]);
    }
}
