using SisrPhase.Equations;
using SisrPhase.Escape;
using SisrPhase.Experiments.Problems;
using SisrPhase.Experiments.Surveying;
using SisrPhase.FokkerPlanck;
using SisrPhase.Hybrid;
using SisrPhase.Model;
using SisrPhase.Phase;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>
/// A system with all that theories and runs ask of it: its equations, what a spike is, where the input enters, and its
/// scales. It never changes. Each part is found once, when it is first asked for, and some take a short pilot run.
/// </summary>
/// <remarks>The virtual members work from the equations. The neuron overrides them with its closed forms.</remarks>
public class Problem
{
    private readonly Lazy<OdeSystem> equations;
    private PhasePortrait? portrait;
    private Survey? survey;

    private protected Problem(ISystem system, Lazy<OdeSystem> equations, ProblemChoices choices)
    {
        System = system;
        Choices = choices;
        this.equations = equations;
    }

    /// <summary>Its drift, noise, resets and parameters.</summary>
    public OdeSystem Equations => equations.Value;

    /// <summary>The names of the variables, in the order of a state.</summary>
    public IReadOnlyList<string> Variables => System.Variables;

    /// <summary>Whether no noise reaches any variable.</summary>
    public bool IsNoiseless => System.IsNoiseless;

    /// <summary>Whether t enters its equations. It is then an experiment, which ends with its file's total.</summary>
    public virtual bool DependsOnTime => Equations.DependsOnTime;

    /// <summary>The variable that is forced, kicked and coupled.</summary>
    public int Input => Portrait.Input;

    /// <summary>
    /// The variable in which spikes are counted. For a quantity, it is the first that this depends on.
    /// </summary>
    public int Spike => Portrait.Spike;

    /// <summary>The name of the variable or quantity in which they are.</summary>
    public string SpikeName => System.SpikeQuantityName ?? Variables[Spike];

    /// <summary>
    /// A spike is the rise through the threshold, after a fall to the rearm level. Or a reset joins them.
    /// Null if the system shows nothing to put them in.
    /// </summary>
    public (double Rearm, double Threshold)? Levels => FindLevels();

    /// <summary>The cycle that the adjoint method and the phase models take.</summary>
    public CycleKind Cycle => Portrait.IsCycleHybrid ? CycleKind.Hybrid : CycleKind.Limit;

    /// <summary>The sizes of weak inputs, and the unit of time.</summary>
    public virtual Scales Scales => new(Units, Portrait);

    /// <summary>How long its file and its period ask a run to be at first. Null where nothing does.</summary>
    public virtual double? Duration => Survey.Duration;

    /// <summary>Whether its full model computes in single precision.</summary>
    public virtual bool IsSinglePrecision => Equations.IsSinglePrecision;

    /// <summary>The θ that runs of the full model give to the spike. It is 0 unless a cycle has just one.</summary>
    public double SpikePhase => Portrait.Cycle.OrNull is not null && SpikePhasesOnCycle is [var only] ? only : 0;

    internal ISystem System { get; }

    internal ProblemChoices Choices { get; }

    internal PhasePortrait Portrait =>
        LazyInitializer.EnsureInitialized(ref portrait, () =>
            new(System, equations, Choices, FindWells, FindLimitCycle)
        );

    internal Survey Survey => LazyInitializer.EnsureInitialized(ref survey, NewSurvey);

    /// <summary>The stepper that was chosen, unless the problem has its own for <see cref="Stepper.Auto"/>.</summary>
    internal virtual Stepper Stepper => Choices.Stepper;

    /// <summary>The time in which its slowest variable relaxes, if a closed form tells it.</summary>
    internal virtual double? Memory => null;

    /// <summary>Why a free run has no rhythm to measure, however long it is. Null if it may have one.</summary>
    internal virtual Warning? Stillness => Survey.Stillness;

    internal virtual Units Units => Survey.Units;

    internal virtual IStepAdvice StepAdvice => Survey.Advice;

    /// <summary>
    /// The θ of each spike in one turn of its cycle. A hybrid cycle fires as it leaves the resting branch.
    /// </summary>
    internal IReadOnlyList<double> SpikePhasesOnCycle =>
        Portrait.IsCycleHybrid
            ? [Portrait.Cycle.Value.JumpPhases[0]]
            : [.. Survey.CycleSpikes.Value.Select(spike => spike.Time)];

    /// <summary>Its phase model, if that is all that is known of it.</summary>
    internal virtual PhaseModel? PhaseModel => null;

    /// <summary>The length of the run that measures ω_e and D_e.</summary>
    internal double FreeDuration => Duration ?? System.Duration;

