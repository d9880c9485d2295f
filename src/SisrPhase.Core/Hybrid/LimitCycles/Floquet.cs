using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SisrPhase.Model;
using static System.FormattableString;

namespace SisrPhase.Hybrid;

using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

/// <summary>What one turn of a stable cycle does to its neighbourhood.</summary>
/// <param name="Sensitivity">The direction of Z at θ = 0, whose multiplier is 1.</param>
/// <param name="Contraction">The size of the largest other multiplier, or 0 if it is lost in the error.</param>
internal sealed record Floquet(Vector Sensitivity, double Contraction)
{
    public static readonly Warning Unresolved = Warning.Refusal(
        "The adjoint equation does not keep Z · F constant along this cycle. A rate may jump where flr or mod does, "
            + "or two switches may coincide.",
        $"Measure Z by kicks, with {SettingNames.Kicks}."
    );

    // One multiplier must be this near to 1, and the others at least so far inside the unit circle.
    private const double Tolerance = 1e-4;
    private const double LeastAttraction = 1e-5;

    // A multiplier counts if it is so many times the error, and above the solver's tolerance.
    private const double ErrorsToCount = 10;
    private const double LeastMultiplier = 1e-7;

    public static Answer<Floquet> Of(Matrix<double> monodromy, double period)
    {
        var modes = monodromy.Evd(Symmetricity.Asymmetric);
        (int Index, Complex Item)[] fromOne = [.. modes.EigenValues.Index().OrderBy(mode => (mode.Item - 1).Magnitude)];
        double contraction = fromOne.Skip(1).Select(mode => mode.Item.Magnitude).DefaultIfEmpty().Max();
        if (contraction > 1 - LeastAttraction)
        {
            return Answer<Floquet>.None(
                Invariant($"The orbit has a period of {period:G6}, but does not attract its neighbours: ")
                    + Invariant($"a multiplier has size {contraction:G4}. ")
                    + "A symmetric start, or a conserved quantity that is no plain sum, does this. It has no unique Z."
            );
        }

        // The multiplier that should be 1 shows the error of them all.
        double error = (fromOne[0].Item - 1).Magnitude;
        contraction = contraction > Math.Max(ErrorsToCount * error, LeastMultiplier) ? contraction : 0;
        return error < Tolerance
            ? new(new Floquet(modes.EigenVectors.Column(fromOne[0].Index), contraction))
            : new(Unresolved);
    }
}
