using MathNet.Numerics.LinearAlgebra;

namespace SisrPhase.Hybrid;

using Matrix = Matrix<double>;
using Vector = Vector<double>;

/// <summary>A point of a cycle, and the covariance of the noisy paths that pass it.</summary>
/// <param name="Arc">The arc that it is on.</param>
/// <param name="Share">Of that arc's duration.</param>
/// <param name="Covariance">Of the variables that act on the spikes, each in units of its range.</param>
/// <param name="IsAtReset">Whether it is just before a reset, or just after.</param>
internal sealed record SpreadPoint(int Arc, double Share, Matrix Covariance, bool IsAtReset);

/// <summary>
/// How far weak noise G dW carries a path across a limit cycle: the periodic solution of dΣ/dt = JΣ + ΣJᵀ + GGᵀ.
/// </summary>
/// <remarks>
/// A displacement along the flow is only a shift of phase, and is taken out. So Σ lies in the plane that is normal to
/// the flow, and at a reset in the reset's own surface.
/// </remarks>
internal sealed class NoiseSpread
{
    // Points times the cube of the variables: several seconds.
    private const double MostWork = 5e8;

    // Two digits will do, so an interval spans several of the solver's steps. The midpoint rule cuts it into steps of
    // at most this share of the fastest time constant.
    private const int Stride = 4;
    private const double LongestStep = 0.25;

    // The rates are read this share of an arc inside its ends, where a switch has not yet changed them.
    private const double Inside = 1e-7;

    // The noise is summed over so many times the turns in which a displacement decays.
    private const double Memories = 4;

    // Above this multiplier the midpoint rule's error is not small beside the pull, so the cycle's own is taken.
    private const double WeakContraction = 0.9;

    private readonly HybridCycle cycle;
    private readonly Func<double[], Matrix> factorsAt;
    private readonly SparseJacobian jacobian;
    private readonly int[] drivers;
    private readonly Vector sizes;
    private readonly Matrix identity;

    private NoiseSpread(HybridCycle cycle, Func<double[], Matrix> factorsAt)
    {
        (this.cycle, this.factorsAt) = (cycle, factorsAt);
        (jacobian, drivers) = (cycle.Flow.CompileJacobian(), cycle.Flow.Drivers);
        sizes = OfDrivers(cycle.Sizes);
        identity = Matrix.Build.DenseIdentity(drivers.Length);

        (int Arc, double Share, bool IsAtReset, Passage Passage)[] turn = [.. Passages()];
        Matrix covariance = Stationary(turn.Select(one => one.Passage).Aggregate((all, next) => all.Then(next)));
        foreach ((int arc, double share, bool isAtReset, Passage passage) in turn)
        {
            covariance = passage.Carry(covariance);
            Points.Add(new SpreadPoint(arc, share, covariance, isAtReset));
        }
    }

    /// <summary>In the order of one turn.</summary>
    public List<SpreadPoint> Points { get; } = [];

    /// <summary>Null if the system is too large.</summary>
    /// <param name="cycle">The cycle.</param>
    /// <param name="factorsAt">G at a state, with a row for each variable.</param>
    public static NoiseSpread? Of(HybridCycle cycle, Func<double[], Matrix> factorsAt)
    {
        double points = Enumerable.Range(0, cycle.Arcs.Count).Sum(arc => cycle.GridOn(arc, Stride).Length);
        return points * Math.Pow(cycle.Flow.Drivers.Length, 3) > MostWork ? null : new(cycle, factorsAt);
    }

    /// <summary>The variance at a point of a function of the state, from its gradient.</summary>
    public double VarianceOf(double[] gradient, SpreadPoint point)
    {
        Vector scaled = OfDrivers(gradient).PointwiseMultiply(sizes);
        return Math.Max(scaled * (point.Covariance * scaled), 0);
    }

    /// <summary>The variance of Z · F, the phase's speed, over the paths that pass a point.</summary>
    public double VarianceOfSpeed(SpreadPoint point)
    {
        double share = Math.Clamp(point.Share, Inside, 1 - Inside);
        Vector z = OfDrivers(cycle.SensitivityOn(point.Arc, share)).PointwiseMultiply(sizes);
        Vector gradient = z * JacobianAt(cycle.StateOn(point.Arc, share));
        return gradient * (point.Covariance * gradient);
    }

