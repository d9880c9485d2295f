using SisrPhase.Model;

namespace SisrPhase.Hybrid;

/// <summary>A point of a cycle.</summary>
/// <param name="Phase">θ.</param>
/// <param name="State">X₀ there.</param>
/// <param name="Sensitivity">Z there.</param>
public sealed record CyclePoint(double Phase, double[] State, double[] Sensitivity);

/// <summary>
/// The stable limit cycle of a hybrid system and its phase sensitivity Z(θ), from the adjoint equation (B3)
/// with the saltation matrices (B6), normalised to Z · F = ω (B4).
/// </summary>
public sealed class HybridCycle
{
    // Z · F may differ from ω by this share of it, at each of so many phases.
    private const double NormTolerance = 1e-3;
    private const int NormPhases = 64;

    // A grid has at least so many intervals in a turn, as the noise may vary where the solver's steps are long.
    private const int FewestIntervals = 256;

    private readonly Arc[] arcs;
    private readonly double[] ends;

    // Z along each arc, as a function of the time left until the arc's end.
    private readonly Trajectory[] adjoints;
    private Warning? orderWarning;

    /// <summary>Finds the cycle that attracts the starting state, and solves the adjoint equation on it.</summary>
    /// <exception cref="NoAnswerException">The system does not settle on a stable cycle.</exception>
    public HybridCycle(HybridSystem system, double[] start)
        : this(Solve(system, start).Value) { }

    private HybridCycle(HybridCycle solved)
        : this(solved.Flow, solved.Sizes, solved.arcs, solved.adjoints, solved.Contraction) { }

    private HybridCycle(HybridFlow flow, double[] sizes, Arc[] arcs, Trajectory[] adjoints, double contraction)
    {
        (Flow, Sizes) = (flow, sizes);
        (this.arcs, this.adjoints, Contraction) = (arcs, adjoints, contraction);
        ends = [.. arcs.Select((_, i) => arcs.Take(i + 1).Sum(arc => arc.Path.Duration))];
        JumpPhases = [.. ends.Select(end => Math.Tau * (end / Period))];
    }

    /// <summary>The period, in the system's own time.</summary>
    public double Period => ends[^1];

    /// <summary>ω = 2π/period.</summary>
    public double Frequency => Math.Tau / Period;

    /// <summary>The phases of the jumps, in rising order. The last is 2π.</summary>
    public IReadOnlyList<double> JumpPhases { get; }

    /// <summary>The largest share of a displacement from the cycle that is left after one turn.</summary>
    internal double Contraction { get; }

    /// <summary>The system that it is a cycle of.</summary>
    internal HybridFlow Flow { get; }

    /// <summary>Each variable's range, which puts them on one scale.</summary>
    internal double[] Sizes { get; }

    internal IReadOnlyList<Arc> Arcs => arcs;

    /// <summary>Where events coincide, and their order decides the cycle or its Z.</summary>
    internal Warning[] Diagnostics =>
        WarningLists.Found(orderWarning, Array.Exists(arcs, arc => arc.DependsOnOrder) ? Arc.OneSided : null);

    /// <summary>The variable that takes the input, if the cycle was solved for a system that has one.</summary>
    internal int? Input { get; private set; }

    /// <summary>The resets that are taken at each of the <see cref="JumpPhases"/>.</summary>
    internal IEnumerable<int[]> Resets => arcs.Select(arc => arc.Event.Resets);

    /// <summary>The state at each of the solver's steps, which resolve a spike however narrow.</summary>
    internal IEnumerable<(double Phase, double[] State)> Steps =>
        from arc in Enumerable.Range(0, arcs.Length)
        let path = arcs[arc].Path
        from point in path
            .Steps.Select(step => (Time: step.Start, State: step.First))
            .Append((path.Duration, path.Last))
        select (PhaseOn(arc, point.Item1 / path.Duration), point.Item2);

    /// <summary>X₀(θ). At a jump it is the state just after.</summary>
    public double[] State(double phase) => Locate(phase, StateOn);

    /// <summary>Z(θ). At a jump it is the value just after.</summary>
    public double[] Sensitivity(double phase) => Locate(phase, SensitivityOn);

