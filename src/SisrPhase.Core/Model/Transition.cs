using MathNet.Numerics.LinearAlgebra;

// It is part of what a system is, and keeps the namespace in which it was released.
namespace SisrPhase.Hybrid;

/// <summary>A jump X → Φ(X), taken when L(X) rises through zero.</summary>
/// <param name="Surface">L(X).</param>
/// <param name="SurfaceGradient">∇L.</param>
/// <param name="Map">Φ(X).</param>
/// <param name="MapJacobian">∂Φ_i/∂X_j.</param>
public sealed record Transition(
    Func<double[], double> Surface,
    Func<double[], double[]> SurfaceGradient,
    Func<double[], double[]> Map,
    Func<double[], double[,]> MapJacobian
)
{
    /// <summary>A Poincaré section: a surface at which nothing jumps.</summary>
    public static Transition Section(Func<double[], double> surface, Func<double[], double[]> gradient) =>
        new(surface, gradient, state => state, state => Matrix<double>.Build.DenseIdentity(state.Length).ToArray());
}
