using SisrPhase.Equations;
using SisrPhase.Escape;
using SisrPhase.Experiments.Surveying;
using SisrPhase.Hybrid;
using SisrPhase.Model;
using SisrPhase.Phase;

namespace SisrPhase.Experiments.Problems;

/// <summary>An oscillator of which only the phase model is known. Only the phase equations can run it.</summary>
internal sealed class ReducedProblem : Problem
{
    // As for the neuron.
    private const double UnitsOfDuration = 200;

    private readonly Reduced system;

    public ReducedProblem(PhaseModel model, ProblemChoices choices)
        : this(new Reduced(model), choices) { }

    private ReducedProblem(Reduced system, ProblemChoices choices)
        : base(system, new(system.Names), choices) => this.system = system;

    public override bool DependsOnTime => false;

    public override double? Duration => null;

    public override Scales Scales => base.Scales.Or(() => PhaseModel);

    internal override PhaseModel PhaseModel => field ??= system.WithPhaseAsVariable();

    internal override Units Units => system.Units;

    internal override (string Name, object Value) Kernel => ("phase models' variables", string.Join(' ', Variables));

    private static Warning NoEquations =>
        Warning.Refusal("There are no equations, only a phase model.", $"Use {SettingNames.PhaseModels}.");

    public override string ToString() => FormattableString.Invariant($"omega_e = {PhaseModel.Frequency.Value}");

    internal override Problem With(ProblemChoices choices) => new ReducedProblem(system, choices);

    internal override bool IsAngle(int variable) => false;

    internal override double SpikingPeriod() => Math.Tau / PhaseModel.Frequency.Value;

    internal override Warning? WhyNotPlanar() => NoEquations;

    private protected override Survey NewSurvey() => throw new NoAnswerException(NoEquations);

    private protected override (double Rearm, double Threshold)? FindLevels() => null;

    private protected override Answer<FastSlowSystem> FindWells() => new(NoEquations);

    private protected override Answer<HybridCycle> FindLimitCycle() => new(NoEquations);

    /// <summary>Its variables are the input, the model's other inputs and signals, and θ itself.</summary>
    private sealed record Reduced(PhaseModel Model) : ISystem
    {
        private const string Phase = "theta";

        public IReadOnlyList<string> Variables =>
            [.. Model.Profiles.Keys.Concat(Model.Orbit.Keys).Prepend(Model.Input).Append(Phase).Distinct()];

        public Units Units => new(Math.Tau / Model.Frequency.Value / Units.PerPeriod, Input: 1, Units.RunawayRanges);

        public double Duration => UnitsOfDuration * Units.Time;

        public bool IsNoiseless => Model.Diffusion?.Value is null or 0;

        /// <summary>Declares the variables, so that a coupling's formulas can be read against them.</summary>
        public OdeSystem Names() =>
            OdeSystem.Parse(string.Join('\n', Variables.Select(name => $"{name}'=0")), "the phase model");

        public PhaseModel WithPhaseAsVariable()
        {
            int cells = Model.Profile.Sensitivity.Length;
            double[] centres = [.. Enumerable.Range(0, cells).Select(cell => Math.Tau * (cell + 0.5) / cells)];
            return Model.Orbit.ContainsKey(Phase) ? Model : Model.WithOrbit(Phase, centres);
        }

        public double[] InitialState() => throw new NoAnswerException(NoEquations);

        public double[] Drift(double[] state) => throw new NoAnswerException(NoEquations);

        public double[,] Jacobian(double[] state) => throw new NoAnswerException(NoEquations);
    }
}
