using SisrPhase.Equations;
using SisrPhase.Experiments.Problems;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Inputs;

/// <summary>A coupling, read against the equations of its nodes and the columns of its graph.</summary>
internal sealed class Connection
{
    private readonly Problem first;
    private readonly Lazy<CouplingTerms> terms;
    private readonly Lazy<CouplingSize> size;
    private readonly string[] columns;
    private readonly int[] unlike;

    /// <param name="coupling">The coupling.</param>
    /// <param name="kinds">The distinct nodes. The first says where the input is.</param>
    /// <param name="graph">Null for a pair.</param>
    public Connection(Coupling coupling, IReadOnlyList<Problem> kinds, Graph? graph)
    {
        (Coupling, first, Kinds) = (coupling, kinds[0], kinds.Count);
        graph ??= Graph.Pairs(2);
        first.RangeOf(Limit.Mu).Check(coupling.Mu);
        bool hasDelay = coupling.Delay > 0 || graph.Columns.ContainsKey(Graph.DelayColumn);

        // An edge from a node to itself adds y − y, unless the coupling is another or is delayed.
        Graph = HasFormulas || hasDelay ? graph.WithSelfEdges : graph;
        Strength = Enumerable.Range(0, Graph.Size).Max(Graph.AbsoluteStrength);
        columns = HasFormulas ? [.. graph.Columns.Keys] : [];
        unlike = HasFormulas ? UnlikeParameters(kinds) : [];
        CommonNoise =
        [
            .. from noise in coupling.CommonNoise
            let variable = first.Equations.IndexOf(Limit.CommonNoise.Name, noise.Key)
            where Limit.CommonNoise.Check(noise.Value) > 0
            orderby variable
            select (variable, noise.Value),
        ];
        terms = new(() =>
            HasFormulas
                ? CouplingTerms.Read(first.Equations.Model, coupling.Formulas, columns, unlike)
                : CouplingTerms.Diffusive(first.Input)
        );
        size = new(() => HasFormulas ? CouplingSize.Of(Terms, first, LargestValues) : new(first.Units.Input, Rate: 1));
    }

    public Coupling Coupling { get; }

    /// <summary>The number of distinct nodes.</summary>
    public int Kinds { get; }

    /// <summary>With the edges from a node to itself, where they act.</summary>
    public Graph Graph { get; }

    /// <summary>The largest Σ_j |w_ij|.</summary>
    public double Strength { get; }

    /// <summary>The largest Σ_j |μ w_ij|.</summary>
    public double Pull => Math.Abs(Coupling.Mu) * Strength;

    public (int Variable, double Intensity)[] CommonNoise { get; }

    public CouplingTerms Terms => terms.Value;

    /// <summary>The variables that a phase model of its nodes must know.</summary>
    public ModelScope Scope =>
        new([.. Terms.Targets.Union(CommonNoise.Select(noise => noise.Variable))], [.. Terms.Sources]);

    public CouplingSize Size => size.Value;

    public IEnumerable<Warning> Warnings => HasFormulas ? Terms.Warnings : WarningLists.Found(CheckAngle());

    /// <summary>Each column's value of the largest size.</summary>
    public double[] LargestValues =>
        field ??= [
            .. columns.Select(name =>
                Graph
                    .Columns[name]
                    .Select(own => double.IsNaN(own) ? UsualValue(name) : own)
                    .DefaultIfEmpty()
                    .MaxBy(Math.Abs)
            ),
        ];

    // Without formulas it is the difference of Eq. (8), which is known without reading any equations.
    private bool HasFormulas => Coupling.Formulas.Count > 0;

    /// <summary>A node's values of the parameters that the terms may read.</summary>
    public double[] ParametersOf(Problem node) => HasFormulas ? node.Equations.Values.Parameters : [];

    /// <summary>Whether it reads and drives nothing but one variable.</summary>
    public bool Concerns(int? variable) => Scope.All.All(own => own == variable);

    /// <summary>The problem that the full model runs for a node.</summary>
    /// <remarks>
    /// It has the common noise among its own. The neuron's closed forms for the step hold only for an input to y.
    /// </remarks>
    public Problem Posed(Problem node)
    {
        if (CommonNoise.Length == 0 && (Concerns(first.Input) || !node.StepAdvice.HasBound))
        {
            return node;
        }

        OdeSystem noisier = CommonNoise.Aggregate(node.Equations.WithoutOrigin(), (system, noise) =>
            system.WithCommonNoise(noise.Variable, noise.Intensity)
        );
        return Problem.Of(noisier, node.Choices);
    }

    public RunSettings Posed(RunSettings settings) =>
        settings.Model == ModelKind.Full ? settings with { Problem = Posed(settings.Problem) } : settings;

    /// <summary>What the edges do between nodes of this model.</summary>
    public EdgeCoupling EdgesOf(NodeModel node, bool hasStates) =>
        new(node.Coupling?.Plan ?? Terms.Plan, ParametersOf(first), Coupling.Mu, Coupling.Delay)
        {
            UsualValues = [.. columns.Select(UsualValue)],
            Runaway = hasStates && MayRepel() ? new Runaway(first.Variables[first.Input], first.Units.Furthest) : null,
        };

    private static int[] UnlikeParameters(IReadOnlyList<Problem> kinds)
    {
        double[] usual = kinds[0].Equations.Values.Parameters;
        bool Differs(int parameter) =>
            kinds.Any(kind => kind.Equations.Values.Parameters[parameter] != usual[parameter]);
        return [.. Enumerable.Range(0, kinds[0].Equations.Model.Parameters.Length).Where(Differs)];
    }

    // Only of a plain difference is it known what a negative sign does.
    private bool MayRepel() => !HasFormulas && (Coupling.Mu < 0 || Graph.HasNegativeWeight);

    private Warning? CheckAngle()
    {
        string name = first.Variables[first.Input];
        return Pull > 0 && first.IsAngle(first.Input)
            ? new Warning(
                WarningCode.AngleDifference,
                $"The coupling is the plain difference of the angle {name}, which jumps at each wrap. "
                    + $"Kuramoto's coupling is '{name}: sin({name}_pre-{name})'."
            )
            : null;
    }

    // A parameter in which nodes differ has no one value to fill a gap with.
    private double UsualValue(string column) =>
        column.Equals(Graph.DelayColumn, StringComparison.OrdinalIgnoreCase) ? Coupling.Delay
        : first.Equations.Model.ParameterNamed(column) is { } parameter && !unlike.Contains(parameter)
            ? first.Equations.Values.Parameters[parameter]
        : double.NaN;
}