    /// <summary>
    /// The cycle at equal intervals of each arc. Both ends are listed, so a jump's phase appears twice.
    /// </summary>
    public IEnumerable<CyclePoint> Points(int intervals) =>
        from arc in Enumerable.Range(0, arcs.Length)
        from index in Enumerable.Range(0, intervals + 1)
        let share = (double)index / intervals
        select new CyclePoint(PhaseOn(arc, share), StateOn(arc, share), SensitivityOn(arc, share));

    /// <summary>
    /// The least and greatest of one component of Z. The solver's own steps resolve a peak however narrow.
    /// </summary>
    public (double Least, double Greatest) SensitivityRange(int component)
    {
        double[] values =
        [
            .. from step in adjoints.SelectMany(adjoint => adjoint.Steps)
            from quarter in Enumerable.Range(0, 5)
            select step.At(step.Start + (step.Length * quarter / 4))[component],
        ];
        return (values.Min(), values.Max());
    }

    internal static Answer<HybridCycle> Solve(HybridSystem system, double[] start)
    {
        bool isProperStart = start.All(double.IsFinite) && system.Field(start).Length == start.Length;
        return system.Transitions.Count > 0 && isProperStart
            ? LimitCycle.Of(AttractorSearch.Find(new DelegateFlow(system, start)))
            : throw new ArgumentException(
                "The system needs a transition or a section, and a finite starting state of its own dimension."
            );
    }

    /// <summary>The cycle of these arcs and this Z, once that is shown to keep Z · F = ω.</summary>
    internal static Answer<HybridCycle> Checked(
        HybridFlow flow,
        double[] sizes,
        Arc[] arcs,
        Trajectory[] adjoints,
        double contraction
    )
    {
        var cycle = new HybridCycle(flow, sizes, arcs, adjoints, contraction);
        return cycle.KeepsNorm() ? new(cycle) : new(Floquet.Unresolved);
    }

    internal HybridCycle ReachedWith(Warning? warning) => new(this) { orderWarning = warning };

    internal HybridCycle WithInput(int variable)
    {
        var copy = (HybridCycle)MemberwiseClone();
        copy.Input = variable;
        return copy;
    }

    /// <summary>X₀ at a share, from 0 to 1, of one arc's duration.</summary>
    internal double[] StateOn(int arc, double share) => arcs[arc].Path.At(share * arcs[arc].Path.Duration);

    /// <summary>Z at a share, from 0 to 1, of one arc's duration.</summary>
    internal double[] SensitivityOn(int arc, double share) => adjoints[arc].At((1 - share) * arcs[arc].Path.Duration);

    /// <summary>The phase at a share of one arc's duration.</summary>
    internal double PhaseOn(int arc, double share)
    {
        double start = arc == 0 ? 0 : JumpPhases[arc - 1];
        return Interpolation.Lerp(start, JumpPhases[arc], share);
    }

    /// <summary>Shares of one arc's duration, from 0 to 1, between which X₀ and Z are both resolved.</summary>
    /// <param name="arc">The arc.</param>
    /// <param name="stride">So many of the solver's steps make one interval.</param>
    internal double[] GridOn(int arc, int stride = 1)
    {
        // Each step of the orbit is one or more of the adjoint's.
        double duration = arcs[arc].Path.Duration;
        int even = (int)Math.Ceiling(FewestIntervals * duration / Period) + 1;
        IEnumerable<double> shares =
        [
            .. adjoints[arc].Steps.Chunk(stride).Select(steps => 1 - (steps[0].Start / duration)),
            .. Enumerable.Range(0, even).Select(index => (double)index / even),
        ];
        return [0, .. shares.Where(share => share is > 0 and < 1).Distinct().Order(), 1];
    }

    private bool KeepsNorm()
    {
        bool Holds(double phase)
        {
            double product = Sensitivity(phase).Zip(Flow.Field(State(phase)), (z, rate) => z * rate).Sum();
            return Math.Abs((product / Frequency) - 1) < NormTolerance;
        }

        // The odd offset keeps the phases off jumps at round shares of a turn.
        return Enumerable.Range(0, NormPhases).All(i => Holds(Math.Tau * (i + 0.37) / NormPhases));
    }

    private double[] Locate(double phase, Func<int, double, double[]> read)
    {
        double turn = Angle.Positive(phase);
        int arc = Math.Min(JumpPhases.Count(jump => jump <= turn), arcs.Length - 1);
        return read(arc, (turn - PhaseOn(arc, 0)) / (PhaseOn(arc, 1) - PhaseOn(arc, 0)));
    }
}
