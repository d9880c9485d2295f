using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using SisrPhase.Equations;
using SisrPhase.Model;

namespace SisrPhase.Hybrid;

using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

/// <summary>
/// An arc of a limit cycle with the solver's steps, and the saltation matrix of the mark that ends it.
/// </summary>
internal sealed record SolvedArc(Arc Arc, List<HermiteStep> Steps, Matrix<double> Saltation);

/// <summary>
/// Eq. (B3), dZ/dt = −Jᵀ Z, along the limit cycle of a user's system, with exact derivatives of its formulas.
/// </summary>
internal sealed class OrbitAdjoint
{
    private const double MostWork = 6e9;

    // Arnoldi's method ends when so little of its first vector is left unexplained, or after so many turns.
    private const double Unexplained = 1e-7;
    private const int MostTurns = 24;

    // With so few variables it goes on through all directions, and so also sees a second multiplier of 1.
    private const int FewVariables = 4;

    private readonly OdeSystem system;
    private readonly SolvedArc[] arcs;
    private readonly ConservedSums sums;
    private readonly double tolerance;
    private readonly (int Row, int Column)[] places;
    private readonly Evaluator slopesAt;
    private readonly VectorField equation;
    private readonly double[] slopes;
    private readonly double[] state;

    // The step of the orbit that is being gone back through, and the time left in it at which the slopes are known.
    private HermiteStep step = null!;
    private double knownAt;
    private double work;

    public OrbitAdjoint(OdeSystem system, SolvedArc[] arcs, ConservedSums sums, double tolerance)
    {
        (this.system, this.arcs, this.sums, this.tolerance) = (system, arcs, sums, tolerance);
        int size = system.Variables.Count;
        (int Row, int Column, Term Slope)[] entries =
        [
            .. from column in Enumerable.Range(0, size)
            from slope in system.Model.Drifts.By(column).Index()
            where !slope.Item.IsZero
            select (slope.Index, column, slope.Item),
        ];
        var tape = new Tape([.. entries.Select(entry => entry.Slope)]);
        places = [.. entries.Select(entry => (entry.Row, entry.Column))];
        (slopesAt, slopes, state) = (
            tape.Compile(system.Values.Parameters),
            new double[entries.Length],
            new double[size]
        );
        equation = new VectorField(Rates, size, (2 * entries.Length) + (tape.Cost / 2));
    }

    /// <param name="drivers">The variables that act on the spikes. Z is 0 in all others.</param>
    /// <param name="sizes">Each variable's range, which puts the components of Z on one scale.</param>
    public Answer<HybridCycle> Solve(int[] drivers, double[] sizes)
    {
        Vector scales = Vector.Build.DenseOfArray(sizes);
        Vector first = sums.Within(
            Vector.Build.Dense(sizes.Length, i => drivers.Contains(i) ? (1.5 + Math.Sin(1.0 + (i * i))) / sizes[i] : 0)
        );
        List<Vector> basis = [first.PointwiseMultiply(scales).Normalize(2)];
        Matrix<double> turn = Matrix<double>.Build.Dense(MostTurns + 1, MostTurns);
        int turns = 0;
        for (
            double left = 1;
            turns < Math.Min(MostTurns, drivers.Length) && left > (drivers.Length > FewVariables ? Unexplained : 0);
            turns++
        )
        {
            if (Back(basis[turns].PointwiseDivide(scales), kept: null) is not { } image)
            {
                return TooHard;
            }

            // Gram and Schmidt's sweep is made twice, as one leaves the rounding of a large image.
            Vector rest = image.PointwiseMultiply(scales);
            foreach ((int index, Vector known) in basis.Index().Concat(basis.Index()))
            {
                double share = known * rest;
                (turn[index, turns], rest) = (turn[index, turns] + share, rest - (share * known));
            }

            turn[turns + 1, turns] = rest.L2Norm();
            left *= rest.L2Norm();
            basis.Add(rest.Normalize(2));
        }

        Matrix<double> directions = Matrix<double>.Build.DenseOfColumnVectors(basis.Take(turns));
        return Floquet
            .Of(turn.SubMatrix(0, turns, 0, turns))
            .Then(floquet => Periodic((directions * floquet.Sensitivity).PointwiseDivide(scales), floquet.Contraction));
    }

    private static Answer<HybridCycle> TooHard =>
        Answer<HybridCycle>.None(
            "The adjoint equation is too stiff or too large to solve within seconds.",
            $"Use {Means.Kicks}."
        );

    private Answer<HybridCycle> Periodic(Vector direction, double contraction)
    {
        double frequency = Math.Tau / arcs.Sum(arc => arc.Arc.Path.Duration);
        Vector rates = Vector.Build.DenseOfArray(system.Drift(arcs[0].Steps[0].First));
        var adjoints = new Trajectory[arcs.Length];
        return Back(direction * (frequency / (direction * rates)), adjoints) is null
            ? TooHard
            : HybridCycle.Checked(system.Drift, [.. arcs.Select(arc => arc.Arc)], adjoints, contraction);
    }

    // Z at θ = 0 from that at 2π. Null if a step fails or the work runs out.
    private Vector? Back(Vector z, Trajectory[]? kept)
    {
        for (int arc = arcs.Length - 1; arc >= 0; arc--)
        {
            List<HermiteStep>? steps = kept is null ? null : [];
            if (Back(arcs[arc], [.. arcs[arc].Saltation.TransposeThisAndMultiply(z)], steps) is not { } atStart)
            {
                return null;
            }

            z = sums.Within(Vector.Build.DenseOfArray(atStart));
            kept?[arc] = new Trajectory(steps!);
        }

        return z;
    }

    // Each step of the orbit has its own clock, as the upstroke of an exponential spike is lost in that of a period.
    private double[]? Back(SolvedArc arc, double[] atEnd, List<HermiteStep>? steps)
    {
        var solver = new AdaptiveSolver(equation, tolerance);
        atEnd.CopyTo(solver.Current.State, 0);
        double elapsed = 0;
        foreach (HermiteStep own in Enumerable.Reverse(arc.Steps))
        {
            (step, knownAt) = (own, double.NaN);
            solver.Restart(0, solver.NextLength > 0 ? solver.NextLength : own.Length);
            while (solver.Current.Time < own.Length)
            {
                if (work + solver.Work > MostWork || !solver.Step(own.Length))
                {
                    return null;
                }

                steps?.Add(LastStep(solver, elapsed));
            }

            elapsed += own.Length;
        }

        work += solver.Work;
        return solver.Current.State;
    }

    private HermiteStep LastStep(AdaptiveSolver solver, double elapsed)
    {
        (double[] first, double[] last) = solver.Slopes(solver.LastLength);
        return new HermiteStep(
            elapsed + solver.Previous.Time,
            solver.LastLength,
            sums.Within(solver.Previous.State),
            sums.Within(first),
            sums.Within(solver.Current.State),
            sums.Within(last)
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rates(double[] z, double[] noise, double timeLeft, double[] rates)
    {
        if (timeLeft != knownAt)
        {
            knownAt = timeLeft;
            step.Fill(1 - (timeLeft / step.Length), state);
            slopesAt(state, noise, 0, slopes);
        }

        // A variable on which nothing depends may have slopes without a value.
        Array.Clear(rates);
        for (int entry = 0; entry < slopes.Length; entry++)
        {
            (int row, int column) = places[entry];
            rates[column] += z[row] == 0 ? 0 : slopes[entry] * z[row];
        }
    }
}
