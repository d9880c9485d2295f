using SisrPhase.Equations;
using SisrPhase.Model;
using static System.FormattableString;

namespace SisrPhase.Simulation;

/// <summary>The step that suits a user's system, and what is known of its bias.</summary>
internal interface IStepAdvice
{
    double Step { get; }

    /// <summary>Why a step may be too long, or null.</summary>
    string? DoubtAbout(double step, bool hasInput);
}

/// <summary>A user's equations, stepped in a kernel that is compiled from them.</summary>
internal sealed class OdeDynamics(OdeSystem system, int input, SpikeRule rule, PhaseReader frame) : Dynamics
{
    private const int LongestTick = 256;
    private const double MostStepsUnasked = 1e9;

    // Of the rate of an input over that of the system. Beyond it, the step would be absurdly short.
    private const double FastestInput = 1e4;

    public OdeSystem System => system;

    public int Input => input;

    public SpikeRule Rule => rule;

    public PhaseReader Frame => frame;

    /// <summary>Whether every path starts from the file's initial values, and not at its own phase.</summary>
    public bool StartsFromFile { get; init; }

    /// <summary>Whether its noise is left out.</summary>
    public bool IsQuiet { get; init; }

    public double? GivenStep { get; init; }

    /// <summary>A pilot, which sets its own step, has none.</summary>
    public IStepAdvice? Advice { get; init; }

    /// <summary>The unit of time.</summary>
    public double Time { get; init; } = 1;

    // Only a slow variable with no noise of its own can be foreseen for more than a step.
    private bool HasSmoothInput => rule.Slow == input && !system.Values.NoisyVariables[input];

    public override StepSchedule ScheduleFor(double couplingRate) => ScheduleFor(couplingRate, HasSmoothInput);

    public override StepSchedule ScheduleUnderForce(double rate) => ScheduleFor(rate, isSmooth: true);

    public override string? DoubtAbout(double step, bool hasInput) => Advice!.DoubtAbout(step, hasInput);

    // The last spike tells the phase, and that comes half a period before the end on average.
    public override KickWait WaitAfterKick(double period) =>
        frame is SpikePhaseReader spikes
            ? new KickWait(spikes.SettlingTurns * spikes.Period, (spikes.SettlingTurns - 0.5) * spikes.Period)
            : base.WaitAfterKick(period);

    public override Population Create<T>(Oscillator[] members, Clock clock) =>
        new OdePopulation(members, clock.Schedule.Step, typeof(T) == typeof(Lanes512), seeds => new Noise<T>(seeds));

    // Nobody who left the step to us expects a run of hours.
    private double DefaultStep()
    {
        double step = Advice!.Step;
        double steps = system.Duration / step;
        return step < system.Step / 50 && steps > MostStepsUnasked
            ? throw new NoAnswerException(
                Invariant($"{system.Name} is stiff, or diverges: ")
                    + Invariant($"{system.Method}'s method needs a step of {step:G3} or less, and so ")
                    + Invariant(
                        $"{steps:0.#e0} steps for the file's total. To run it anyway, give --dt and a --duration."
                    )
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

        // A tick is short against the input's changes, as for the neuron.
        double time = rate > 0 ? Math.Min(0.003 * Time, 0.05 / rate) : double.PositiveInfinity;
        double step = GivenStep ?? Math.Min(DefaultStep(), 0.0125 / rate);
        int tick = isSmooth || rate == 0 ? (int)Math.Clamp(time / step, 1, LongestTick) : 1;
        return new StepSchedule(step, tick) { MayCutTick = true }.StableAt(rate);
    }
}
