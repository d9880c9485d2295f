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

    /// <summary>The saltation matrix of Eq. (B6): C = DΦ − (DΦ F⁻ − F⁺) ⊗ ∇L / (∇L · F⁻).</summary>
    internal Matrix<double> Saltation(Func<double[], double[]> field, double[] state)
    {
        Vector<double> before = Vector<double>.Build.DenseOfArray(field(state));
        Vector<double> after = Vector<double>.Build.DenseOfArray(field(Map(state)));
        Vector<double> normal = Vector<double>.Build.DenseOfArray(SurfaceGradient(state));
        Matrix<double> map = Matrix<double>.Build.DenseOfArray(MapJacobian(state));
        return map - ((map * before) - after).OuterProduct(normal / (normal * before));
    }
}
