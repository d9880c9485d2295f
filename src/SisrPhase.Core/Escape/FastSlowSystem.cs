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

    /// <summary>
    /// That a barrier holds it for longer than <see cref="LongestWait"/>, in words. Null if none does.
    /// </summary>
    public virtual string? Silence => null;

    /// <summary>Why Kramers' formula gives no jump at all, or null.</summary>
    public virtual string? WhyNoEscape => Silence;

    /// <summary>What the equations have that every escape theory leaves out, if it matters.</summary>
    public virtual string? Doubt => null;

    public virtual Nondimensionalisation Scaling => Nondimensionalisation.Identity;

    /// <summary>The branch on which it would come to rest.</summary>
    public virtual Branch RestingBranch => Branch.Left;

    public abstract SlowBranch Along(Branch branch);

    /// <summary>The jump process of the kinetic theory, to first order in ε or to leading order.</summary>
    public abstract Answer<JumpLaws> Laws(bool corrected = true);
}
