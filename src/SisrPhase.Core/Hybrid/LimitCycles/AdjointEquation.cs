using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using SisrPhase.Equations;
using SisrPhase.Model;

namespace SisrPhase.Hybrid;

using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

/// <summary>Eq. (B3), dZ/dt = −Jᵀ Z, with Z → Cᵀ Z backward through each event, normalised by Eq. (B4).</summary>
/// <remarks>
/// One turn backward is a linear map of Z, the transposed monodromy matrix. Arnoldi's method finds its eigenvector of
/// eigenvalue 1, which is the periodic Z, and its other Floquet multipliers.
/// </remarks>
internal sealed class AdjointEquation
{
    private const double MostWork = 6e9;

    // Arnoldi's method ends when so little of its first vector is left unexplained, or after so many turns.
    private const double Unexplained = 1e-7;
    private const int MostTurns = 24;

    // With so few variables it goes on through all directions, and so also sees a second multiplier of 1.
    private const int FewVariables = 4;

    private readonly HybridFlow flow;
    private readonly Arc[] arcs;
    private readonly double[] sizes;
    private readonly ConservedSums sums;
    private readonly double tolerance;
    private readonly SparseJacobian jacobian;
    private readonly VectorField equation;

    // The Jacobian at the last few times, as an implicit step asks for its start and three nodes again and again.
    private readonly double[] knownAt = new double[4];
    private readonly double[][] knownSlopes;
    private readonly double[] state;

    // The step of the orbit that is being gone back through.
    private HermiteStep step = null!;
    private int oldest;
    private double work;

    /// <param name="flow">The system.</param>
    /// <param name="arcs">Its cycle.</param>
    /// <param name="sizes">Each variable's range, which puts the components of Z on one scale.</param>
    /// <param name="tolerance">The error of a step, as a share of each component's size.</param>
    public AdjointEquation(HybridFlow flow, Arc[] arcs, double[] sizes, double tolerance)
    {
        (this.flow, this.arcs, this.sizes, this.tolerance) = (flow, arcs, sizes, tolerance);
        sums = new ConservedSums(flow, arcs, sizes);
        jacobian = flow.CompileJacobian();
        (knownSlopes, state) = ([.. knownAt.Select(_ => new double[jacobian.Places.Length])], new double[flow.Size]);
        equation = new VectorField(Rates, flow.Size, (2 * jacobian.Places.Length) + (jacobian.Cost / 2));
    }

    private double Period => arcs.Sum(arc => arc.Path.Duration);

    public Answer<HybridCycle> Solve()
    {
        // The first vector is arbitrary, but has no symmetry that could hide a mode.
        int[] drivers = flow.Drivers;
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
            .Of(turn.SubMatrix(0, turns, 0, turns), Period)
            .Then(floquet => Periodic((directions * floquet.Sensitivity).PointwiseDivide(scales), floquet.Contraction));
    }

    private static Answer<HybridCycle> TooHard =>
        Answer<HybridCycle>.None(
            "The adjoint equation is too stiff or too large to solve within seconds.",
            $"Use {SettingNames.Kicks}."
        );

    private Answer<HybridCycle> Periodic(Vector direction, double contraction)
    {
        double frequency = Math.Tau / Period;
        Vector rates = Vector.Build.DenseOfArray(flow.Field(arcs[0].Path.First));
        var adjoints = new Trajectory[arcs.Length];
        return Back(direction * (frequency / (direction * rates)), adjoints) is null
            ? TooHard
            : HybridCycle.Checked(flow, sizes, arcs, adjoints, contraction);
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
    private double[]? Back(Arc arc, double[] atEnd, List<HermiteStep>? steps)
    {
        var solver = new AdaptiveSolver(equation, tolerance);
        atEnd.CopyTo(solver.Current.State, 0);
        double elapsed = 0;
        foreach (HermiteStep own in Enumerable.Reverse(arc.Path.Steps))
        {
            step = own;
            Array.Fill(knownAt, double.NaN);
            if (solver.NextLength > 0)
            {
                solver.RestartClock();
            }
            else
            {
                solver.Restart(0, own.Length);
            }

            while (solver.Current.Time < own.Length)
            {
                if (work + solver.Work > MostWork || !solver.Step(own.Length))
                {
                    return null;
                }

                steps?.Add(solver.Interpolant(elapsed + solver.Previous.Time, solver.LastLength, sums.Within));
            }

            elapsed += own.Length;
        }

        work += solver.Work;
        return solver.Current.State;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rates(double[] z, double[] noise, double timeLeft, double[] rates)
    {
        int known = 0;
        while (known < knownAt.Length && knownAt[known] != timeLeft)
        {
            known++;
        }

        if (known == knownAt.Length)
        {
            (known, oldest) = (oldest, (oldest + 1) % knownAt.Length);
            knownAt[known] = timeLeft;
            step.Fill(1 - (timeLeft / step.Length), state);
            jacobian.Entries(state, noise, 0, knownSlopes[known]);
        }

        double[] slopes = knownSlopes[known];

        // A variable on which nothing depends may have slopes without a value.
        Array.Clear(rates);
        for (int entry = 0; entry < slopes.Length; entry++)
        {
            (int row, int column) = jacobian.Places[entry];
            rates[column] += z[row] == 0 ? 0 : slopes[entry] * z[row];
        }
    }
}
