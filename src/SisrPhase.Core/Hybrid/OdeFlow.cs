using SisrPhase.Equations;
using SisrPhase.Model;

namespace SisrPhase.Hybrid;

/// <summary>The flow of a user's equations without their noise, with exact derivatives of their formulas.</summary>
internal sealed class OdeFlow : HybridFlow
{
    // The work of finding conserved sums grows as the cube of this.
    private const int MostVariables = 256;

    private readonly OdeSystem system;
    private readonly bool[] isWrap;

    // The terms of the rows after the variables, in their order.
    private readonly Term[] watched;
    private readonly Term[] sections;
    private readonly Term[] switches;
    private readonly Tape rates;
    private readonly Tape watch;
    private readonly Tape[] maps;

    /// <param name="system">The equations.</param>
    /// <param name="spike">The variable in which spikes are counted, or that stands for such a quantity.</param>
    /// <param name="scaling">The fast and the slow variable, if it has them.</param>
    /// <param name="isWrap">For each reset, whether it takes an angle back by a turn.</param>
    public OdeFlow(OdeSystem system, int spike, Nondimensionalisation? scaling, bool[] isWrap)
    {
        (this.system, this.isWrap) = (system, isWrap);
        OdeModel model = system.Model;
        Term spiking = system.Spiking(spike).Value;
        var dependencies = new Dependencies(system.Values, spiking);
        (Start, SpikeRow, Drivers) = (system.Values.OpeningState(), system.SpikeRow(spike), dependencies.Drivers);
        bool isAngle = dependencies.IsUnwrappedAngle(spike);
        IsSpikeUnwrapped = isAngle && system.SpikeQuantity is null;

        Term[] quantities = system.SpikeQuantity is null
            ? dependencies.AngleFunctions
            : [spiking, .. dependencies.AngleFunctions];
        watched = [.. model.Resets.Select(reset => reset.Condition), .. quantities];
        Recurrent = [.. dependencies.Secular, .. Enumerable.Range(Size + model.Resets.Length, quantities.Length)];

        // The sections are where y turns onto either branch of a fast–slow system, and else the peaks of the spikes.
        Term SlowRate(Nondimensionalisation plane) => Math.Sign(plane.Scale) * model.Drifts[plane.Slow];
        Term peaks = -RateOf(isAngle ? spiking : Term.Variable(spike));
        sections =
            system.DependsOnTime ? []
            : scaling is null ? [peaks]
            : [-SlowRate(scaling), SlowRate(scaling)];
        switches = EventSurfaces.SwitchesOf(system);
        (rates, watch) = (new Tape([.. model.Drifts, .. quantities.Select(RateOf)]), new Tape(watched));
        maps = [.. model.Resets.Select(reset => new Tape([.. reset.NewValues.Values]))];
    }

    public override double[] Start { get; }

    public override double Horizon => system.Duration;

    public override bool DependsOnTime => system.DependsOnTime;

    public override bool HasPopulations => Populations.Of(system.Model).Length > 0;

    public override int SpikeRow { get; }

    public override bool IsSpikeUnwrapped { get; }

    public override int[] Drivers { get; }

    public override int[] Recurrent { get; }

    public override int[] Modes
    {
        get
        {
            Term[] drifts = system.Values.WithNumbers(system.Model.Drifts);
            HashSet<int> modes = [.. Enumerable.Range(0, Size).Where(variable => drifts[variable].IsZero)];
            bool ReadsOthers(int mode) =>
                system.Model.Resets.Any(reset =>
                    reset.NewValues.TryGetValue(mode, out Term? value) && !modes.IsSupersetOf(value.Variables())
                );

            while (modes.Where(ReadsOthers).ToArray() is [_, ..] others)
            {
                modes.ExceptWith(others);
            }

            return [.. modes.Order()];
        }
    }

    private double[] Parameters => system.Values.Parameters;

    /// <summary>Why the adjoint method cannot take some equations, whatever their orbit does. Null if it can.</summary>
    public static Warning? WhyNoAdjoint(OdeSystem system) =>
        system switch
        {
            { DependsOnTime: true } => Warning.Refusal(
                $"{system.Name} depends on t, so it has no limit cycle and no phase of its own.",
                $"Give {SettingNames.HeldTime}; {SettingNames.Trace} suggests one."
            ),
            { Model.Walls.Length: > 0 } => Warning.Refusal(
                "The adjoint is not solved between walls.",
                $"Leave out {SettingNames.Walls}, or use {SettingNames.Kicks}."
            ),
            { Variables.Count: > MostVariables } => Warning.Refusal(
                $"The adjoint is solved for at most {MostVariables} variables, but {system.Name} has more."
            ),
            _ => null,
        };

    public override double[] Field(double[] state) => system.Drift(state);

    public override double[] Gradient(int row, double[] state)
    {
        Term[] ofRows = [.. watched, .. sections, .. switches];

        // A switch holds this system's numbers, so only a reset's gradient can be shared with other systems.
        return row - Size < system.Model.Resets.Length
            ? system.Values.BindSlopes(("condition", row), () => [ofRows[row - Size]])(state)
            : new Tape([.. Enumerable.Range(0, Size).SelectMany(new[] { ofRows[row - Size] }.By)]).Bind(Parameters)(
                state
            );
    }

    public override double[,] MapJacobian(int reset, double[] state) =>
        OdeValues.AsJacobian(
            system.Values.BindSlopes(("map", reset), () => system.Model.Resets[reset].Map(Size))(state),
            Size
        );

    public override SparseJacobian CompileJacobian()
    {
        (int Row, int Column, Term Slope)[] entries =
        [
            .. from column in Enumerable.Range(0, Size)
            from slope in system.Model.Drifts.By(column).Index()
            where !slope.Item.IsZero
            select (slope.Index, column, slope.Item),
        ];
        var tape = new Tape([.. entries.Select(entry => entry.Slope)]);
        return new([.. entries.Select(entry => (entry.Row, entry.Column))], tape.Compile(Parameters), tape.Cost);
    }

    public override EventSolver Solver(double tolerance, double[] state, bool locatesSwitches = false)
    {
        int size = Size + watched.Length - maps.Length;
        var field = new VectorField(rates.Compile(Parameters), size, rates.Cost)
        {
            Populations = Populations.Of(system.Model),
        };
        var resets = ResetRule.Of(system.Model, watch, watched.Length, maps, Parameters, isWrap);
        EventOptions options = EventOptions.OfFreePath(system, switches, locatesSwitches ? null : Horizon) with
        {
            Sections = EventSurfaces.Of(sections, Parameters),
            LocatesSwitches = locatesSwitches,
        };
        return Started(new EventSolver(field, resets, options, tolerance), state, EventOptions.FirstStep(system));
    }

    /// <summary>The rate of change of a function of the state, by the chain rule.</summary>
    public Term RateOf(Term function) =>
        function
            .Variables()
            .Aggregate((Term)0, (sum, variable) =>
                sum + (Derivative.By([function], variable)[0] * system.Model.Rates[variable].Drift)
            );
}
