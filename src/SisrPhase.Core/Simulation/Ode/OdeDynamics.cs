using System.Runtime.Intrinsics;
using SisrPhase.Equations;
using SisrPhase.Model;
using static System.FormattableString;

namespace SisrPhase.Simulation;

/// <summary>A user's equations, stepped in a kernel that is compiled from them.</summary>
/// <param name="system">The equations.</param>
/// <param name="stepper">The scheme that takes the steps.</param>
/// <param name="ports">The variable that a drive or a kick acts on, or those that a coupling does.</param>
/// <param name="rule">What a spike is.</param>
/// <param name="reader">Gives starting states and phases.</param>
/// <param name="advice">Chooses the step. A pilot, which sets its own, has none.</param>
internal sealed class OdeDynamics(
    OdeSystem system,
    FixedStepper stepper,
    int[] ports,
    SpikeRule rule,
    PhaseReader reader,
    IStepAdvice? advice = null
) : Dynamics
{
    private const int LongestTick = 256;

    // The instructions that a normal deviate costs, and a spike. A spike with a reset costs ten times as many.
    private const int DeviateWork = 10;
    private const double SpikeWork = 3e3;

    // Fewer paths than this take no less time.
    private const int FewestLanes = 24;

    // A default step this many times shorter than the file's is refused, if its total would then take so many steps.
    private const double MostShortening = 50;
    private const double MostStepsUnasked = 1e9;

    // A default step lasts at most this share of the time in which the input changes.
    private const double FirstOrderShare = 0.0125;
    private const double SecondOrderShare = 0.1;

    // And at most this share of the time in which a variable changes that a reset moves and a coupling reads.
    private const double SourceShare = 0.1;

    // An input may be this many times as fast as the system. Beyond that, the step would be absurdly short.
    private const double FastestInput = 1e4;

    public OdeSystem System => system;

    public FixedStepper Stepper => stepper;

    public override string Method => stepper.Name;

    public override bool TakesFormulas => true;

    public override double Order =>
        HasSwitchingNoise ? 0.5
        : IsSmooth ? stepper.OrderFor(system)
        : 1;

    /// <summary>Whether the noise's strength jumps at some states. A step overshoots that edge by about √h.</summary>
    public bool HasSwitchingNoise { get; init; }

    /// <summary>
    /// Whether its drift has no kink, and its noise is additive and meets no reset. Any scheme is else of first order.
    /// </summary>
    public bool IsSmooth { get; init; } = true;

    public ResetRoles Roles => field ??= new ResetRoles(system, rule.Row, system.InitialState());

    /// <summary>The instructions of one step, with its noise.</summary>
    public int StepWork =>
        OdeKernel.For(this, Vector512.IsHardwareAccelerated).Step.Size + (DeviateWork * system.Model.NoiseSources);

    public int[] Ports => ports;

    public SpikeRule Rule => rule;

    /// <summary>
    /// Whether an input can move its turns off the levels. It cannot move a reset, nor the folds of a fast variable
    /// that it does not enter.
    /// </summary>
    public bool MayMissTurns => !StartsFromFile && !rule.IsReset && (rule.Slow is null || ports.Contains(rule.Row));

    public override PhaseReader Reader => reader;

    public override IStepAdvice? Advice => advice;

    /// <summary>Whether every path starts from the file's initial values, and not at its own phase.</summary>
    public bool StartsFromFile { get; init; }

    /// <summary>Whether its noise is left out.</summary>
    public bool IsQuiet { get; init; }

    /// <summary>The coupling that is part of its step, if one is.</summary>
    public CouplingTerms? Coupling { get; private init; }

    public double? GivenStep { get; init; }

    /// <summary>The unit of time.</summary>
    public double Time { get; init; } = 1;

    private double LongestStep { get; init; } = double.PositiveInfinity;

    // Only a slow variable with no noise of its own can be foreseen for more than a step.
    private bool HasSmoothInput => ports.All(port => rule.Slow == port && !system.Values.NoisyVariables[port]);

    public override StepSchedule ScheduleFor(double couplingRate) => ScheduleFor(couplingRate, HasSmoothInput);

    public override StepSchedule ScheduleUnderForce(double rate) => ScheduleFor(rate, isSmooth: true);

    public override double Work(Clock clock, int paths)
    {
        double spikes = clock.Duration / (Units.PerPeriod * Time);
        return ((double)StepWork * clock.Steps * Math.Max(paths, FewestLanes))
            + (spikes * paths * SpikeWork * (rule.IsReset ? 10 : 1));
    }

    public override Population Create<T>(Oscillator[] members, Clock clock)
    {
        double length = clock.Schedule.NoiseSteps;
        IDeviates Deviates(Seed[] seeds, int sources) =>
            length == 1
                ? new Noise<T>(seeds)
                : new ResampledNoise(
                    new Noise<T>(seeds),
                    new Noise<T>([.. seeds.Select(seed => seed.Child("bridge"))]),
                    sources,
                    length
                );

        return new OdePopulation(members, clock.Schedule.Step, typeof(T) == typeof(Lanes512), Deviates);
    }

    /// <summary>
    /// Whether a coupling may be held for a tick, outside the kernel, and yet keep the order that the noise leaves.
    /// </summary>
    public bool MayHold(CouplingTerms coupling) =>
        HasSmoothInput
        && !system.IsNoiseless
        && coupling is { HasKinks: false, DependsOnTime: false }
        && coupling.Targets.Concat(coupling.Sources).All(ports.Contains);

    /// <summary>The same with a coupling inside its step. That is of first order across a kink or a reset.</summary>
    /// <param name="coupling">The coupling.</param>
    /// <param name="fastestSource">
    /// The fastest rate of the variables that it reads, which a free path may not resolve.
    /// </param>
    public OdeDynamics CoupledBy(CouplingTerms coupling, double fastestSource = 0) =>
        new(system, stepper, coupling.Targets, rule, RotorReader.Of(system, rule) ?? reader, advice)
        {
            LongestStep = SourceShare / fastestSource,
            Coupling = coupling,
            IsSmooth = IsSmooth && !coupling.HasKinks && system.Model.Resets.All(reset => reset.IsWrap),
            HasSwitchingNoise = HasSwitchingNoise,
            GivenStep = GivenStep,
            Time = Time,
        };

    // Nobody who left the step to us expects a run of hours.
    private double DefaultStep(bool hasInput)
    {
        double step = advice!.StepFor(hasInput);
        double steps = system.Duration / step;
        return step < system.Step / MostShortening && steps > MostStepsUnasked
            ? throw new NoAnswerException(
                Invariant($"{system.Name} is stiff, or diverges: ")
                    + Invariant($"the {stepper.Name} method needs a step of {step:G3} or less, and so ")
                    + Invariant($"{steps:0.#e0} steps for the file's total."),
                $"To run it anyway, give {SettingNames.Step} and {SettingNames.Duration}."
            )
            : step;
    }

    private StepSchedule ScheduleFor(double rate, bool isSmooth)
    {
        if (rate * Time > FastestInput)
        {
            throw new ParameterException(
                "mu",
                Invariant($"or the frequency is far too large: the input changes at a rate of {rate:G3}, ")
                    + Invariant($"and this system at about {1 / Time:G3}.")
            );
        }

        double time = LongestTickTime(rate, Time);
        double share = stepper.LocatesEvents ? SecondOrderShare : FirstOrderShare;
        double step = GivenStep ?? Math.Min(DefaultStep(hasInput: rate > 0), Math.Min(share / rate, LongestStep));
        bool mayHoldInput = Coupling is null && (isSmooth || rate == 0);
        int tick = mayHoldInput ? (int)Math.Clamp(time / step, 1, LongestTick) : 1;
        return new StepSchedule(step, tick) { MayCutTick = true }.StableAt(rate);
    }
}
