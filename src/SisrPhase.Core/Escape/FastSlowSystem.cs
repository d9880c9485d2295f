using SisrPhase.Model;

namespace SisrPhase.Escape;

/// <summary>
/// A planar system as the escape theories see it: a noisy, bistable fast variable x, and a slow one y that moves one
/// way along the left branch and back along the right. The two branches need not be alike.
/// </summary>
internal abstract class FastSlowSystem
{
    /// <summary>A system that waits longer for a spike, in nondimensional time, counts as silent.</summary>
    public const double LongestWait = 1e6;

    /// <summary>The equations themselves.</summary>
    public abstract ISystem System { get; }

    /// <summary>Says that a barrier holds it for longer than <see cref="LongestWait"/>. Null if none does.</summary>
    public virtual Warning? Silence => null;

    /// <summary>Why Kramers' formula gives no jump at all, or null.</summary>
    public virtual Warning? WhyNoEscape => Silence;

    /// <summary>What the equations have that every escape theory leaves out, if it matters.</summary>
    public virtual Warning? Omission => null;

    public virtual Nondimensionalisation Scaling => Nondimensionalisation.Identity;

    /// <summary>The branch on which it would come to rest.</summary>
    public virtual Branch RestingBranch => Branch.Left;

    /// <summary>The time in which x relaxes in a well, times two. For the neuron it is ε.</summary>
    public abstract double FastTime { get; }

    /// <summary>The fixed point that it rests at without noise, if it has one.</summary>
    public virtual (double X, double Y)? FixedPoint =>
        Along(RestingBranch) is { EndsInFixedPoint: true } branch
            ? (branch.X(branch.LastStation), branch.Y(branch.LastStation))
            : null;

    public abstract SlowBranch Along(Branch branch);

    /// <summary>x where a jump from the other branch's fold lands on this one.</summary>
    public abstract double LandingOn(Branch branch);

    /// <summary>The curve on which x is at rest, from the start of the left branch to that of the right.</summary>
    public abstract IEnumerable<(double X, double Y)> FastNullcline();

    /// <summary>The jump process of the kinetic theory, to first order in ε or to leading order.</summary>
    public abstract Answer<JumpLaws> Laws(bool corrected = true);
}
