using MathNet.Numerics.LinearAlgebra;
using SisrPhase.Equations;
using SisrPhase.Model;

namespace SisrPhase.Hybrid;

using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

/// <summary>All that happens at one moment of an orbit.</summary>
/// <param name="Rows">The rows of the surfaces that it reached: resets, then switches, and then sections.</param>
/// <param name="Resets">The resets that were taken, in their order, with those that others set off.</param>
/// <param name="Change">What they added to the state.</param>
internal sealed record OrbitEvent(int[] Rows, int[] Resets, double[] Change);

/// <summary>A smooth piece of an orbit, and the event that ends it.</summary>
/// <param name="Path">The piece.</param>
/// <param name="Event">The event.</param>
/// <param name="Saltation">The matrix C of Eq. (B6), which carries a small displacement through the event.</param>
/// <param name="DependsOnOrder">Whether surfaces coincide there, and C would differ if another came first.</param>
internal sealed record Arc(Trajectory Path, OrbitEvent Event, Matrix<double> Saltation, bool DependsOnOrder)
{
    public static readonly Warning OneSided = new(
        WarningCode.AmbiguousSensitivity,
        "Two resets or switches come at one moment of the cycle, and the phase shift depends on which a kick puts "
            + "first. So Z is not unique: this is the one for the file's order.",
        $"Use {SettingNames.Kicks}, with kicks of either sign."
    );

    // Two saltation matrices are the same if they differ by less than this, with each variable in units of its range.
    private const double SameMatrix = 1e-4;

    /// <summary>The arc of some steps, the last of which a solver has just ended at an event.</summary>
    public static Arc EndingAt(EventSolver solver, List<HermiteStep> steps, HybridFlow flow, Box box)
    {
        int size = flow.Size;
        (int[] rows, int[] taken) = ([.. solver.Events], solver.HasReset ? [.. solver.Resets.Sequence] : []);
        double[] change = [.. solver.Rows[..size].Zip(solver.Reached, (after, before) => after - before)];

        int[] met = [.. rows.Where(row => row < solver.Resets.Rows || solver.IsSwitch(row))];
        int[] setOff = [.. taken.Select(reset => size + reset).Except(met)];
        Matrix<double> saltation = SaltationOf([.. met, .. setOff], solver, flow);
        Matrix<double> reversed =
            met.Length > 1 ? SaltationOf([.. Enumerable.Reverse(met), .. setOff], solver, flow) : saltation;
        bool differ = (saltation - reversed)
            .EnumerateIndexed()
            .Any(entry =>
                flow.Drivers.Contains(entry.Item1)
                && Math.Abs(entry.Item3) * box.Size(entry.Item2) > SameMatrix * box.Size(entry.Item1)
            );
        return new Arc(new Trajectory(steps), new OrbitEvent(rows, taken, change), saltation, differ);
    }

    // For one event this is C = DΦ − (DΦ F⁻ − F⁺) ⊗ ∇L / (∇L · F⁻). A displaced orbit reaches each surface a little
    // later, by −∇L · δX / (∇L · F), and flows on until then. A reset that another's jump sets off adds no delay.
    private static Matrix<double> SaltationOf(int[] order, EventSolver solver, HybridFlow flow)
    {
        int size = flow.Size;
        Matrix<double> displacement = Matrix<double>.Build.DenseIdentity(size);
        if (order.Length == 0)
        {
            return displacement;
        }

        double[] first = solver.JustBeforeEvents();
        double[] state = [.. first];
        Vector delay = Vector.Build.Dense(size);
        foreach (int row in order)
        {
            Vector normal = Vector.Build.DenseOfArray(flow.Gradient(row, state));
            Vector rates = Vector.Build.DenseOfArray(flow.Field(state));
            bool isMoved = Enumerable
                .Range(0, size)
                .Any(variable => normal[variable] != 0 && state[variable] != first[variable]);
            if (!isMoved && normal * rates != 0)
            {
                Vector later = -(normal * displacement) / (normal * rates);
                (displacement, delay) = (displacement + rates.OuterProduct(later), delay + later);
            }

            if (!solver.IsSwitch(row))
            {
                displacement = Matrix<double>.Build.DenseOfArray(flow.MapJacobian(row - size, state)) * displacement;
                solver.Resets.Apply(row - size, state, time: 0);
            }
            else if (!isMoved)
            {
                // Across this switch, and no other that comes with it.
                state =
                [
                    .. state.Select((value, variable) => normal[variable] == 0 ? value : solver.Reached[variable]),
                ];
            }
        }

        return displacement - Vector.Build.DenseOfArray(flow.Field(solver.Rows[..size])).OuterProduct(delay);
    }
}
