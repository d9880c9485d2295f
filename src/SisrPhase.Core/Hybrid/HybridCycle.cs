using MathNet.Numerics.LinearAlgebra;
using SisrPhase.Model;

namespace SisrPhase.Hybrid;

/// <summary>A phase, with X₀ and Z there.</summary>
internal readonly record struct CyclePoint(double Phase, double[] State, double[] Sensitivity);

/// <summary>
/// The stable limit cycle of a hybrid system and its phase sensitivity Z(θ), from the adjoint equation (B3)
/// with the saltation matrices (B6), normalised to Z · F = ω (B4).
/// </summary>
public sealed class HybridCycle
{
    private const int MostTurns = 2000;

    private readonly Arc[] arcs;
    private readonly double[] ends;

    // Z along each arc, as a function of the time left until the arc's end.
    private readonly Trajectory[] adjoints;

    /// <summary>Finds the cycle that attracts the starting state, and solves the adjoint equation on it.</summary>
    /// <exception cref="NoAnswerException">The system does not settle on a stable cycle.</exception>
    public HybridCycle(HybridSystem system, double[] start)
    {
        if (system.Transitions.Count == 0 || !start.All(double.IsFinite) || system.Field(start).Length != start.Length)
        {
            throw new ArgumentException("The system needs a transition or a section, and a finite starting state of its own dimension.");
        }

        arcs = CycleFinder.Find(system, start);
        ends = [.. arcs.Select((_, i) => arcs.Take(i + 1).Sum(arc => arc.Path.Duration))];
        JumpPhases = [.. ends.Select(end => Math.Tau * (end / Period))];
        adjoints = SolveAdjoint(system);
    }

    /// <summary>The period, in the system's own time.</summary>
    public double Period => ends[^1];

    /// <summary>ω = 2π/period.</summary>
    public double Frequency => Math.Tau / Period;

    /// <summary>The phases of the jumps, in rising order. The last is 2π.</summary>
    public IReadOnlyList<double> JumpPhases { get; }

    /// <summary>X₀(θ). At a jump it is the state just after.</summary>
    public double[] State(double phase) => Locate(phase, StateOn);

    /// <summary>Z(θ). At a jump it is the value just after.</summary>
    public double[] Sensitivity(double phase) => Locate(phase, SensitivityOn);

    /// <summary>The cycle at equal intervals of each arc. Both ends are listed, so a jump's phase appears twice.</summary>
    internal IEnumerable<CyclePoint> Points(int intervals) =>
        from arc in Enumerable.Range(0, arcs.Length)
        from index in Enumerable.Range(0, intervals + 1)
        let share = (double)index / intervals
        select new CyclePoint(PhaseOn(arc, share), StateOn(arc, share), SensitivityOn(arc, share));

    /// <summary>The least and greatest of one component of Z. The solver's own steps resolve a peak however narrow.</summary>
    internal (double Least, double Greatest) SensitivityRange(int component)
    {
        double[] values =
        [
            .. from step in adjoints.SelectMany(adjoint => adjoint.Steps)
               from quarter in Enumerable.Range(0, 5)
               select step.At(step.Start + (step.Length * quarter / 4))[component],
        ];
        return (values.Min(), values.Max());
    }

    /// <summary>X₀ at a share, from 0 to 1, of one arc's duration.</summary>
    internal double[] StateOn(int arc, double share) => arcs[arc].Path.At(share * arcs[arc].Path.Duration);

    /// <summary>Z at a share, from 0 to 1, of one arc's duration.</summary>
    internal double[] SensitivityOn(int arc, double share) => adjoints[arc].At((1 - share) * arcs[arc].Path.Duration);

    /// <summary>The phase at a share of one arc's duration.</summary>
    internal double PhaseOn(int arc, double share) => Interpolation.Lerp(arc == 0 ? 0 : JumpPhases[arc - 1], JumpPhases[arc], share);

    private static Vector<double> Column(double[] values) => Vector<double>.Build.DenseOfArray(values);

    private double[] Locate(double phase, Func<int, double, double[]> read)
    {
        double turn = Angle.Positive(phase);
        int arc = Math.Min(JumpPhases.Count(jump => jump <= turn), arcs.Length - 1);
        return read(arc, (turn - PhaseOn(arc, 0)) / (PhaseOn(arc, 1) - PhaseOn(arc, 0)));
    }

    // Backward in time every mode but the periodic one decays, so repeated turns converge on Z.
    private Trajectory[] SolveAdjoint(HybridSystem system)
    {
        var solutions = new Trajectory[arcs.Length];
        Vector<double> field = Column(system.Field(StateOn(0, 0)));
        Vector<double> z = field * (Frequency / (field * field));
        for (int turn = 0; turn < MostTurns; turn++)
        {
            Vector<double> previous = z;
            for (int i = arcs.Length - 1; i >= 0; i--)
            {
                Trajectory path = arcs[i].Path;
                Matrix<double> Transposed(double left) => Matrix<double>.Build.DenseOfArray(system.Jacobian(path.At(path.Duration - left))).Transpose();
                var backward = new Ode((left, value) => (Transposed(left) * Column(value)).ToArray(), (left, _) => Transposed(left).ToArray());
                z = system.Transitions[arcs[i].Exit].Saltation(system.Field, path.Last).TransposeThisAndMultiply(z);
                solutions[i] = Trajectory.Solve(backward, z.ToArray(), path.Duration);
                z = Column(solutions[i].Last);
            }

            z *= Frequency / (z * field);
            if (Trajectory.Distance(z.ToArray(), previous.ToArray()) < 1e-8)
            {
                return solutions;
            }
        }

        throw new NoAnswerException($"The adjoint equation did not converge within {MostTurns} turns: the cycle is barely stable.");
    }
}