    /// <summary>What must agree among the problems that share one kernel, and its name in an error.</summary>
    internal virtual (string Name, object Value) Kernel => ("systems", (Equations.Model, IsSinglePrecision));

    /// <summary>The noise for which it needs <see cref="Workspace.CubicWells"/>, if it does.</summary>
    internal virtual double? CubicNoise => null;

    /// <summary>The paper's neuron, with its closed forms and its tuned kernel.</summary>
    public static Problem Of(Neuron neuron) => new TunedNeuronProblem(neuron, new(Stepper.Euler, Workspace.Alone));

    /// <summary>Any equations, with the choices of input, spike, levels and precision that they hold. They take
    /// <see cref="Stepper.Auto"/>.</summary>
    public static Problem Of(OdeSystem system) =>
        Of(system, new(system.Method == default ? Stepper.Auto : Stepper.Of(system.Method), Workspace.Alone));

    /// <summary>An oscillator with no equations, which only the phase model and the averaged one can run.</summary>
    public static Problem Of(PhaseModel model) => new ReducedProblem(model, new(Stepper.Auto, Workspace.Alone));

    /// <summary>The same problem on the given cycle.</summary>
    public Problem On(CycleKind cycle) => With(Choices with { Cycle = cycle });

    /// <summary>The same problem with another value of a parameter.</summary>
    /// <exception cref="ParameterException">There is none of this name, or the value is out of its range.</exception>
    public virtual Problem WithParameter(string parameter, double value) =>
        Of(Equations.With(parameter, value), Choices);

    /// <summary>The range that a setting has in this problem's units.</summary>
    public virtual Limit RangeOf(Limit setting) => setting.InAnyUnits;

    /// <inheritdoc/>
    public sealed override bool Equals(object? obj) =>
        obj is Problem other
        && (System, Choices.Stepper, Choices.Cycle).Equals((other.System, other.Choices.Stepper, other.Choices.Cycle));

    /// <inheritdoc/>
    public sealed override int GetHashCode() => System.GetHashCode();

    /// <summary>Its name, and the parameters that set it apart.</summary>
    public override string ToString() => Equations.ToString();

    internal static Problem Of(OdeSystem given, ProblemChoices choices)
    {
        // The choices hold the stepper, so that problems which differ in nothing else are equal.
        OdeSystem system = given with { Method = default };
        return system.Origin is { } neuron
            ? new NeuronProblem(neuron, system, new(system), choices)
            : new Problem(system, new(system), choices);
    }

    internal virtual Problem With(ProblemChoices choices) => Of(Equations, choices);

    /// <summary>The full model with no input. Phases are read from the spikes unless states are recorded.</summary>
    internal virtual Dynamics FreeDynamics(double? step, bool readsStates) =>
        Survey.FreeDynamics(StepAdvice, step, readsStates);

    /// <summary>The full model under an input or a kick, with phases that compare with those of the cycle.</summary>
    internal virtual Dynamics DrivenDynamics(double? step) =>
        Survey.Dynamics(Equations, Survey.RuleUnderInput, Survey.Reader, StepAdvice, step);

    /// <summary>The full model as a node of a network, if closed forms spare each node its pilot runs.</summary>
    internal virtual Dynamics? NodeDynamics(double? step) => null;

    /// <summary>Whether a variable is an angle, which wraps round.</summary>
    internal virtual bool IsAngle(int variable) => Equations.Model.IsFolded(variable);

    /// <summary>The time between two spikes, where the cycle is not hybrid.</summary>
    /// <exception cref="NoAnswerException">It does not keep firing.</exception>
    internal virtual double SpikingPeriod() =>
        Survey.Rate.IsSteady
            ? Survey.Rate.Period
            : throw new NoAnswerException(
                Survey.LevelWarning ?? Warning.Refusal("The system does not fire, so it has no phase to kick.")
            );

    internal virtual PlanarDiffusion Diffusion() => PlanarPosing.Of(Equations, Portrait, Survey);

    /// <summary>Why the Fokker–Planck solver cannot take it, or null.</summary>
    internal virtual Warning? WhyNotPlanar() => PlanarPosing.WhyNot(Equations);

    private protected virtual Survey NewSurvey() =>
        new(Equations, Portrait, Stepper, Choices.Workspace.Parallel.CancellationToken);

    private protected virtual (double Rearm, double Threshold)? FindLevels() =>
        Survey.HasLevels ? (Survey.Rearm, Survey.Threshold) : null;

    private protected virtual Answer<FastSlowSystem> FindWells() => NumericWells.Find(Equations);

    private protected virtual Answer<HybridCycle> FindLimitCycle() =>
        OdeFlow.WhyNoAdjoint(Equations) is { } refusal ? new(refusal) : LimitCycle.Of(Portrait.Attractor);
}
