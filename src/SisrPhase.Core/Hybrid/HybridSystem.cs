namespace SisrPhase.Hybrid;

/// <summary>A smooth flow interrupted by jumps, as in Eq. (B1).</summary>
/// <param name="Field">The vector field F(X).</param>
/// <param name="Jacobian">∂F_i/∂X_j.</param>
/// <param name="Transitions">
/// The jumps. Phase 0 is just after the first of them that the cycle takes. A smooth system needs one
/// <see cref="Transition.Section"/> to mark it.
/// </param>
public sealed record HybridSystem(
    Func<double[], double[]> Field,
    Func<double[], double[,]> Jacobian,
    IReadOnlyList<Transition> Transitions
);
