using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SisrPhase.Equations;
using SisrPhase.FokkerPlanck;
using static System.FormattableString;

namespace SisrPhase.Tests.Core;

[Trait("Category", "Slow")]
public class TextbookTests
{
    private static FokkerPlanckSolution Solve(OdeSystem system) => Expect.Shared.TheoriesOf(system).FokkerPlanck.Value;

    // For dX = A (X − centre) dt + G dW the slowest oscillation is A's, and the covariance solves A C + C Aᵀ = −G Gᵀ.
    [Theory]
    [InlineData(new[] { -0.1, 2, -2, -0.1 }, new[] { 0.45, 0, 0, 0.45 }, 0)]
    [InlineData(new[] { -12.1, 3, -51, 11.9 }, new[] { 0.01, 0, 0.02, 0.03 }, 50)]
    [InlineData(new[] { -900, -4e4, 10, 0 }, new[] { 7.0, 0, 0, 0 }, 0)]
    public void A_linear_system_has_its_eigenvalue_and_covariance(double[] a, double[] g, double centre)
    {
        string Rate(int row) =>
            Invariant($"({a[2 * row]})*(x-{centre})+({a[(2 * row) + 1]})*y+{g[2 * row]}*p+{g[(2 * row) + 1]}*q");
        FokkerPlanckSolution solution = Solve(Systems.Of($"wiener p,q; x'={Rate(0)}; y'={Rate(1)}"));
        Assert.DoesNotContain("grid_not_converged", solution.Diagnostics.Codes());

        Matrix<double> drift = Matrix<double>.Build.DenseOfRowMajor(2, 2, a);
        Complex exact = drift.Evd().EigenValues.MaxBy(value => value.Imaginary);
        Expect.Relative(exact.Real, solution.Eigenvalue!.Value.Real, 1e-4);
        Expect.Relative(exact.Imaginary, solution.Eigenvalue.Value.Imaginary, 1e-4);

        Matrix<double> noise = Matrix<double>.Build.DenseOfRowMajor(2, 2, g);
        Matrix<double> one = Matrix<double>.Build.DenseIdentity(2);
        MathNet.Numerics.LinearAlgebra.Vector<double> covariance = (
            drift.KroneckerProduct(one) + one.KroneckerProduct(drift)
        ).Solve(-CreateVector.Dense(noise.TransposeAndMultiply(noise).ToRowMajorArray()));
        IReadOnlyList<PlanePoint> plane = solution.Plane();
        double Mean(Func<double, double, double> of) => plane.Sum(at => at.Area * at.Density * of(at.X - centre, at.Y));
        Expect.Relative(covariance[0], Mean((x, _) => x * x), 1e-3);
        Expect.Relative(covariance[3], Mean((_, y) => y * y), 1e-3);
        Assert.Equal(covariance[1], Mean((x, y) => x * y), 1e-3 * Math.Sqrt(covariance[0] * covariance[3]));
    }

    // With no noise on x, paths that turn just short of a level must not be counted, nor those just beyond it missed.
    [Fact]
    public void A_position_without_noise_spikes_as_in_a_simulation()
    {
        OdeSystem system = Systems.Of("wiener p; x'=v; v'=-0.2*v-x+0.5*p; @ total=2000") with
        {
            Rearm = -0.3,
            Threshold = 0.7,
        };
        FokkerPlanckSolution solution = Solve(system);
        Assert.Empty(solution.Diagnostics);
        Assert.Equal(-0.1, solution.Eigenvalue!.Value.Real, 1e-5);
        Cases.Near(solution.Frequency, Cases.Run(system).Frequency, 0.001);
    }

    // Weak noise on a Stuart–Landau cycle with shear 1 gives D_e = 2s². An input to x moves q too, by −k times as much.
    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void A_cycle_with_close_levels_has_its_weak_noise_values_at_any_tilt(double k)
    {
        OdeSystem system = Systems.Of(
            Invariant($"par s=0.05, k={k}; wiener a,b; q=y-k*x; g=1-x^2-q^2; f=g*x-(2+g)*q; ")
                + "x'=f+s*a; y'=g*q+(2+g)*x+s*b+k*(f+s*a); init x=1"
        ) with
        {
            Rearm = -0.1,
            Threshold = 0.2,
        };
        FokkerPlanckSolution solution = Solve(system);
        Assert.Empty(solution.Diagnostics);
        Expect.Relative(2, solution.Frequency, 1e-4);
        Expect.Relative(0.005, solution.Diffusion, 0.01);
        Expect.Relative(Math.Sqrt((1 + (k * k)) / 2), solution.Profile.Forcing().Maximum().Value, 0.01);
    }

    // Turned by 45°, so that its noise lies along a diagonal. A regular rhythm's slowest mode is −D_e/2 + iω_e.
    [Fact]
    public void A_turned_van_der_Pol_oscillator_has_the_eigenvalue_of_its_rhythm()
    {
        FokkerPlanckSolution solution = Solve(
            Systems.Of(
                "wiener p; u=(x+y)/sqrt(2); v=(y-x)/sqrt(2); f=2*(1-u^2)*v-u+0.3*p; "
                    + "x'=(v-f)/sqrt(2); y'=(v+f)/sqrt(2); init x=1"
            )
        );
        Expect.Relative(-solution.Diffusion / 2, solution.Eigenvalue!.Value.Real, 0.01);
        Expect.Relative(solution.Frequency, solution.Eigenvalue.Value.Imaginary, 1e-3);
    }

    // From Kramers' equation in 36 × 36 Hermite functions. The mode −0.4250 + 0.8827i is nearer 0, and decays faster.
    [Fact]
    public void A_double_well_has_its_slowest_oscillation()
    {
        Complex found = Solve(Systems.Of("wiener p; x'=v; v'=x-x^3-0.3*v+0.4*p; init x=1")).Eigenvalue!.Value;
        Assert.Equal(-0.41682, found.Real, 1e-4);
        Assert.Equal(1.31608, found.Imaginary, 1e-4);
    }
}
