using SisrPhase.Equations;
using SisrPhase.Model;
using SisrPhase.Phase;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>
/// How the nodes of a pair or graph feel each other. Unless it has formulas, it is μ Σ_j w_ij (y_j − y_i) of Eq. (8).
/// </summary>
/// <param name="mu">μ.</param>
public sealed class Coupling(double mu) : Input(mu)
{
    private const double MeanOverSwing = 3;

    /// <summary>
    /// Each is 'NAME: FORMULA', and NAME's rate gains μ Σ_j w_ij FORMULA. In it v is the receiver's variable, and v_pre
    /// the sender's.
    /// </summary>
    public IReadOnlyList<string> Formulas { get; init; } = [];

    /// <summary>The sender is read so much earlier. Before t = 0 it is held in its first state.</summary>
    public double Delay
    {
        get;
        init => field = Limit.Delay.Check(value);
    }

    /// <summary>By variable, the D of a noise √D dW whose W all nodes share.</summary>
    public IReadOnlyDictionary<string, double> CommonNoise { get; init; } = new Dictionary<string, double>();

    /// <summary>Whether it is just that of Eq. (8), with no delay and no common noise.</summary>
    public bool IsPapers => Formulas.Count == 0 && Delay == 0 && CommonNoise.Count == 0;

    /// <summary>The same with another strength.</summary>
    public Coupling WithMu(double strength) =>
        new(strength)
        {
            Formulas = Formulas,
            Delay = Delay,
            CommonNoise = CommonNoise,
        };

    /// <summary>Those of some names that its formulas would read from the columns of an edge.</summary>
    /// <exception cref="OdeException">
    /// A formula has a mistake, or a name that is neither these nor the system's.
    /// </exception>
    public IReadOnlyList<string> ColumnsAmong(IEnumerable<string> names, Problem problem)
    {
        string[] offered = [.. names];
        CouplingTerms terms = CouplingTerms.Read(problem.Equations.Model, Formulas, offered, unlike: []);
        return [.. offered.Where((_, column) => terms.Reads(column))];
    }

    /// <summary>A μ at which it is as weak as the paper's coupling, on a graph or else in a pair.</summary>
    public double WeakMu(RunSettings settings, Graph? graph, Runner runner)
    {
        Problem problem = runner.Resolve(settings.Problem);

        // A network of full models needs no measurement for anything else.
        settings = runner.Resolve(graph is null ? settings : settings with { Sensitivity = Sensitivity.Hybrid });
        Scales scales = runner.ScalesOf(settings);
        // In the paper's units, the default stays the paper's μ.
        if (Formulas.Count == 0 || problem.Units == Units.OfNeuron)
        {
            return scales.Coupling;
        }

        var connection = new Connection(this, [problem], graph);
        Answer<CouplingOnCycle> onCycle = CouplingOnCycle.Of(connection, problem, PhaseReduction.Of(settings, runner));
        return onCycle.OrNull is { } found
            ? scales.CouplingOf(ReachOf(found.Average()))
            : RoundNumber.ToDigits(scales.Coupling / (connection.Size.Rate is > 0 and var rate ? rate : 1), 1);
    }

    // Only Γ's swing pulls the phases together. Its mean shifts both frequencies, and may be a few times as large.
    private static double ReachOf(CouplingFunction gamma) =>
        Math.Max((gamma.Maximum().Value - gamma.Minimum().Value) / 2, gamma.LargestSize / MeanOverSwing);
}
