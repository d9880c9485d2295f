using MathNet.Numerics.Statistics;
using SisrPhase.Equations;
using SisrPhase.Experiments.Surveying;

namespace SisrPhase.Experiments.Inputs;

/// <summary>How large a coupling's formulas get, over pairs of states that the nodes visit.</summary>
/// <param name="Amplitude">The most that one adds to its variable's rate.</param>
/// <param name="Rate">The fastest that one relaxes its variable, or carries it across its range.</param>
internal sealed record CouplingSize(double Amplitude, double Rate)
{
    private const int MostStates = 48;

    // A formula may have a pole at a few pairs of states, so its size is the one that this share of them stay below.
    private const double UsualShare = 0.95;

    /// <summary>The fastest rate of a variable that it reads and that a reset moves, as that of a synapse.</summary>
    public double FastestSource { get; private init; }

    /// <param name="terms">The formulas.</param>
    /// <param name="node">The problem at both ends of an edge.</param>
    /// <param name="columns">The edge's values.</param>
    public static CouplingSize Of(CouplingTerms terms, Problem node, double[] columns)
    {
        double[][] all = [.. node.Survey.Landmarks];
        double[][] states = [.. all.Where((_, index) => index % ((all.Length / MostStates) + 1) == 0)];
        double[] parameters = node.Equations.Values.Parameters;
        double[] ofFile = parameters[..node.Equations.Model.Parameters.Length];
        bool fires = node.Portrait.Scaling is not null || node.Survey.Rate.IsSteady;
        (double amplitude, double rate) = (0, 0);
        foreach ((int variable, Term formula) in terms.Formulas)
        {
            Formulas values = new Tape([formula, Derivative.By([formula], variable)[0]]).Bind(parameters);
            double[][] found =
            [
                .. from own in states
                from other in states
                select values(PairSymbols.Leaves(own, other, ofFile, columns)),
            ];
            double Largest(int which) =>
                found
                    .Select(both => Math.Abs(both[which]))
                    .Where(double.IsFinite)
                    .DefaultIfEmpty()
                    .Quantile(UsualShare);

            // A node that does not fire shows no range.
            double range = Math.Max(
                all.Max(state => state[variable]) - all.Min(state => state[variable]),
                all.Max(state => Math.Abs(state[variable]))
            );
            amplitude = Math.Max(amplitude, Largest(0));
            rate = Math.Max(rate, Math.Max(Largest(1), fires && range > 0 ? Largest(0) / range : 0));
        }

        int[] moved =
        [
            .. terms.Sources.Where(source =>
                node.Equations.Model.Resets.Any(reset => !reset.IsWrap && reset.NewValues.ContainsKey(source))
            ),
        ];
        return new CouplingSize(amplitude, rate) { FastestSource = FastestRate.Among(node.Equations, states, moved) };
    }
}
