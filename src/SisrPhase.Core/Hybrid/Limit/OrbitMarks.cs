using MathNet.Numerics.LinearAlgebra;
using SisrPhase.Equations;
using SisrPhase.Model;

namespace SisrPhase.Hybrid;

/// <summary>
/// The surfaces that cut an orbit into arcs: its resets, then its turning points, and then its switches.
/// </summary>
internal sealed class OrbitMarks
{
    // As a share of the terms of a comparison.
    private const double Nudge = 1e-12;

    private readonly OdeSystem system;
    private readonly Reset[] marks;
    private readonly Lazy<Formulas>[] maps;
    private readonly int resets;
    private readonly int firstSwitch;

    /// <summary>
    /// A turn is where y turns onto a branch of a fast–slow system, and else a peak of the spike variable.
    /// </summary>
    public OrbitMarks(OdeSystem system, int spike, Nondimensionalisation? scaling)
    {
        this.system = system;
        OdeModel model = system.Model;
        Term Slow(Nondimensionalisation plane) => Math.Sign(plane.Scale) * model.Drifts[plane.Slow];
        Term[] turns = scaling is null ? [-model.Drifts[spike]] : [-Slow(scaling), Slow(scaling)];

        (resets, firstSwitch) = (model.Resets.Length, model.Resets.Length + turns.Length);
        marks =
        [
            .. model.Resets.Select(reset => WithFollowers(reset, model)),
            .. turns.Concat(Switches(system)).Select(level => new Reset(level, [])),
        ];
        maps = [.. marks.Select(mark => new Lazy<Formulas>(() => Bind(mark.Map(model.Variables.Length))))];
        Surfaces = new Tape([.. marks.Select(mark => mark.Condition)]);
    }

    public int Count => marks.Length;

    /// <summary>Each rises through 0 at its mark.</summary>
    public Tape Surfaces { get; }

    public bool IsReset(int mark) => mark < resets;

    /// <summary>Of marks that come at one moment, the one at which the most happens.</summary>
    public int Foremost(IEnumerable<int> met) => met.OrderBy(IsTurn).First();

    public double[] Map(int mark, double[] state) => IsReset(mark) ? maps[mark].Value(state) : state;

    /// <summary>
    /// The saltation matrix between a state just short of a mark and the one from which the orbit goes on.
    /// </summary>
    public Matrix<double> Saltation(int mark, double[] before, double[] landed)
    {
        int size = before.Length;
        Formulas Slopes(Term[] terms) => Bind([.. Enumerable.Range(0, size).SelectMany(terms.By)]);

        if (mark >= firstSwitch)
        {
            (before, landed) = OnEitherSide(Slopes([marks[mark].Condition])(before), before, landed);
        }

        Matrix<double> identity = Matrix<double>.Build.DenseIdentity(size);
        var transition = new Transition(
            Surface: _ => 0,
            state => Slopes([marks[mark].Condition])(state),
            _ => landed,
            state =>
                IsReset(mark) ? OdeValues.AsJacobian(Slopes(marks[mark].Map(size))(state), size) : identity.ToArray()
        );
        return IsTurn(mark) ? identity : transition.Saltation(system.Drift, before);
    }

    // The rates may jump where a comparison turns, and Z jumps with them.
    private static IEnumerable<Term> Switches(OdeSystem system) =>
        from part in system.Values.WithNumbers(system.Model.Drifts).Parts()
        where part is { Operation: Operation.Less or Operation.AtMost, Varies: true }
        let gap = part.Operands[0] - part.Operands[1]
        from level in new[] { gap, -gap }
        select level;

    // A reset that carries the state across another's condition takes that one along.
    private static Reset WithFollowers(Reset first, OdeModel model)
    {
        SortedDictionary<int, Term> values = new(first.NewValues);
        Reset all = first with { NewValues = values };
        foreach (
            Reset other in model.Resets.Where(other =>
                other != first && other.Condition.Variables().Any(values.ContainsKey)
            )
        )
        {
            Term[] state = all.Map(model.Variables.Length);
            Term isMet =
                Term.Less(other.Condition, 0) * Term.AtMost(0, TermWalk.At([other.Condition], state, Term.Time)[0]);
            Term[] landed = TermWalk.At([.. other.NewValues.Values], state, Term.Time);
            foreach ((int variable, Term value) in other.NewValues.Keys.Zip(landed))
            {
                values[variable] = Term.Choose(isMet, value, state[variable]);
            }
        }

        return all;
    }

    // A state may lie exactly on a switch, so both are moved a little further from it along the flow.
    private (double[] Before, double[] After) OnEitherSide(double[] gradient, double[] before, double[] after)
    {
        double[] rates = system.Drift(before);
        double approach = Math.Abs(gradient.Zip(rates, (slope, rate) => slope * rate).Sum());
        double time =
            approach > 0
                ? Nudge
                    * Math.Max(gradient.Zip(before, (slope, value) => Math.Abs(slope * value)).Sum(), 1e-100)
                    / approach
                : 0;
        return (
            [.. before.Zip(rates, (value, rate) => value - (time * rate))],
            [.. after.Zip(rates, (value, rate) => value + (time * rate))]
        );
    }

    private bool IsTurn(int mark) => mark >= resets && mark < firstSwitch;

    private Formulas Bind(Term[] terms) => new Tape(terms).Bind(system.Values.Parameters);
}