    /// <summary>The principal axes at a point, longest first, as displacements of one standard deviation.</summary>
    public IEnumerable<double[]> AxesAt(SpreadPoint point)
    {
        var modes = ((point.Covariance + point.Covariance.Transpose()) / 2).Evd(Symmetricity.Symmetric);
        for (int mode = drivers.Length - 1; mode >= 0 && modes.D[mode, mode] > 0; mode--)
        {
            double[] axis = new double[cycle.Flow.Size];
            foreach ((int row, int variable) in drivers.Index())
            {
                axis[variable] = Math.Sqrt(modes.D[mode, mode]) * modes.EigenVectors[row, mode] * sizes[row];
            }

            yield return axis;
        }
    }

    private Vector OfDrivers(double[] values) => Vector.Build.Dense(drivers.Length, row => values[drivers[row]]);

    private Matrix Scaled(Matrix map) =>
        Matrix.Build.Dense(drivers.Length, drivers.Length, (row, column) =>
            map[drivers[row], drivers[column]] * sizes[column] / sizes[row]
        );

    private Matrix JacobianAt(double[] state)
    {
        double[] slopes = new double[jacobian.Places.Length];
        jacobian.Entries(state, [], 0, slopes);
        Matrix all = Matrix.Build.Dense(state.Length, state.Length);
        foreach ((int entry, (int row, int column)) in jacobian.Places.Index())
        {
            all[row, column] = slopes[entry];
        }

        return Scaled(all);
    }

    private Matrix Stationary(Passage turn)
    {
        if (cycle.Contraction > WeakContraction)
        {
            double largest = turn.Map.Evd(Symmetricity.Asymmetric).EigenValues.Max(value => value.Magnitude);
            turn = turn with { Map = turn.Map * (cycle.Contraction / largest) };
        }

        return turn.Doubled((int)Math.Ceiling(Math.Log2(Memories / (1 - cycle.Contraction)))).Added;
    }

    // What leads to each point from the one before.
    private IEnumerable<(int Arc, double Share, bool IsAtReset, Passage Passage)> Passages()
    {
        Matrix none = 0 * identity;
        foreach ((int index, Arc arc) in cycle.Arcs.Index())
        {
            double[] grid = cycle.GridOn(index, Stride);
            bool isReset = arc.Event.Resets.Length > 0;
            var saltation = new Passage(Scaled(arc.Saltation), none);
            foreach ((double from, double to) in grid.Zip(grid.Skip(1)))
            {
                double[] end = cycle.StateOn(index, Math.Clamp(to, Inside, 1 - Inside));
                Vector flow = OfDrivers(cycle.Flow.Field(end)).PointwiseDivide(sizes);
                bool isAtReset = isReset && to == 1;
                Vector normal = isAtReset
                    ? OfDrivers(cycle.Flow.Gradient(arc.Event.Rows[0], arc.Path.Last)).PointwiseMultiply(sizes)
                    : flow;
                Matrix ontoPlane =
                    normal * flow == 0 ? identity : identity - (flow.OuterProduct(normal) / (normal * flow));
                Passage passage = Across(cycle.StateOn(index, (from + to) / 2), (to - from) * arc.Path.Duration)
                    .Then(new(ontoPlane, none));
                yield return (index, to, isAtReset, to == 1 && !isReset ? passage.Then(saltation) : passage);
            }

            if (isReset)
            {
                yield return ((index + 1) % cycle.Arcs.Count, 0, true, saltation);
            }
        }
    }

    // The linear equation, frozen at one state, for some time. A stiff step is made of halves, again and again.
    private Passage Across(double[] state, double time)
    {
        Matrix slopes = JacobianAt(state);
        Matrix all = factorsAt(state);
        Matrix factors = Matrix.Build.Dense(drivers.Length, all.ColumnCount, (row, source) =>
            all[drivers[row], source] / sizes[row]
        );

        // This bound on the rates does not depend on the variables' units.
        double rate = Math.Sqrt(slopes.PointwiseMultiply(slopes.Transpose()).Enumerate().Sum(Math.Abs));
        int halvings = double.IsFinite(rate) ? (int)Math.Ceiling(Math.Log2(Math.Max(rate * time / LongestStep, 1))) : 0;
        double step = Math.ScaleB(time, -halvings);
        Matrix half = (identity - (step / 2 * slopes)).Inverse();
        Matrix gains = half * factors;
        return new Passage((2 * half) - identity, step * gains.TransposeAndMultiply(gains)).Doubled(halvings);
    }

    /// <summary>What some time does to a covariance: Σ → M Σ Mᵀ + Q.</summary>
    private sealed record Passage(Matrix Map, Matrix Added)
    {
        public Matrix Carry(Matrix covariance) => (Map * covariance).TransposeAndMultiply(Map) + Added;

        public Passage Then(Passage next) => new(next.Map * Map, next.Carry(Added));

        public Passage Doubled(int times) => times > 0 ? Then(this).Doubled(times - 1) : this;
    }
}
