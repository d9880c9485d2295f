using SisrPhase.Equations;
using SisrPhase.Model;

namespace SisrPhase.Experiments;

/// <summary>
/// How the nodes of a pair or graph feel each other. Unless it has formulas, it is μ Σ_j w_ij (y_j − y_i) of Eq. (8).
/// </summary>
/// <param name="mu">μ.</param>
public sealed partial class Coupling(double mu) : Input(mu)
{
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
}
