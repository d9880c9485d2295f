using System.Numerics;

namespace SisrPhase.Experiments.Estimation;

/// <summary>
/// Sums over paths of a quantity's means a and b in an earlier and a later stretch of time. They tell how much of its
/// state a path keeps from one to the other. A run that is shorter than that memory shows no change, settled or not.
/// </summary>
internal readonly record struct Persistence(double Paths, Complex A, Complex B, Complex AA, Complex BB, Complex AB)
    : ISums<Persistence>
{
    /// <summary>⟨b − a⟩.</summary>
    public Complex Change => (B - A) / Paths;

    public double EarlierVariance => Centred(AA, A, A).Real;

    public double LaterVariance => Centred(BB, B, B).Real;

    /// <summary>Its angle is that by which the paths have turned together.</summary>
    public Complex Covariance => Centred(AB, A, B);

    public static Persistence Of(Complex a, Complex b) => new(1, a, b, Dot(a, a), Dot(b, b), Dot(a, b));

    public Persistence Plus(Persistence other, double sign = 1) =>
        new(
            Paths + (sign * other.Paths),
            A + (sign * other.A),
            B + (sign * other.B),
            AA + (sign * other.AA),
            BB + (sign * other.BB),
            AB + (sign * other.AB)
        );

    private static Complex Dot(Complex a, Complex b) => a * Complex.Conjugate(b);

    private Complex Centred(Complex products, Complex a, Complex b) => (products - (Dot(a, b) / Paths)) / Paths;
}
