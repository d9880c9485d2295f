using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SisrPhase.Model;
using static System.FormattableString;

namespace SisrPhase.Hybrid;

using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

/// <summary>What one turn of a stable cycle does to its neighbourhood.</summary>
/// <param name="Sensitivity">The direction of Z at θ = 0, whose multiplier is 1.</param>
/// <param name="Contraction">The size of the largest other multiplier.</param>
internal sealed record Floquet(Vector Sensitivity, double Contraction)
{
    public static readonly Warning Unresolved = Warning.Refusal(
        "The adjoint equation does not keep Z · F constant along this cycle. A rate may jump where flr or mod does, "
            + "or two switches may coincide.",
        $"Measure Z by kicks, with {Means.Kicks}."
    );

    private const double Tolerance = 1e-4;
    private const double LeastAttraction = 1e-5;

    public static Answer<Floquet> Of(Matrix<double> monodromy)
    {
        var modes = monodromy.Evd(Symmetricity.Asymmetric);
        (int Index, Complex Item)[] fromOne = [.. modes.EigenValues.Index().OrderBy(mode => (mode.Item - 1).Magnitude)];
        double contraction = fromOne.Skip(1).Select(mode => mode.Item.Magnitude).DefaultIfEmpty().Max();
        if (contraction > 1 - LeastAttraction)
        {
            return Answer<Floquet>.None(
                "The orbit is periodic but does not attract its neighbours: "
                    + Invariant($"a multiplier has size {contraction:G4}. ")
                    + "A symmetric start, or a conserved quantity that is no plain sum, does this. It has no unique Z."
            );
        }

        return (fromOne[0].Item - 1).Magnitude < Tolerance
            ? new(new Floquet(modes.EigenVectors.Column(fromOne[0].Index), contraction))
            : new(Unresolved);
    }
}
