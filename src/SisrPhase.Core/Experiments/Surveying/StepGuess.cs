using SisrPhase.Equations;
using SisrPhase.Experiments.Estimation;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Surveying;

/// <summary>A stepper and its step.</summary>
internal sealed record Scheme(FixedStepper Stepper, double Step);

/// <summary>Guesses the scheme with which a run starts. The run then measures its bias, and refines it.</summary>
internal sealed class StepGuess(OdeSystem system, Dependencies dependencies)
{
    // The step times the fastest rate, for Runge–Kutta and for Euler or Heun. At HighOrderShare, the longest step of
    // the check is still stable.
    private const double HighOrderShare = 1.2;
    private const double ClassicalShare = 0.5;

    private const double StepsPerPeriod = 32;
    private const double StepsPerPulse = 4;
    private const int MostSwitches = 1000;

    // One step's noise spans at most this share of the distance between the levels.
    private const double NoiseShare = 0.04;

    // Gates are taken implicitly where that allows a step so many times as long.
    private const double ImplicitGain = 3;

    // Noise across a kink leaves any scheme first order. Where the fastest rate also keeps the step so many times
    // shorter than the firing would, Euler's is then the cheapest, at this share of the step.
    private const double Stiff = 30;
    private const double EulerShare = 0.08;

    // A file's dt may be halved so often for a classical stepper.
    private const int MostHalvings = 60;

    /// <summary>The steppers that may suit the equations, the most accurate first.</summary>
    public IEnumerable<FixedStepper> Candidates
    {
        get
        {
            // Noise that is held as a force tends to Itô's only if its strength has no jump.
            if (!dependencies.HasSwitchingNoise)
            {
                yield return RungeKuttaStepper.Instance;
            }

            if (!dependencies.HasSwitchingNoise && Gates.Length > 0)
            {
                yield return ImexStepper.Instance;
            }

            if (dependencies.HasNoiseOfState)
            {
                yield return ClassicalStepper.EulerMaruyama;
            }
        }
    }

    private int[] Gates => ImexStepper.GatesOf(system.Model);

    // A pulse with edges is measured. For a smooth one only the file's dt tells how short it may be.
    private double LongestUnderStimulus
    {
        get
        {
            Stimulus? stimulus = Stimulus.Of(system);
            stimulus?.Restart(0, system.InitialState());
            double ofPulses =
                stimulus?.ShortestPulse(system.Duration, MostSwitches) / StepsPerPulse ?? double.PositiveInfinity;
            bool isAperiodic = dependencies.IsExperiment || dependencies.SwitchesInTime;
            return Math.Min(ofPulses, isAperiodic ? system.Step : HighOrderShare / (2 * dependencies.FastestDrive));
        }
    }

    private int[] All => [.. Enumerable.Range(0, system.Variables.Count)];

    /// <summary>The scheme that suits some states, with a step of at most the given one.</summary>
    public Scheme At(IReadOnlyList<double[]> states, double longest)
    {
        longest = Math.Min(longest, LongestUnderStimulus);
        double StepOf(int[] variables) =>
            Math.Min(HighOrderShare / FastestRate.Among(system, states, variables), longest);

        double ofAll = StepOf(All);
        double withoutGates =
            Candidates.Contains(ImexStepper.Instance) && ImplicitGain * ofAll <= longest
                ? StepOf([.. All.Except(Gates)])
                : 0;
        return withoutGates >= ImplicitGain * ofAll
            ? new Scheme(ImexStepper.Instance, RoundNumber.Down(withoutGates))
            : new Scheme(Candidates.First(), RoundNumber.Down(ofAll));
    }

    /// <summary>The scheme that suits what a first look showed.</summary>
    public Scheme For(FirstLook firstLook)
    {
        double ofFiring = firstLook.Rate.IsSteady ? firstLook.Rate.Period / StepsPerPeriod : firstLook.Step;
        Scheme found = At(Visited(firstLook), ofFiring);
        double underNoise = LongestUnderNoise(firstLook);
        if (
            dependencies.HasKinks
            && !system.IsNoiseless
            && Stiff * found.Step < ofFiring
            && found.Stepper == RungeKuttaStepper.Instance
        )
        {
            return new Scheme(
                ClassicalStepper.EulerMaruyama,
                RoundNumber.Down(Math.Min(EulerShare * found.Step, underNoise))
            );
        }

        // Euler's stepper may be the only one that a pilot survived.
        return firstLook.Stepper is ClassicalStepper only && dependencies.HasNoiseOfState
            ? For(firstLook, only)
            : found with
            {
                Step = Math.Min(found.Step, RoundNumber.Down(Math.Min(underNoise, 2 * found.Step))),
            };
    }

    /// <summary>For a stepper that was asked for: the file's dt, halved until it resolves the motion.</summary>
    public Scheme For(FirstLook firstLook, ClassicalStepper stepper)
    {
        double ofFiring = firstLook.Rate.IsSteady ? firstLook.Rate.Period / StepsPerPeriod : double.PositiveInfinity;
        double longest = Math.Min(
            ClassicalShare / FastestRate.Among(system, Visited(firstLook), All),
            Math.Min(ofFiring, LongestUnderStimulus)
        );
        double step = system.Step * (system.DependsOnTime ? 1 : stepper.Order * stepper.Order);
        for (int halving = 0; halving < MostHalvings && step > longest; halving++)
        {
            step /= 2;
        }

        return new Scheme(stepper, step);
    }

    // A free run must also get from the initial state to the settled motion.
    private double[][] Visited(FirstLook firstLook) => [system.InitialState(), .. firstLook.States];

    private double LongestUnderNoise(FirstLook firstLook)
    {
        SpikeRule rule = firstLook.Rule;
        double intensity =
            rule.Row < system.Variables.Count
                ? firstLook.States.Average(state => system.Values.Intensities(state)[rule.Row])
                : 0;
        return intensity > 0 && firstLook.Rate.IsSteady
            ? Math.Pow(NoiseShare * (rule.Threshold - rule.Rearm), 2) / intensity
            : double.PositiveInfinity;
    }
}
